"""The one writer of a state folder: it holds the lock, and adds snapshots and journals."""

from __future__ import annotations

import os
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from learner.arrays import State
from learner.errors import StateError
from learner.state.folder import UNREADABLE, journal_path, list_folder, snapshot_path
from learner.state.journal import Journal, Record
from learner.state.lock import Lock
from learner.state.snapshot import write_snapshot
from learner.system import sync_folder

MAX_UNREADABLE_BYTES = 8 << 20


class Writer:
    """`sync` and the function that `begin_snapshot` returns may run in other threads."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        # A folder that is not ours is refused before anything is put into it.
        list_folder(folder)
        with self._writing():
            folder.mkdir(parents=True, exist_ok=True)
            self.lock = Lock(folder)
            self._identity = folder.stat()
        self._number = list_folder(folder).last_number
        # The snapshot to keep beside the next one, and files to set aside rather than delete.
        self._fallback: int | None = None
        self._damaged: set[Path] = set()
        self.saved_at = time.time()
        self._journal: Journal | None = None
        self._retired: list[Journal] = []
        self._name_synced = True

    def continue_from(self, number: int | None, damaged: set[Path]) -> None:
        """Name the sound snapshot, if there is one. `damaged` may grow as the journal is read."""
        self._fallback, self._damaged = number, damaged
        if number is not None:
            self.saved_at = snapshot_path(self.folder, number).stat().st_mtime

    @property
    def journal_bytes(self) -> int:
        return self._journal.size if self._journal else 0

    def check(self) -> None:
        """Raises StateError unless what is written will be found under the folder's name."""
        self._check_folder()
        if (journal := self._journal) and not _is_still(journal.path, journal.identity):
            raise self._gone(f"has lost its file {journal.path.name}")

    def append(self, record: Record) -> None:
        self.check()
        try:
            if self._journal is None:
                if self._fallback is not None and not list_folder(self.folder).snapshots:
                    raise self._gone("has lost its snapshots")
                # Never an earlier run's journal, which may end in half a record.
                self._number += journal_path(self.folder, self._number).exists()
                self._journal = Journal(journal_path(self.folder, self._number))
                self._name_synced = False
            self._journal.append(record)
        except OSError as error:
            raise self._failure(error) from None

    @property
    def is_synced(self) -> bool:
        return not self._retired and (self._journal is None or self._journal.is_synced)

    def sync(self) -> None:
        with self._writing():
            while self._retired:
                self._retired[0].sync()
                self._retired.pop(0).close()
            if journal := self._journal:
                journal.sync()
            if not self._name_synced:
                self._name_synced = True
                self._check_folder()
                sync_folder(self.folder)

    def begin_snapshot(self, content: State, *, is_journaled: bool = True) -> Callable[[], None]:
        """Later records go to a new journal. The slow part is left to the function returned.

        Content that does not follow from the snapshot before and its journal is written twice,
        so that there is always one to fall back on.
        """
        self.check()
        if self._journal:
            self._retired.append(self._journal)
        self._journal = None
        numbers = range(self._number + 1, self._number + (2 if is_journaled else 3))
        self._number = numbers[-1]

        def write() -> None:
            with self._writing():
                for number in numbers:
                    self._check_folder()
                    write_snapshot(snapshot_path(self.folder, number), content)
                    self.saved_at = time.time()
                    self._trim(number)

        return write

    def keep_unreadable(self, raw: bytes) -> None:
        self.check()
        path = self.folder / UNREADABLE
        with self._writing():
            if path.exists() and path.stat().st_size + len(raw) > MAX_UNREADABLE_BYTES:
                path.replace(f"{path}.1")
            with path.open("ab") as file:
                file.write(raw if b"\n" in raw[-4:] else raw + b"\n")

    def close(self) -> None:
        for journal in filter(None, [*self._retired, self._journal]):
            journal.close()
        self._journal, self._retired = None, []
        self.lock.release()

    def _trim(self, newest: int) -> None:
        oldest = newest if self._fallback is None else self._fallback
        listing = list_folder(self.folder)
        stale = [path for number, path in listing.snapshots.items() if number < oldest]
        stale += self._damaged.intersection(listing.snapshots.values()).difference(stale)
        stale += [path for number, path in listing.journals.items() if number < oldest]
        for path in stale:
            # Windows keeps a file that a reader has open. The next snapshot tries again.
            with suppress(PermissionError):
                if path in self._damaged:
                    path.replace(f"{path}.damaged")
                else:
                    path.unlink()
        for path in self.folder.glob("snapshot-*.partial"):
            path.unlink()
        self._fallback = newest

    def _check_folder(self) -> None:
        if not _is_still(self.folder, self._identity):
            raise self._gone("was moved, replaced or deleted")

    def _gone(self, what: str) -> StateError:
        return StateError(
            f"{self.folder} {what} while it was in use, so nothing more can be kept; a folder "
            "that was only moved has all that was learned, and --state takes its new name"
        )

    @contextmanager
    def _writing(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            raise self._failure(error) from None

    def _failure(self, error: OSError) -> StateError:
        intact = "; what was saved before is intact" if hasattr(self, "_fallback") else ""
        return StateError(f"cannot write to {self.folder}: {error.strerror}{intact}")


def _is_still(path: Path, identity: os.stat_result) -> bool:
    try:
        return os.path.samestat(path.stat(), identity)
    except OSError:
        return False
