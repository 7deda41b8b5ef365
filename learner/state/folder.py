"""The names in a state folder. Journal N holds what came after snapshot N was taken."""

from __future__ import annotations

import re
from dataclasses import dataclass
from pathlib import Path

from learner.errors import StateError

LOCK = "lock"
UNREADABLE = "unreadable.txt"
UNPLACED = "unplaced-corrections.tsv"
CURVE = "curve.json"

_SNAPSHOT = re.compile(r"snapshot-([0-9]{8,18})\.msgpack")
_JOURNAL = re.compile(r"journal-([0-9]{8,18})\.log")
_ALSO_OURS = re.compile(
    r"unsaved-\w+\.jsonl|unplaced-corrections\.tsv|curve\.json|"
    r"lock|unreadable\.txt(\.1)?|snapshot-\d+\.partial|lost\+found|\..*"
)


@dataclass(frozen=True)
class Listing:
    """The folder's files at one moment; snapshots and journals by number, oldest first."""

    snapshots: dict[int, Path]
    journals: dict[int, Path]
    foreign: list[str]

    @property
    def last_number(self) -> int:
        return max([0, *self.snapshots, *self.journals])


def snapshot_path(folder: Path, number: int) -> Path:
    return folder / f"snapshot-{number:08}.msgpack"


def journal_path(folder: Path, number: int) -> Path:
    return folder / f"journal-{number:08}.log"


def list_folder(folder: Path) -> Listing:
    try:
        paths = sorted(folder.iterdir(), key=lambda path: (len(path.name), path.name))
    except FileNotFoundError:
        paths = []
    except NotADirectoryError:
        raise StateError(f"{folder} is a file, not a state folder") from None
    except OSError as error:
        raise StateError(f"cannot read the state folder {folder}: {error.strerror}") from None
    listing = Listing({}, {}, [])
    for path in paths:
        if match := _SNAPSHOT.fullmatch(path.name):
            listing.snapshots[int(match[1])] = path
        elif match := _JOURNAL.fullmatch(path.name):
            listing.journals[int(match[1])] = path
        elif not _ALSO_OURS.fullmatch(path.name):
            listing.foreign.append(path.name)
    if listing.foreign and not listing.snapshots:
        raise StateError(
            f"{folder} is not a state folder: it holds {listing.foreign[0]} and no snapshot; "
            "name a new or empty folder"
        )
    return listing
