"""What `learn` says on standard error when it ends."""

import sys

from learner.cli.signature_table import Row, most_robust, signature_table
from learner.daemon.daemon import Daemon
from learner.grammar.ends import ENDS
from learner.grammar.stems import Stems
from learner.store.words import Store

_SIGNATURES_SHOWN = 6


def stem_tables(daemon: Daemon) -> list[Stems]:
    """Most of the summary's work, which the store keeps."""
    return [daemon.learner.model.store.stems(end).table for end in ENDS]


def print_summary(daemon: Daemon) -> None:
    store, totals = daemon.learner.model.store, daemon.learner.model.store.totals
    passed_over = dict(sorted(daemon.statistics.passed_over.items()))
    of_suffixes, of_prefixes = by_end = stem_tables(daemon)
    top = most_robust(by_end, _SIGNATURES_SHOWN)
    examples = [_example(store, row) for row in top]
    folder = daemon.checkpointer and str(daemon.checkpointer.writer.folder)
    if daemon.logs.is_json:
        daemon.logs.info(
            "summary",
            utterances=totals.utterances,
            tokens=totals.tokens,
            words=len(store),
            signatures=of_suffixes.count(),
            prefix_signatures=of_prefixes.count(),
            top_signatures=[row.label for row in top],
            examples=examples,
            passed_over=passed_over,
            signal=daemon.stopped_by,
            state=folder,
        )
        return
    lines = [f"Stopped by {daemon.stopped_by}."] if daemon.stopped_by else []
    lines.append(
        f"Learned {totals.utterances:,} utterances, {totals.tokens:,} tokens, "
        f"{len(store):,} words and {of_suffixes.count() + of_prefixes.count():,} signatures."
    )
    if passed_over:
        reasons = (f"{count:,} ({name.replace('_', ' ')})" for name, count in passed_over.items())
        lines.append(f"Passed over: {', '.join(reasons)}.")
    if top:
        lines += ["", *signature_table(store, top), "", f"For example: {', '.join(examples)}"]
    if folder:
        lines.append(f"Saved in {folder}.")
    print(*lines, sep="\n", file=sys.stderr)


def _example(store: Store, row: Row) -> str:
    words = row.words[:, -1]
    return str(store.parse_of(int(words[store.merit[words].argmax()])))
