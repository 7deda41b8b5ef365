"""The figures of docs/benchmarks.md: collapse, categories, rules and prefixes."""

import time
from collections import Counter
from collections.abc import Mapping
from importlib import import_module
from unittest.mock import patch

import numpy as np
from sklearn.metrics import v_measure_score

from benchmarks.structure_data import learned, read, track_input
from benchmarks.tracks import DATA, gold, header, row
from learner.engine import Learner
from learner.evaluation.measures import rule_score, whole_word_rules
from learner.grammar.categories import Categories
from learner.model import Model
from learner.one_thread import one_thread
from learner.sketch.affixes import affixes_in_use
from learner.tasks import categories
from learner.tasks.collapse.experiment import experiment

STRUCTURE_TASKS = ("semantics", "collapse", "categories", "families")

# Tables 1 and 2 of Hu et al. (2005): signatures and total bits, by θ, round and random.
PAPER = {
    (None, 0, False): (50, 365_383),
    (0.8, 1, False): (41, 364_330),
    (0.8, 2, False): (35, 363_931),
    (1.0, 1, False): (41, 364_275),
    (1.0, 2, False): (34, 363_476),
    (1.2, 1, False): (44, 364_367),
    (1.2, 2, False): (42, 364_101),
    (1.5, 1, False): (46, 364_635),
    (1.5, 2, False): (45, 364_558),
    (0.8, 1, True): (41, 367_669),
    (1.0, 1, True): (41, 367_252),
    (1.2, 1, True): (44, 366_907),
    (1.5, 1, True): (46, 366_237),
}


def collapse_table(model: Model) -> None:
    header("θ", "Round", "Signatures", "Total bits", "Change", "Paper: signatures", "Paper: change")
    rows = list(experiment(model))
    for found in rows:
        signatures, total = PAPER[found["theta"], found["iteration"], found["random"]]
        row(
            found["theta"] or "baseline",
            "random" if found["random"] else found["iteration"],
            found["signatures"],
            f"{found['total']:,.0f}",
            f"{found['total'] - rows[0]['total']:+,.0f}",
            signatures,
            f"{total - PAPER[None, 0, False][1]:+,}",
        )


def agreement(counts: Mapping[tuple[str, str], int]) -> tuple[float, float]:
    """Many-to-one accuracy and V-measure, from the count of each group and tag."""
    best: Counter[str] = Counter()
    for (group, _), count in counts.items():
        best[group] = max(best[group], count)
    groups, tags = (
        np.repeat(np.unique(labels, return_inverse=True)[1], list(counts.values()))
        for labels in zip(*counts, strict=True)
    )
    return 100 * best.total() / len(tags), 100 * float(v_measure_score(tags, groups))


def category_table(learner: Learner) -> None:
    model = learner.model
    analyses = learner.analyze_many(model.store.words)
    groupings = {
        "Last suffix": {found.word: found.word[len(found.stem) :] for found in analyses},
        "Category": {found.word: str(found.category) for found in analyses},
    }
    with patch("learner.tasks.categories.impure_transforms", return_value=[]):
        unsplit = Categories(categories.run(model, learner.settings).data or {})
    groupings["Category, with no transform split"] = {
        word: str(unsplit.of(word, "", "")) for word in model.store.words
    }
    header("Grouping", "Groups", "Tokens: M-1", "Tokens: V", "Types: M-1", "Types: V")
    for name, groups in groupings.items():
        tokens: Counter[tuple[str, str]] = Counter()
        for word, tags in model.store.tags.items():
            tokens.update({(groups[word], tag): count for tag, count in tags.items()})
        types = Counter(
            (groups[word], str(model.store.commonest_tag(word))) for word in model.store.tags
        )
        row(name, len(set(groups.values())), *agreement(tokens), *agreement(types))
    header("Words tagged", "Their commonest category", "Share in it")
    for title, tag in (("plural noun", "nns"), ("third-person verb", "vbz")):
        own = Counter(a.category for a in analyses if model.store.commonest_tag(a.word) == tag)
        ((category, words),) = own.most_common(1)
        row(title, f"`{category}`", f"{words / own.total():.0%}")


def cost_table(learner: Learner) -> None:
    model = Model.from_state(learner.model.to_state(), learner.settings.tape_tokens)
    model.store.tags.clear()
    seconds = []
    for task in STRUCTURE_TASKS:
        start = time.process_time()
        with one_thread():
            import_module(f"learner.tasks.{task}").run(model, learner.settings)
        seconds.append(f"{time.process_time() - start:.2f}")
    header("One round on Brown", *STRUCTURE_TASKS)
    row("Seconds of one core", *seconds)


def rule_table() -> None:
    cuts, text = gold("peter"), track_input("peter")
    scores = {
        f"`{profile}`": rule_score(cuts, learned(text, (), profile).analyze_many(list(cuts)))
        for profile in ("default", "precise", "paper", "paper-strict")
    }
    header("Rules on peter", "Rules", "Precision", "Recall")
    for name, score in (scores | {"Every word whole": whole_word_rules(cuts)}).items():
        row(name, f"{score.count:,}", score.precision, score.recall)


def prefix_table() -> None:
    header("Track", "Commonest first morphs of the gold", "Place of each in `show`, as a prefix")
    for track in ("nah", "cop", "arz"):
        firsts = Counter(word[: cuts[0][0]] for word, cuts in gold(track).items() if cuts[0])
        listed = [a.written for a in affixes_in_use(learned(track_input(track)).model.store)]
        common = [f"{morph}-" for morph, _ in firsts.most_common(5)]
        places = [str(listed.index(p) + 1) if p in listed else "none" for p in common]
        row(track, ", ".join(common), ", ".join(places))


def main() -> None:
    brown = learned(read(DATA / "corpora" / "brown.tagged.gz", "tagged"))
    collapse_table(brown.model)
    figures = brown.model.figures["collapse"]
    saved = figures["description_length_before"] - figures["description_length_after"]
    print(
        f"\nThe daemon keeps {figures['signatures_after']} signatures, and saves {saved:,.0f} bits."
    )
    category_table(brown)
    cost_table(brown)
    rule_table()
    prefix_table()


if __name__ == "__main__":
    main()
