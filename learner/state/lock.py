"""The writer's lock. Its file names the process that holds it, and where that can be reached."""

import os
from contextlib import ExitStack, suppress
from pathlib import Path

from learner.errors import StateError
from learner.state.folder import LOCK
from learner.system import try_lock, try_lock_folder

_TEACHABLE = "teachable"


class StateInUseError(StateError):
    def __init__(self, folder: Path) -> None:
        fields: list[str] = []
        with suppress(OSError, ValueError):
            fields = (folder / LOCK).read_text("ascii").split()
        process, self.url, mode = [*fields, "", "", ""][:3]
        self.holder = f"process {process}" if process.isdigit() else "another process"
        self.is_teachable = mode == _TEACHABLE
        super().__init__(f"{folder} is in use by {self.holder}; only one may write to it")


class Lock:
    """On the folder itself, and on the file, which is all that earlier releases look at."""

    def __init__(self, folder: Path) -> None:
        self._path = folder / LOCK
        with ExitStack() as held:
            for take, path in ((try_lock_folder, folder), (try_lock, self._path)):
                if (release := take(path)) is None:
                    raise StateInUseError(folder)
                held.callback(release)
            self.announce()
            self.release = held.pop_all().close

    def announce(self, url: str = "", *, is_teachable: bool = False) -> None:
        text = f"{os.getpid():<19}\n{url} {_TEACHABLE if is_teachable else ''}\n"
        self._path.write_bytes(text.encode())
