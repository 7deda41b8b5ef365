"""When the learner acquires each affix, from a record of how its analyses changed."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from itertools import groupby
from typing import NamedTuple

from learner.corpus.batch import Batch
from learner.store.words import Store

MIN_STEMS = 5

_EXAMPLES = 3
_WRITTEN = {"infix": "<{}>", "reduplicant": "{}~"}


class Moment(NamedTuple):
    """During the transcript numbered `sample`, after so many tokens and word types."""

    sample: int
    tokens: int
    words: int


class Use(NamedTuple):
    """A word's root, and its affixes in order, written `un-` or `-ing`."""

    word: str
    root: str
    affixes: tuple[str, ...]


@dataclass
class Course:
    """An affix's number of stems at the end of each transcript, and its words at the very end.

    `since` is the moment from which on it had enough stems, if it has them at the end.
    """

    affix: str
    since: Moment | None = None
    stems: list[int] = field(default_factory=list)
    words: list[str] = field(default_factory=list)


# Gives the names under which a word's affixes are counted.
Naming = Callable[[Use], Iterable[str]]


class AffixHistory:
    """Plain data, so that the affixes can be named and counted once the run is over."""

    def __init__(self) -> None:
        # A use with no affixes says that the word has lost them.
        self.changes: list[tuple[Moment, Use]] = []
        self.uses: dict[str, Use] = {}
        self._analyses: dict[str, tuple[bytes, str]] = {}
        self._version, self._words_seen = -1, 0

    def update(self, store: Store, sample: int, batch: Batch | None = None) -> None:
        """Call it whenever the store has changed, with the batch that it has just counted."""
        now, heard = Moment(sample, store.totals.tokens, len(store)), batch.words if batch else []
        later = {word: len(heard) - 1 - at for at, word in reversed(list(enumerate(heard)))}
        if store.version != self._version:
            self._version, self._words_seen = store.version, 0
            for word in [word for word in self._analyses if word not in store.index]:
                del self._analyses[word]
                self._note(now, Use(word, word, ()))
        # The batch's new words come last, and each has its own moment.
        arrived: list[tuple[Moment, Use]] = []
        for number in range(self._words_seen, len(store)):
            word, analysis = store.words[number], (store.role_codes[number], store.entries[number])
            if (earlier := self._analyses.get(word)) != analysis:
                self._analyses[word] = analysis
                is_new = earlier is None and word in later
                moment = Moment(sample, now.tokens - later[word], number + 1) if is_new else now
                arrived.append((moment, _use(store, number)))
        for moment, use in sorted(arrived, key=lambda change: change[0]):
            self._note(moment, use)
        self._words_seen = len(store)

    def count(self, criterion: int) -> int:
        """How many affixes have enough stems now."""
        pairs = {(affix, use.root) for use in self.uses.values() for affix in use.affixes}
        return sum(stems >= criterion for stems in Counter(affix for affix, _ in pairs).values())

    def courses(
        self, samples: int, criterion: int = MIN_STEMS, naming: Naming = lambda use: use.affixes
    ) -> list[Course]:
        """Of every affix, in order of acquisition; those of one moment by their number of stems."""
        courses: dict[str, Course] = {}
        stems: defaultdict[str, Counter[str]] = defaultdict(Counter)
        counted: dict[str, tuple[str, Sequence[str]]] = {}
        for moment, changes in groupby(self.changes, lambda change: change[0]):
            touched: dict[str, int] = {}
            for _, use in changes:
                new = use.root, sorted(set(naming(use)))
                for (root, names), sign in ((counted.get(use.word, ("", ())), -1), (new, 1)):
                    for name in names:
                        touched.setdefault(name, len(stems[name]))
                        stems[name][root] += sign
                        if not stems[name][root]:
                            del stems[name][root]
                counted[use.word] = new
            for name, before in touched.items():
                course = courses.setdefault(name, Course(name))
                # What the last full pass changes belongs to the last transcript.
                course.stems += [before] * (min(moment.sample, samples - 1) - len(course.stems))
                course.since = (course.since or moment) if len(stems[name]) >= criterion else None
        for word, (_, names) in counted.items():
            for name in names:
                courses[name].words.append(word)
        for name, course in courses.items():
            course.stems += [len(stems[name])] * (max(samples, 1) - len(course.stems))
        never = Moment(samples + 1, 0, 0)
        return sorted(courses.values(), key=lambda c: (c.since or never, -c.stems[-1], c.affix))

    def _note(self, moment: Moment, use: Use) -> None:
        if use.affixes and use != self.uses.get(use.word):
            self.uses[use.word] = use
            self.changes.append((moment, use))
        elif not use.affixes and use.word in self.uses:
            del self.uses[use.word]
            self.changes.append((moment, use))


def examples(course: Course, store: Store) -> list[str]:
    """The parses of its commonest words."""
    words = sorted(course.words, key=lambda word: (-store.frequency(word), word))
    return [str(store.parse_of(store.index[word])) for word in words[:_EXAMPLES]]


def _use(store: Store, number: int) -> Use:
    word = store.words[number]
    if not (store.entries[number] or any(store.role_codes[number][1:])):
        return Use(word, word, ())
    root, affixes = "", []
    for morpheme in store.parse_of(number).morphemes:
        if morpheme.kind == "root":
            root = root or morpheme.form
        elif morpheme.form and morpheme.spans:
            usual = "-{}" if root else "{}-"
            affixes.append(_WRITTEN.get(morpheme.kind, usual).format(morpheme.form))
    return Use(word, root or word, tuple(affixes))
