"""The corrections to a file that are not saved in it yet, kept in the state folder.

They are apart from the journal so that they outlast `teach` on the file, which replaces its text.
"""

from __future__ import annotations

import json
from collections.abc import Iterable, Sequence
from hashlib import sha256
from pathlib import Path
from typing import NamedTuple

from learner.errors import StateError
from learner.interlinear.files import write_atomically
from learner.state.folder import UNPLACED
from learner.store.packing import pack_sentence, unpack_sentence
from learner.system import sync_file, sync_folder
from learner.types import Sentence, Token


class Correction(NamedTuple):
    # The sentence's words, and how many sentences before it have the same. Edits may move it.
    sentence: str
    position: int
    # The revision of the token that the file had.
    replaces: str
    token: Token


class Draft:
    def __init__(self, folder: Path, text_name: str) -> None:
        self._path = folder / f"unsaved-{sha256(text_name.encode()).hexdigest()[:16]}.jsonl"
        self.unplaced_path = folder / UNPLACED

    def read(self) -> list[Correction]:
        """The last correction of each word."""
        found: dict[tuple[str, int], Correction] = {}
        for line in self._path.read_bytes().split(b"\n") if self._path.exists() else ():
            try:
                entries = json.loads(line)
            except ValueError:
                # The daemon was killed while it wrote this line, and so never confirmed it.
                continue
            for sentence, position, replaces, packed in entries:
                token = unpack_sentence(packed).tokens[0]
                found[sentence, position] = Correction(sentence, position, replaces, token)
        return list(found.values())

    def add(self, corrections: Sequence[Correction]) -> None:
        """Returns once they are on the disk."""
        _append(self._path, _line(corrections))

    def replace(self, corrections: Sequence[Correction]) -> None:
        if corrections:
            write_atomically(self._path, _line(corrections).encode())
        else:
            self._path.unlink(missing_ok=True)

    def set_aside(self, file: str, corrections: Iterable[Correction]) -> None:
        """For a person to read."""
        rows = (
            [file, sentence, token.word, str(parse), parse.gloss or "", token.part_of_speech or ""]
            for sentence, _, _, token in corrections
            if (parse := token.parse)
        )
        _append(self.unplaced_path, "".join("\t".join(row) + "\n" for row in rows))


def _line(corrections: Sequence[Correction]) -> str:
    entries = [[*own[:3], pack_sentence(Sentence((own.token,)))] for own in corrections]
    return "\n" + json.dumps(entries, ensure_ascii=False)


def _append(path: Path, text: str) -> None:
    try:
        is_new = not path.exists()
        with path.open("ab") as file:
            file.write(text.encode())
            file.flush()
            sync_file(file.fileno())
        if is_new:
            sync_folder(path.parent)
    except OSError as error:
        raise StateError(f"cannot write {path}: {error.strerror}") from None
