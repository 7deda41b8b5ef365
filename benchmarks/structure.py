"""The figures of docs/grammar.md: signature collapse, categories, and each task's effect."""

import time
from collections import Counter
from collections.abc import Mapping
from importlib import import_module

import numpy as np
import snowballstemmer
from sklearn.metrics import v_measure_score

from benchmarks.structure_data import learned, read, track_input, track_lemmas
from benchmarks.tracks import DATA, gold, header, row
from learner.corpus.batch import Batch
from learner.engine import analyze_words, cuts_for
from learner.evaluation.measures import boundary_score, family_score
from learner.grammar.grammar import Grammar
from learner.stream import Stream
from learner.tasks.collapse.experiment import experiment
from learner.tasks.jobs import STRUCTURE_TASKS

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
FAMILY_TRACKS, BOUNDARY_TRACKS = ("childes", "lat"), ("peter", "eng")


def collapse_table(grammar: Grammar) -> None:
    header("θ", "Round", "Signatures", "Total bits", "Change", "Paper: signatures", "Paper: change")
    rows = list(experiment(grammar))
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


def category_table(stream: Stream) -> None:
    grammar = stream.grammar
    analyses = analyze_words(stream, grammar.store.words)
    header("Grouping", "Groups", "Tokens: M-1", "Tokens: V", "Types: M-1", "Types: V")
    for name, groups in (
        ("Last suffix", {found.word: found.word[len(found.stem) :] for found in analyses}),
        ("Category", {found.word: str(found.category) for found in analyses}),
    ):
        tokens: Counter[tuple[str, str]] = Counter()
        for word, tags in grammar.tags.items():
            tokens.update({(groups[word], tag): count for tag, count in tags.items()})
        types = Counter((groups[word], str(grammar.commonest_tag(word))) for word in grammar.tags)
        row(name, len(set(groups.values())), *agreement(tokens), *agreement(types))


def cost_table(stream: Stream) -> None:
    grammar = Grammar.from_state(stream.grammar.to_state(), stream.settings.tape_tokens)
    seconds = []
    for task in STRUCTURE_TASKS:
        start = time.process_time()
        import_module(f"learner.tasks.{task}").run(grammar, stream.settings)
        seconds.append(f"{time.process_time() - start:.2f}")
    header("One round on Brown", *STRUCTURE_TASKS)
    row("Seconds of one core", *seconds)


def f1(track: str, text: list[Batch], off: tuple[str, ...]) -> float:
    stream = learned(text, off)
    if track in FAMILY_TRACKS:
        lemmas = track_lemmas(track)
        analyses = analyze_words(stream, list(lemmas))
        return family_score(lemmas, {found.word: found.family for found in analyses}).f1
    cuts = gold(track)
    return boundary_score(cuts, dict(zip(cuts, cuts_for(stream, list(cuts)), strict=True))).f1


def effect_table() -> None:
    texts = {track: track_input(track) for track in (*FAMILY_TRACKS, *BOUNDARY_TRACKS)}
    header("F1", *(f"{t} {'families' if t in FAMILY_TRACKS else 'boundaries'}" for t in texts))
    for title, off in (
        ("All four tasks", ()),
        *((f"Without `{task}`", (task,)) for task in STRUCTURE_TASKS),
        ("Without any", STRUCTURE_TASKS),
    ):
        row(title, *(f1(track, text, off) for track, text in texts.items()))
    lemmas, stem = track_lemmas("childes"), snowballstemmer.stemmer("english").stemWord
    row("Snowball", family_score(lemmas, {word: stem(word) for word in lemmas}).f1, "", "", "")


def main() -> None:
    brown = learned(read(DATA / "corpora" / "brown.tagged.gz", "tagged"))
    collapse_table(brown.grammar)
    category_table(brown)
    cost_table(brown)
    effect_table()


if __name__ == "__main__":
    main()
