"""What the page shows of a grammar. These take a pass over the lexicon, so a worker runs them."""

from collections import defaultdict

from learner.arrays import State
from learner.corpus.graphemes import cut_positions
from learner.daemon.web.revisions import digest
from learner.engine import Learner
from learner.grammar.hypothesis import Cuts, cut_word, cuts_of, roles_of
from learner.grammar.merges import Merges
from learner.grammar.signatures import Affixes
from learner.grammar.stems import Stems
from learner.model import Model
from learner.morphology.surface import role_codes_of
from learner.settings import Settings
from learner.store.annotations import Parses
from learner.store.words import Store


def cut(word: str, role_codes: bytes) -> State:
    return {
        "word": word,
        "morphs": cut_word(word, cuts_of(role_codes)),
        "roles": roles_of(role_codes),
    }


def editable(word: str, cuts: Cuts, settings: Settings) -> State:
    """`letters` are the stretches that no cut may part."""
    places = sorted({*cut_positions(word, settings.graphemes), *cuts})
    return {"word": word, "morphs": cut_word(word, cuts), "letters": cut_word(word, places)}


def lesson_revision(parses: Parses | None) -> str:
    return digest([(str(parse), parse.gloss) for parse in parses or ()])


def rows_of(learner: Learner, words: list[str]) -> list[State]:
    """What it takes to show each word, and to correct it."""
    taught = learner.model.annotations.words
    return [
        editable(word, cuts, learner.settings)
        | {"roles": roles_of(role_codes_of(word, parse))}
        | {"parse": str(parse), "gloss": parse.gloss, "taught": word in taught}
        | {"revision": lesson_revision(taught.get(word))}
        for word, cuts, parse in zip(
            words, learner.boundaries(words), learner.parses(words), strict=True
        )
    ]


def doubts_view(view: State, settings: Settings, n: int) -> State:
    learner = Learner.of(settings, Model.from_state(view, 1))
    return {"words": rows_of(learner, [word for word, _ in learner.doubts(n)])}


def word_view(view: State, settings: Settings, word: str, n: int) -> State:
    """A normalised word's analysis, the heard words of its family, and a fresh election."""
    model = Model.from_state(view, 1)
    learner, store = Learner.of(settings, model), model.store
    analysis = learner.analyze(word)
    parts, start, end = {analysis.family, analysis.root}, word[:2], word[-3:]
    near = [
        other
        for other in store.words
        if other.startswith(start) or other.endswith(end) or any(part in other for part in parts)
    ]
    relatives = [a.word for a in learner.analyze_many(near) if a.family == analysis.family]
    relatives.sort(key=store.frequency, reverse=True)
    return {
        **analysis.to_json(),
        **rows_of(learner, [word])[0],
        "is_given": analysis.taught,
        "relative_count": len(relatives),
        "count": store.frequency(word),
        "relatives": [cut(w, store.role_codes[store.index[w]]) for w in relatives[:n]],
        "reasons": learner.reasons(word),
        "hypotheses": learner.hypotheses(word),
    }


def paradigm_view(view: State, settings: Settings, word: str) -> State:
    return Learner.of(settings, Model.from_state(view, 1)).paradigm(word).to_json()


def signatures_view(store_state: State, collapse: State, n: int = 100, stems: int = 60) -> State:
    """Signatures as heard, with those that collapse has merged put under the merged one."""
    store = Store.from_state(store_state)
    merges = Merges(collapse)
    prefixes = _signatures(store, merges.prefixes, n, stems)
    return _signatures(store, merges, n, stems) | {"prefixes": prefixes}


def _signatures(store: Store, merges: Merges, n: int, most_stems: int) -> State:
    merged = {member: each.affixes for each in merges.merged for member in each.members}
    stems = store.stems(merges.end).table
    groups: defaultdict[Affixes, list[int]] = defaultdict(list)
    for number in stems.ranked():
        groups[merged.get(own := stems.affixes_of(number), own)].append(number)
    largest = sorted(groups, key=lambda affixes: -stems.sizes[groups[affixes]].sum())
    rows = [_row(store, stems, own, groups[own], most_stems) for own in largest[:n]]
    return {"total": len(groups), "signatures": rows}


def _row(store: Store, stems: Stems, affixes: Affixes, members: list[int], n: int) -> State:
    tables = [stems.table(number) for number in members]
    forms = {s: row for own, words in tables for s, row in zip(own.stems, words, strict=True)}
    commonest = sorted(forms, key=lambda stem: -store.counts[forms[stem]].sum())[:n]
    return {
        "affixes": affixes,
        "size": len(forms),
        "stems": [{"stem": stem, "example": store.words[forms[stem][-1]]} for stem in commonest],
        "collapsed": [
            {"affixes": own.affixes, "size": len(own.stems)}
            for own, _ in tables
            if own.affixes != affixes
        ],
    }
