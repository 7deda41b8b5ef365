"""The line that tells someone at a terminal how far learning has come."""

from __future__ import annotations

import os
import sys
from contextlib import suppress
from threading import RLock
from typing import Any

from learner.daemon.reporting.logs import Logs
from learner.engine import Learner


class ProgressLine:
    def __init__(self, learner: Learner, logs: Logs, *, wanted: bool) -> None:
        self._learner = learner
        self._logs = logs
        self._wanted = wanted and logs.is_terminal
        # Made at the first showing, so that a short run does not wait for tqdm to load.
        self._bar: Any = None

    def show(self, running: list[str], share_read: float | None, input_ended: bool) -> None:
        if not self._wanted:
            return
        totals = self._learner.model.store.totals
        read = "" if share_read is None else f"{share_read:.0%} read"
        parts = [
            f"{totals.utterances:,} utterances",
            f"{len(self._learner.model.store):,} words",
            "input ended" if input_ended else read,
            ", ".join(running),
        ]
        with suppress(OSError):
            bar = self._bar = self._open() if self._bar is None else self._bar
            bar.set_description_str(" | ".join(filter(None, parts)), refresh=False)
            bar.update(totals.tokens - bar.n)

    def close(self) -> None:
        if self._bar is not None:
            self._logs.clear_line = None
            with suppress(OSError):
                self._bar.close()

    def _open(self) -> Any:
        from tqdm import tqdm

        # Spares a thread, and a lock between processes, which one bar does not need.
        tqdm.monitor_interval = 0
        tqdm.set_lock(RLock())
        # On a terminal that gives its size as 0, tqdm would print nothing.
        has_size = all(os.get_terminal_size(sys.stderr.fileno()))
        size: Any = {"dynamic_ncols": True} if has_size else {"ncols": 80, "nrows": 24}
        bar = tqdm(
            initial=self._learner.model.store.totals.tokens,
            bar_format="{elapsed} | {n_fmt} tokens, {rate_noinv_fmt} | {desc}",
            unit="",
            unit_scale=True,
            miniters=0,
            leave=False,
            **size,
        )
        self._logs.clear_line = bar.clear
        return bar
