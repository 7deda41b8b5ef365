"""The line that tells someone at a terminal how far learning has come."""

from collections import deque
from time import monotonic

from learner.daemon.reporting.logs import Logs
from learner.grammar.grammar import Grammar

_SAMPLES = 12


class ProgressLine:
    def __init__(self, grammar: Grammar, logs: Logs, *, wanted: bool) -> None:
        self._grammar = grammar
        self._logs = logs
        self._wanted = wanted
        self._samples = deque([(monotonic(), grammar.totals.tokens)], _SAMPLES)

    def show(self, running: list[str], input_ended: bool) -> None:
        if not self._wanted:
            return
        totals, now = self._grammar.totals, monotonic()
        then, tokens = self._samples[0]
        self._samples.append((now, totals.tokens))
        rate = (totals.tokens - tokens) / (now - then)
        parts = [
            f"{totals.utterances:,} utterances",
            f"{totals.tokens:,} tokens",
            f"{len(self._grammar.store):,} words",
            "input ended" if input_ended else f"{rate:,.0f} tokens/s",
            ", ".join(running),
        ]
        self._logs.progress(" | ".join(filter(None, parts)))
