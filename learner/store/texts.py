"""Annotated sentences, and what changes between two sets of them."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

from learner.store.packing import pack_sentence, unpack_sentence
from learner.types import Sentence


@dataclass(frozen=True)
class Text:
    """Annotated sentences, kept packed so that a snapshot or a job copies them at no cost."""

    packed: tuple[str, ...]
    # What its file says of itself: its `title` and `language`, and Toolbox's marker for each role.
    about: Mapping[str, str] = field(default_factory=dict, hash=False)

    @classmethod
    def of(
        cls,
        sentences: Iterable[Sentence],
        about: Mapping[str, str] | None = None,
        earlier: Text | None = None,
    ) -> Text:
        """The sentences that an `earlier` text was made of are not packed again."""
        own = tuple(sentences)
        known = (
            dict(zip(map(id, earlier.sentences), earlier.packed, strict=True)) if earlier else {}
        )
        return cls.known([known.get(id(s)) or pack_sentence(s) for s in own], own, about)

    @classmethod
    def known(
        cls,
        packed: Sequence[str],
        sentences: Sequence[Sentence],
        about: Mapping[str, str] | None = None,
    ) -> Text:
        """For sentences that are at hand in both forms."""
        text = cls(tuple(packed), about or {})
        vars(text)["sentences"] = tuple(sentences)
        return text

    def with_sentences(self, packed: Mapping[int, str]) -> Text:
        own = [packed.get(n, old) for n, old in enumerate(self.packed)]
        if "sentences" not in vars(self):
            return Text(tuple(own), self.about)
        pairs = enumerate(self.sentences)
        sentences = [unpack_sentence(packed[n]) if n in packed else old for n, old in pairs]
        return Text.known(own, sentences, self.about)

    def without(self, start: int, stop: int) -> Text:
        sentences = self.sentences[:start] + self.sentences[stop:]
        return Text.known(self.packed[:start] + self.packed[stop:], sentences, self.about)

    @cached_property
    def sentences(self) -> tuple[Sentence, ...]:
        return tuple(map(unpack_sentence, self.packed))


def only_in(texts: Mapping[str, Text], others: Mapping[str, Text]) -> list[Sentence]:
    """The sentences that are not also in the other text of the same name."""
    found = []
    for name, text in texts.items():
        if others.get(name) is not text:
            left = Counter(others[name].packed if name in others else ())
            for number, packed in enumerate(text.packed):
                left[packed] -= 1
                if left[packed] < 0:
                    found.append(text.sentences[number])
    return found
