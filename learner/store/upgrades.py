"""Gives parses to what releases 1.0 and 1.1 stored, so that it answers as it did.

They kept boundaries alone, and undid stem changes at each answer, by signature collapse's rules.
"""

from learner.arrays import State, unjoin_words
from learner.grammar.ends import PREFIXES, SUFFIXES
from learner.morphology.lexicon import Morphemes
from learner.morphology.restoring import may_restore, restorations
from learner.store.analyses import Analyses
from learner.store.packing import to_entry
from learner.tables import merged


def upgraded(stream: State, settings: State) -> tuple[State, State]:
    """A stream's state and its settings. Those of today are left as they are."""
    if "annotations" in stream["grammar"]:
        return stream, settings
    lanes = {
        name: lane | {"job": job and job | {"view": _with_parses(job["view"])}}
        for name, lane in stream["lanes"].items()
        for job in [lane["job"]]
    }
    generators = settings["generators"]
    if "lattice" in generators and "changed_stem" not in generators:
        settings = merged(settings, {"generators": {"changed_stem": {"keeps_boundaries": True}}})
    return stream | {"grammar": _with_parses(stream["grammar"]), "lanes": lanes}, settings


def _with_parses(model: State) -> State:
    if not (collapse := model["findings"].get("collapse")):
        return model
    state = {SUFFIXES.name: _rules(collapse), PREFIXES.name: _rules(collapse.get("prefixes", {}))}
    by_end, words = Morphemes(state).changes, unjoin_words(model["store"]["words"])
    is_word = frozenset(words).__contains__

    def entry(word: str, codes: bytes) -> str:
        if not any(own.rules and may_restore(word, codes, own, is_word) for own in by_end):
            return ""
        drafts = restorations(word, codes, by_end, is_word, keeps_boundaries=True)
        return to_entry(word, drafts[0].parse())[1] if drafts else ""

    def parsed(columns: State) -> State:
        role_codes = Analyses.from_state(columns, words).role_codes
        return columns | {"parses": "\n".join(map(entry, words, role_codes))}

    return model | {
        "store": parsed(model["store"]),
        "untaught": model.get("untaught") and parsed(model["untaught"]),
        "findings": model["findings"] | {Morphemes.task: state},
    }


def _rules(found: State) -> State:
    rules = found.get("respelling", [])
    changes = [[plain, changed, affix, 0] for plain, changed, affix, _ in rules if plain != changed]
    return {"respelling": rules, "lookalikes": found.get("lookalikes", ""), "changes": changes}
