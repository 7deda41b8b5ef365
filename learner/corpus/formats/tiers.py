"""Chooses which of a file's tiers, markers, elements or fields holds the text, and gives that text.

Until the choice is made, the texts of all tiers wait in a temporary file.
"""

from __future__ import annotations

import marshal
from collections.abc import Callable, Iterator
from fnmatch import fnmatchcase
from itertools import groupby
from typing import IO

from learner.corpus.batch import Batch
from learner.corpus.formats.base import Source, excerpt, for_each_word, listed, one_line
from learner.corpus.formats.tier_choice import Tier, choose_tiers, doubt_about
from learner.corpus.options import Notice
from learner.errors import InputError

MAX_TIERS = 2000

_WAITING_LENGTH = 1 << 16

# A tier's name, a text, and how often it counts if it is an entry of a word list.
_Item = tuple[str, str, int | None]


class Tiers:
    """`noun` and `option` are for messages. `usual` picks tiers by a format's own conventions.

    `doubt` says why any choice is a guess, where the format itself is not known.
    """

    def __init__(
        self,
        source: Source,
        noun: str = "tier",
        option: str = "--tier",
        usual: Callable[[list[str]], list[str]] = lambda names: [],
        doubt: str = "",
    ) -> None:
        self._doubt = doubt
        self._source = source
        self._noun = noun
        self._option = option
        self._usual = usual
        options = source.options
        self._wanted = options.tier or options.column
        self.known: dict[str, Tier] = {}
        self._taken: dict[str, bool] | None = {} if self._wanted else None
        self._items: list[_Item] = []
        self._length = 0
        self._is_usual = False
        self._spool: IO[bytes] | None = None

    def tier(self, name: str) -> Tier:
        if name not in self.known:
            if len(self.known) >= MAX_TIERS:
                raise InputError(f"{self._source.name} has over {MAX_TIERS:,} {self._noun}s")
            self.known[name] = Tier(name)
        return self.known[name]

    @property
    def is_decided(self) -> bool:
        return self._taken is not None

    def takes(self, name: str) -> bool:
        """Once the choice is made."""
        if self._taken is None:
            return False
        if name not in self._taken and len(self._taken) < MAX_TIERS:
            self._taken[name] = self._wanted is not None and _is_asked_for(name, self._wanted)
        return self._taken.get(name, False)

    def add(self, name: str, text: str, count: int | None = None) -> None:
        if self._taken is not None and name not in self.known and len(self.known) >= MAX_TIERS:
            return
        tier = self.tier(name)
        if not text or text.isspace():
            return
        tier.note(text)
        if self._taken is None or self.takes(name):
            self._items.append((name, text, count))
            self._length += len(text)
            if self._taken is None and self._length > _WAITING_LENGTH:
                self._set_aside()

    def decide(self) -> None:
        """Choose by what has come so far, if any of it has letters."""
        filled = [tier for tier in self.known.values() if tier.sample]
        if self._taken is not None or not filled:
            return
        chosen = self._usual([tier.name for tier in filled])
        self._is_usual = bool(chosen)
        chosen = chosen or [tier.name for tier in choose_tiers(list(self.known.values()))]
        if not chosen:
            shown = ", ".join(f"{excerpt(t.name)} ({excerpt(t.sample[0])})" for t in filled[:30])
            raise InputError(
                f"{self._source.name}: cannot tell which {self._noun} holds the text; give "
                f"{self._option} one or more of these, with commas between: {shown}"
            )
        self._taken = dict.fromkeys(chosen, True)
        if others := [tier.name for tier in filled if tier.name not in chosen]:
            taken = [tier.name for tier in filled if tier.name in chosen]
            self._source.tell_choice(self._noun, taken, self._option, others)

    def take(self) -> Iterator[Batch]:
        """The chosen text that has come since the last call."""
        if self._taken is None:
            return
        items, self._items, self._length = self._items, [], 0
        if spool := self._spool:
            self._spool = None
            with spool:
                spool.seek(0)
                while size := int.from_bytes(spool.read(8)):
                    yield from self._batches(marshal.loads(spool.read(size)))
        yield from self._batches(items)

    def close(self) -> Iterator[Batch]:
        self.decide()
        yield from self.take()
        if not self._wanted:
            self._tell_doubt()
        if not self._wanted or not self.known:
            return
        patterns = [self._wanted] if self._wanted in self.known else _patterns(self._wanted)
        missing = [p for p in patterns if not any(_is_asked_for(name, p) for name in self.known)]
        if missing:
            message = (
                f"{self._source.name} has no {self._noun} {listed(missing)}; "
                f"its {self._noun}s are {listed(list(self.known))}"
            )
            if len(missing) == len(patterns):
                raise InputError(message)
            self._source.report(Notice("no_tier", message))

    def _tell_doubt(self) -> None:
        """At the end, since a tier that was left out may have come late, or grown."""
        taken = [tier for tier in self.known.values() if tier.sample and self.takes(tier.name)]
        if not taken:
            return
        doubt = doubt_about(taken, list(self.known.values()), is_usual=self._is_usual)
        if doubt := self._doubt or doubt:
            self._source.tell_guess(
                f"{doubt}. The text is taken from the {self._noun}{'s' * (len(taken) > 1)} "
                f"{listed([tier.name for tier in taken])}",
                taken[0].sample[0],
                f"{self._option} names the {self._noun}s to take",
            )

    def _set_aside(self) -> None:
        import tempfile

        data = marshal.dumps(self._items)
        self._items, self._length = [], 0
        try:
            self._spool = self._spool or tempfile.TemporaryFile()  # noqa: SIM115
            self._spool.write(len(data).to_bytes(8) + data)
        except OSError as error:
            raise InputError(
                f"{self._source.name}: no room in the temporary folder ({error.strerror})"
            ) from error

    def _batches(self, items: list[_Item]) -> Iterator[Batch]:
        letters = self._source.options.letters
        taken = (item for item in items if self.takes(item[0]))
        for is_counted, group in groupby(taken, lambda item: item[2] is not None):
            run = list(group)
            batch = self._source.split_fields([one_line(text, letters) for _, text, _ in run])
            if is_counted:
                batch.counts = for_each_word([count or 1 for *_, count in run], batch)
            yield batch


def _patterns(wanted: str) -> list[str]:
    return [pattern.strip() for pattern in wanted.split(",") if pattern.strip()] or [wanted]


def _is_asked_for(name: str, wanted: str) -> bool:
    names = (name.lower(), name.partition("@")[0].lower())
    patterns = (pattern.lower().removeprefix("\\") for pattern in _patterns(wanted))
    return name == wanted or any(
        pattern in names or ("*" in pattern and fnmatchcase(names[0], pattern))
        for pattern in patterns
    )
