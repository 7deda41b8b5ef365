"""What `learn` says on standard error when it ends."""

import sys

from learner.cli.show import signature_table
from learner.daemon.daemon import Daemon
from learner.grammar.signatures import Signature, label
from learner.grammar.store import Store

_SIGNATURES_SHOWN = 6


def print_summary(daemon: Daemon) -> None:
    store, totals = daemon.stream.grammar.store, daemon.stream.grammar.totals
    passed_over = dict(sorted(daemon.statistics.passed_over.items()))
    signatures = store.signatures()
    top = signatures[:_SIGNATURES_SHOWN]
    examples = [_example(store, signature) for signature in top]
    folder = daemon.keeper and str(daemon.keeper.writer.folder)
    if daemon.logs.is_json:
        daemon.logs.info(
            "summary",
            utterances=totals.utterances,
            tokens=totals.tokens,
            words=len(store),
            signatures=len(signatures),
            top_signatures=[label(signature.affixes) for signature in top],
            examples=examples,
            passed_over=passed_over,
            signal=daemon.stopped_by,
            state=folder,
        )
        return
    lines = [f"Stopped by {daemon.stopped_by}."] if daemon.stopped_by else []
    lines.append(
        f"Learned {totals.utterances:,} utterances, {totals.tokens:,} tokens, "
        f"{len(store):,} words and {len(signatures):,} signatures."
    )
    if passed_over:
        reasons = (f"{count:,} ({name.replace('_', ' ')})" for name, count in passed_over.items())
        lines.append(f"Passed over: {', '.join(reasons)}.")
    if top:
        lines += ["", *signature_table(store, top), "", f"For example: {', '.join(examples)}"]
    if folder:
        lines.append(f"Saved in {folder}.")
    print(*lines, sep="\n", file=sys.stderr)


def _example(store: Store, signature: Signature) -> str:
    word = max((stem + signature.affixes[-1] for stem in signature.stems), key=store.frequency)
    return "-".join(store.morphs_of(store.index[word]))
