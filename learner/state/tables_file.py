"""The voters' tables, kept beside the snapshots so that a reader need not build them again.

The file is disposable: one that is missing, damaged, or for other words or other code is passed
over. It is a pickle that may name only this package's tables, followed by its arrays, which are
used where they lie in the mapped file.
"""

from __future__ import annotations

import io
import mmap
import pickle
import struct
import sys
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any
from zlib import crc32

import numpy as np

from learner.arrays import State
from learner.checkout import CHECKOUT
from learner.model import RESCORING, Model
from learner.pickling import Part, encode

NAME = ".tables"

# With fewer words, building the tables takes less time than starting the command.
_FEWEST_WORDS = 5000
# What the tables were made from, the checksum of the rest, and the number of parts.
_HEAD, _SIZE, _ALIGNMENT = struct.Struct("<3I4x"), struct.Struct("<Q"), 16
# In numbers of eight bytes.
_BLOCK = 512
_OWN = ("learner.view.", "learner.kernels.", "learner.plugins.voters.", "learner.grammar.layout")
_ALSO = {
    "builtins": {"memoryview"},
    "numpy": {"dtype", "ndarray"},
    "numpy._core.multiarray": {"_reconstruct", "scalar"},
    "numpy._core.numeric": {"_frombuffer"},
    "learner.grammar.letters": {"Letters"},
    "learner.segment.boundary.roles": {"_roles"},
}


def save_tables(folder: Path, model: Model) -> None:
    """Does nothing unless the model has built tables that the file lacks."""
    found, path = model.found.get(RESCORING), folder / NAME
    readers = found.readers.values() if found else ()
    stage = next((vars(own)["stage"] for own in readers if "stage" in vars(own)), None)
    if found is None or stage is None or len(found.state["counts"]) < _FEWEST_WORDS:
        return
    origin, partial = _origin(found.state), folder / f"{NAME}.partial"
    if found.fetch and _parts_in(path, found.state):
        return
    try:
        parts = encode(stage)[1:]
        pieces = [b"".join(_SIZE.pack(len(part)) for part in parts), *parts]
        with partial.open("wb") as file:
            file.write(_HEAD.pack(origin, _checksum(pieces), len(parts)))
            for piece in pieces:
                file.writelines([piece, bytes(-len(piece) % _ALIGNMENT)])
        partial.replace(path)
    except (OSError, pickle.PicklingError, TypeError, AttributeError):
        with suppress(OSError):
            partial.unlink()


def with_saved_tables(folder: Path, model: Model) -> Model:
    """The file is opened only if a word has to be analysed."""
    if (found := model.found.get(RESCORING)) is None:
        return model

    def fetch(kind: type) -> Any:
        if not hasattr(kind, "stage"):
            return None
        if (stage := _stage_in(folder / NAME, found.state)) is None:
            return None
        reader = kind(found.state)
        reader.stage = stage
        return reader

    return replace(model, found={**model.found, RESCORING: replace(found, fetch=fetch)})


def _stage_in(path: Path, state: State) -> Any:
    parts = _parts_in(path, state)
    try:
        return _Unpickler(io.BytesIO(parts[0]), buffers=parts[1:]).load() if parts else None
    except Exception:
        # Whatever is wrong with the file, the tables can be built without it.
        return None


def _parts_in(path: Path, state: State) -> list[memoryview]:
    try:
        with path.open("rb") as file:
            data = memoryview(mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_COPY))
        origin, checksum, count = _HEAD.unpack_from(data)
        if origin != _origin(state):
            return []
        start, parts = _HEAD.size + count * _SIZE.size, []
        sizes = data[_HEAD.size : start]
        for (size,) in _SIZE.iter_unpack(sizes):
            start += -start % _ALIGNMENT
            parts.append(data[start : (start := start + size)])
    except (OSError, ValueError, struct.error):
        return []
    return parts if checksum == _checksum([sizes, *parts]) else []


def _checksum(pieces: list[Part]) -> int:
    """The CRC-32 of the sums of their blocks, which takes a quarter of the time of their own."""
    checksum = 0
    for piece in pieces:
        blocks = len(piece) // (8 * _BLOCK)
        cells = np.frombuffer(piece, np.uint64, blocks * _BLOCK).reshape(blocks, _BLOCK)
        checksum = crc32(piece[cells.nbytes :], crc32(cells.sum(1).data, checksum))
    return checksum


class _Unpickler(pickle.Unpickler):
    def find_class(self, module: str, name: str) -> Any:
        if name in _ALSO.get(module, ()):
            return super().find_class(module, name)
        # A module's own definitions only, and not what it has imported.
        if module.startswith(_OWN) and "." not in name:
            found = super().find_class(module, name)
            if getattr(found, "__module__", None) == module:
                return found
        raise pickle.UnpicklingError(f"{module}.{name} is no table")


def _origin(state: State) -> int:
    """A checksum of the reference lexicon, and of the code that lays its tables out."""
    package = Path(__file__).parents[1]
    folders = (CHECKOUT or package) / "plugins" / "voters", package / "view", package / "kernels"
    files = sorted(path for folder in folders for path in folder.iterdir() if path.is_file())
    code = [
        sys.version,
        np.__version__,
        *((p.name, (s := p.stat()).st_size, s.st_mtime) for p in files),
    ]
    checksum = crc32(repr(code).encode() + state["words"].encode("utf-8", "surrogatepass"))
    return crc32(state["beliefs"].tobytes(), crc32(state["counts"].tobytes(), checksum))
