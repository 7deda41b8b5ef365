"""Finds the files that the user's paths stand for, and reads their bytes."""

from __future__ import annotations

import os
import stat
import sys
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import TypeVar

from learner.corpus import sniffing
from learner.corpus.companions import companions, is_hidden, is_state_file
from learner.corpus.containers.sink import CHUNK_BYTES, Sink
from learner.corpus.options import Report
from learner.corpus.unpacking import packing, skipped_file
from learner.errors import InputError

STANDARD_INPUT = Path("-")

_BESIDE_STATE_FILES = ("lock", "unreadable.txt")

T = TypeVar("T")


def find_sources(
    paths: Iterable[str | Path], report: Report | None = None, state: Path | None = None
) -> list[Path]:
    """The files to read, in order; with no path, standard input.

    A folder gives its files at every depth, by name, less hidden files, notes such as a README,
    binary files and state folders: `state`, and any that holds a state's files. Everything that
    is missing or unreadable is named in one error.
    """
    sources: list[Path] = []
    problems: list[str] = []
    states = _StateFolders(state)
    for path in [Path(path) for path in paths] or [STANDARD_INPUT]:
        try:
            if path == STANDARD_INPUT:
                sources.append(path)
            elif states.holds(path):
                problems.append(f"{path} is a state folder or one of its files, not a corpus")
            elif stat.S_ISDIR(path.stat().st_mode):
                found = list(_walk(path, report or (lambda notice: None), set(), states))
                if not found:
                    problems.append(f"{path} holds no file to read")
                sources += found
            elif path.is_file() and (kind := sniffing.known_binary(_head(path))):
                problems.append(f"{path} is {kind}")
            elif not os.access(path, os.R_OK):
                problems.append(f"cannot read {path}: Permission denied")
            else:
                sources.append(path)
        except OSError as error:
            problems.append(_unreadable(error.filename or path, error))
    if problems:
        raise InputError("; ".join(problems))
    return sources


def source_name(path: Path) -> str:
    return "standard input" if path == STANDARD_INPUT else str(path)


def is_live(path: Path) -> bool:
    """Whether this is a stream, which cannot be read twice."""
    return path == STANDARD_INPUT or (path.exists() and not path.is_file())


def pump(path: Path, sink: Sink[T]) -> Iterator[T]:
    """Push a whole file through a sink."""
    for chunk in _chunks(path):
        yield from sink.feed(chunk)
    yield from sink.close()


def _chunks(path: Path) -> Iterator[bytes]:
    """The bytes as they come, without waiting for a full chunk."""
    try:
        if path == STANDARD_INPUT:
            if sys.stdin is None:
                raise InputError("standard input is closed")
            yield from iter(lambda: sys.stdin.buffer.read1(CHUNK_BYTES), b"")  # type: ignore[union-attr]
        else:
            with path.open("rb", buffering=0) as file:
                yield from iter(lambda: file.read(CHUNK_BYTES), b"")
    except OSError as error:
        raise InputError(_unreadable(source_name(path), error)) from error


class _StateFolders:
    def __init__(self, own: Path | None) -> None:
        self._own = own
        self._known: dict[Path, bool] = {}

    def holds(self, path: Path) -> bool:
        """Whether a path is a state folder or a state's file, by whatever link it is reached."""
        real = Path(os.path.realpath(path))
        if real.is_dir():
            return self._is_state(real)
        return is_state_file(real.name) or (
            real.name.startswith(_BESIDE_STATE_FILES) and self._is_state(real.parent)
        )

    def is_own(self, path: Path) -> bool:
        return self._own is not None and self._own.exists() and self._own.samefile(path)

    def _is_state(self, folder: Path) -> bool:
        if folder not in self._known:
            names = (path.name for path in folder.iterdir())
            self._known[folder] = self.is_own(folder) or any(map(is_state_file, names))
        return self._known[folder]


def _walk(
    folder: Path, report: Report, visited: set[Path], states: _StateFolders
) -> Iterator[Path]:
    # A link may lead back to a folder above it.
    if folder.resolve() in visited:
        return
    visited.add(folder.resolve())
    paths = sorted(folder.iterdir(), key=lambda path: path.name)
    aside = companions([path.name for path in paths])
    for path in paths:
        if is_hidden(path.name):
            continue
        mode = path.stat().st_mode
        if states.holds(path):
            if not states.is_own(path):
                report(skipped_file(str(path), "a state, not a corpus"))
        elif stat.S_ISDIR(mode):
            yield from _walk(path, report, visited, states)
        elif not stat.S_ISREG(mode):
            report(skipped_file(str(path), "not a regular file"))
        elif kind := aside.get(path.name) or _binary_kind(path):
            report(skipped_file(str(path), kind))
        else:
            yield path


def _binary_kind(path: Path) -> str | None:
    head = _head(path)
    return sniffing.known_binary(head) if packing(head) else sniffing.binary_kind(head)


def _head(path: Path) -> bytes:
    with path.open("rb") as file:
        return file.read(sniffing.HEAD_BYTES)


def _unreadable(name: object, error: OSError) -> str:
    return f"cannot read {name}: {error.strerror or error}"
