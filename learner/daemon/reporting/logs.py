"""Standard error: structured logs."""

from __future__ import annotations

import os
import sys
from collections import Counter
from collections.abc import Callable
from contextlib import suppress
from functools import cached_property
from time import monotonic
from typing import Any

from learner.corpus.options import Notice

LOG_FORMATS = ("console", "json")

_NOTICES_A_MINUTE = 20
_ROUTINE = ("already_learned", "resumed_file", "edited_file", "skipped_file", "choice")
_ESCAPED_CONTROLS = {code: f"\\x{code:02x}" for code in (*range(32), *range(127, 160))}


class Logs:
    def __init__(self, log_format: str = "console") -> None:
        self.is_json = log_format == "json"
        self.is_terminal = not self.is_json and sys.stderr.isatty()
        self.is_terminal &= os.environ.get("TERM") != "dumb"
        # Set while a line of progress is shown.
        self.clear_line: Callable[[], None] | None = None
        self._recent: Counter[str] = Counter()
        self._minute_started = monotonic()
        self._said: set[str] = set()

    def info(self, event: str, **values: Any) -> None:
        self._log("info", event, values)

    def warning(self, event: str, **values: Any) -> None:
        self._log("warning", event, values)

    def error(self, event: str, **values: Any) -> None:
        self._log("error", event, values)

    def once(self, event: str) -> None:
        if event not in self._said:
            self._said.add(event)
            self.info(event)

    def notice(self, notice: Notice) -> None:
        """A flood of bad input must not become a flood of logs."""
        if monotonic() - self._minute_started > 60:
            self._recent.clear()
            self._minute_started = monotonic()
        self._recent[notice.reason] += 1
        log = self.info if notice.reason in _ROUTINE else self.warning
        if self._recent[notice.reason] <= _NOTICES_A_MINUTE:
            log(notice.message, reason=notice.reason)
        elif self._recent[notice.reason] == _NOTICES_A_MINUTE + 1:
            log("more of the same in this minute are counted but not logged", reason=notice.reason)

    def clear_progress(self) -> None:
        """Before anything else is printed."""
        if self.clear_line:
            with suppress(OSError):
                self.clear_line()

    def _log(self, level: str, event: str, values: dict[str, Any]) -> None:
        self.clear_progress()
        if not self.is_json:
            # Messages quote the input, which must not steer the terminal.
            event = event.translate(_ESCAPED_CONTROLS)
        # Learning goes on when whoever read the logs has gone.
        with suppress(OSError):
            getattr(self._logger, level)(event, **values)

    @cached_property
    def _logger(self) -> Any:
        import structlog
        from structlog.processors import JSONRenderer, TimeStamper, add_log_level

        colours = self.is_terminal and not os.environ.get("NO_COLOR")
        steps: list[Any] = (
            [TimeStamper("iso"), JSONRenderer()]
            if self.is_json
            else [
                TimeStamper("%Y-%m-%d %H:%M:%S", utc=False),
                structlog.dev.ConsoleRenderer(0, colors=colours, sort_keys=False),
            ]
        )
        return structlog.wrap_logger(structlog.PrintLogger(sys.stderr), [add_log_level, *steps])
