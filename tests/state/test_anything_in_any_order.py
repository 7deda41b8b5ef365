"""A state goes through random steps, and is held against a plain model of what it was given.

The daemon runs in this process. A kill is a copy of the folder, made in the middle of a step and
put back after it; `benchmarks/kills.py` kills the real process.
"""

import gzip
import os
import random
import shutil
import threading
import warnings
from argparse import Namespace
from collections import Counter
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import partial
from itertools import count
from pathlib import Path
from unittest.mock import patch

import pytest

from learner import load, save
from learner.cli.common import chosen_settings
from learner.corpus.batch import Batch
from learner.corpus.options import ReadOptions
from learner.daemon.intake.annotations import AnnotationFile
from learner.daemon.intake.pacing import Pacer
from learner.daemon.intake.sources import Source, source_for
from learner.daemon.opening import open_daemon
from learner.daemon.reporting.logs import Logs
from learner.errors import StateError
from learner.state.journal import Journal
from learner.state.lessons import open_teaching
from learner.state.recovery import read_learner
from learner.state.writer import Writer
from learner.store.annotations import Lesson

# Each file's words, and the stream's, start with a letter of their own.
FILES, EDITED, STREAM = "fgh", "e", "s"
WORDS = [stem + ending for stem in ("alk", "ump", "ook") for ending in ("", "s", "ing")]
TASKS_OFF = [
    f"{task}.enabled=false" for task in ("semantics", "collapse", "categories", "families")
]

STEPS = {
    "learn_files": 6,
    "grow": 6,
    "rename": 2,
    "hear": 2,
    "teach": 2,
    "change_settings": 1,
    "save_from_the_library": 2,
    "damage": 5,
    "edit": 5,
    "start_with_annotations": 2,
    "save_too_late": 1,
    "move_the_folder": 1,
    "teach_on_a_full_disk": 1,
}


async def in_small_pieces(pacer, batch):
    while batch:
        piece, batch = batch.split(min(5, len(batch.words)))
        yield piece


class Heard(Source):
    name = "stream"

    def __init__(self, utterance):
        self.utterance = utterance

    async def batches(self, report):
        yield Batch.of([self.utterance])

    def size(self):
        return 0


@dataclass
class File:
    path: Path
    text: str
    # What is still to come, so that the file can end anywhere, even inside a word.
    coming: str = ""
    is_packed: bool = False
    # Parts of words with which it has ended, and those that a damaged journal has left counted.
    halves: Counter = field(default_factory=Counter)
    may_keep_halves: bool = False

    def write(self):
        data = self.text.encode()
        self.path.write_bytes(gzip.compress(data, mtime=0) if self.is_packed else data)


class Machine:
    def __init__(self, root, dice):
        self.root, self.dice, self.names = root, dice, count()
        self.folder = self.root / "state"
        self.files = {}
        for letter in FILES:
            self.files[letter] = File(self.root / letter, spelled(letter, WORDS * 2))
            self.files[letter].write()
        self.counts, self.lessons, self.max_words = Counter(), {}, 400_000
        self.spoiled = self.root / "nothing"
        # Each version of the file that is edited. No word is in two different lines.
        self.versions = [[self.new_line() for _ in range(12)]]
        # What the --annotations file last held; None if a damaged journal may have forgotten it.
        self.annotated = {}
        self.learn([], None, "paper", ["max_words=400000", *TASKS_OFF], {})

    def new_line(self):
        name = "".join(chr(97 + int(digit)) for digit in str(next(self.names)))
        return " ".join(EDITED + name + word for word in WORDS[:5]) + "\n"

    def words(self):
        return self.dice.choices(WORDS, k=self.dice.randint(1, 20))

    def kill(self, most):
        return self.dice.choice([None, self.dice.randint(1, most)])

    def learn(self, sources, kill, profile=None, changes=(), annotations=None):
        """Whether it ran to its end."""
        choose = partial(chosen_settings, Namespace(profile=profile, config=None, set=changes))
        with (
            self.killed_at(kill) as killed,
            patch.object(Pacer, "pieces", in_small_pieces),
            open_daemon(self.folder, choose, Logs()) as daemon,
        ):
            if annotations is not None:
                cuts = Lesson.of_boundaries(annotations).words
                daemon.annotations = AnnotationFile("annotations", cuts)
            daemon.run(sources)
        return not killed.exists() or self.restore(killed)

    @contextmanager
    def killed_at(self, step):
        """The copy is made just before the step-th append, rename or deletion."""
        copy, steps, turn = self.root / "killed", count(1), threading.Lock()

        def watched(original):
            def call(*arguments, **options):
                with turn:
                    if next(steps) == step:
                        shutil.copytree(self.folder, copy)
                    return original(*arguments, **options)

            return call

        with (
            patch.object(Journal, "append", watched(Journal.append)),
            patch.object(Path, "replace", watched(Path.replace)),
            patch.object(Path, "unlink", watched(Path.unlink)),
        ):
            yield copy

    def restore(self, copy):
        shutil.rmtree(self.folder)
        copy.rename(self.folder)

    def read(self):
        said = []
        stream = read_learner(self.folder, said.append)
        store = stream.model.store
        counts = Counter(dict(zip(store.words, store.counts.tolist(), strict=True)))
        assert stream.model.store.totals.tokens == counts.total()
        return stream, counts, " ".join(said)

    def learn_files(self):
        chosen, kill = self.dice.choices(FILES, k=3), self.kill(12)
        sources = [source_for(self.files[letter].path, ReadOptions()) for letter in chosen]
        has_ended = self.learn(sources, kill)
        counts = self.read()[1]
        for letter in set(chosen):
            file, now = self.files[letter], of(letter, counts)
            whole = Counter(file.text.split())
            file.halves.update([] if file.text[-1].isspace() else file.text.split()[-1:])
            assert of(letter, self.counts) - now <= file.halves, "lost"
            assert now - whole <= file.halves, "doubled"
            if has_ended:
                assert now >= whole if file.may_keep_halves else now == whole
            self.counts = self.counts - of(letter, self.counts) + now

    def grow(self):
        letter, more, size = self.dice.choice(FILES), self.words(), self.dice.randint(1, 90)
        file = self.files[letter]
        file.coming += spelled(letter, more)
        file.text, file.coming = file.text + file.coming[:size], file.coming[size:]
        file.write()

    def edit(self):
        lines = list(self.dice.choice([*self.versions[-3:], self.versions[-1]]))
        at, how = self.dice.randrange(len(lines)), self.dice.choice("+-~>$")
        if how in "-~>" and len(lines) > 8:
            gone = lines.pop(at)
            lines += [gone] * (how == ">")
        if how in "+~$":
            lines.insert(len(lines) if how == "$" else at, self.new_line())
        self.versions.append(lines)
        (path := self.root / EDITED).write_text("".join(lines))
        has_ended = self.learn([source_for(path, ReadOptions())], self.kill(6))
        before, now = of(EDITED, self.counts), of(EDITED, self.read()[1])
        whole = before | Counter("".join(lines).split())
        assert now == whole if has_ended else before <= now <= whole
        self.counts += now - before

    def start_with_annotations(self):
        word, cut = FILES[0] + self.words()[0], self.dice.randint(1, 3)
        lines = (self.annotated or {}) | {word: (cut,)}
        self.learn([], None, annotations=lines)
        if self.annotated is None:
            self.lessons = dict(self.read()[0].model.annotations.boundaries)
        else:
            self.lessons |= dict(lines.items() - self.annotated.items())
        self.annotated = lines

    def save_too_late(self):
        with warnings.catch_warnings(action="ignore"):
            learner = load(self.folder)
        self.learn([Heard(heard := spelled(STREAM, self.words()).split())], None)
        self.counts.update(heard)
        with pytest.raises(StateError, match="has changed"):
            save(learner, self.folder)

    def move_the_folder(self):
        """The daemon takes one utterance before the move, and must refuse the one after."""
        first, second = (Heard(spelled(STREAM, self.words()).split()) for _ in range(2))

        def move():
            (self.folder / "lock").unlink()
            with pytest.raises(StateError, match="in use"):
                Writer(self.folder)
            self.folder.rename(self.root / "moved")

        first.on_learned = move
        with pytest.raises(StateError, match="was moved"):
            self.learn([first, second], None)
        (self.root / "moved").rename(self.folder)
        self.counts.update(first.utterance)

    def teach_on_a_full_disk(self):
        with open_teaching(self.folder, print, lambda stored: stored) as teaching:
            teaching.prepare()
            with (
                patch.object(Journal, "append", side_effect=OSError(28, "No space left")),
                pytest.raises(StateError, match="No space"),
            ):
                teaching.teach(Lesson.of_boundaries({"funkept": (2,)}))
            assert teaching.learner.model.annotations.boundaries == self.lessons

    def rename(self):
        letter, is_packed = self.dice.choice(FILES), self.dice.random() < 0.5
        file = self.files[letter]
        file.path.unlink()
        file.path, file.is_packed = self.root / f"{letter}-{next(self.names)}", is_packed
        file.write()

    def hear(self):
        utterance, kill = self.words(), self.kill(4)
        heard = spelled(STREAM, utterance).split()
        if not self.learn([Heard(heard)], kill):
            heard = heard[: self.read()[1].total() - self.counts.total()]
        self.counts.update(heard)

    def teach(self):
        word, cut, kill = self.words()[0], self.dice.choice([None, 1, 2, 3]), self.kill(4)
        word, keep = FILES[0] + word, Namespace(profile=None, config=None, set=[])
        with (
            self.killed_at(kill) as killed,
            open_teaching(self.folder, print, partial(chosen_settings, keep)) as teaching,
        ):
            teaching.prepare()
            teaching.teach(Lesson.of_boundaries({word: cut and (cut,)}))
            was_acknowledged = not killed.exists()
        if killed.exists():
            self.restore(killed)
        if was_acknowledged:
            self.lessons = {w: c for w, c in (self.lessons | {word: cut and (cut,)}).items() if c}

    def change_settings(self):
        profile = self.dice.choice([None, "default", "precise", "paper", "paper"])
        max_words = self.dice.choice([None, 350_000, 500_000])
        self.learn([], None, profile, [f"max_words={max_words}"] if max_words else TASKS_OFF)
        self.max_words = max_words or self.max_words

    def save_from_the_library(self):
        with warnings.catch_warnings(action="ignore"):
            learner = load(self.folder)
        with pytest.raises(TypeError):
            learner.learn_many([text := spelled(STREAM, self.words()), None])
        save(learner, self.folder)
        self.counts.update(text.split())

    def damage(self):
        """One file at a time: the next only when the last has been put aside."""
        kind, age = self.dice.choice(["snapshot", "journal"]), self.dice.choice([0, 0, 0, 1])
        paths = [p for p in self.folder.glob(f"{kind}-*") if p.suffix in (".log", ".msgpack")]
        paths = sorted((path for path in paths if path.stat().st_size), reverse=True)
        if age >= len(paths) or self.spoiled.exists():
            return
        self.spoiled, data = paths[age], bytearray(paths[age].read_bytes())
        data[self.dice.randrange(len(data))] ^= 1 << self.dice.randrange(8)
        self.spoiled.write_bytes(data)
        self.annotated = None if kind == "journal" else self.annotated
        stream, counts, said = self.read()
        if (counts, stream.model.annotations.boundaries) == (self.counts, self.lessons):
            return
        assert f"{self.spoiled} is damaged; the utterances and annotations" in said
        assert kind == "journal"
        for letter, file in self.files.items():
            file.may_keep_halves = True
            assert of(letter, counts - self.counts) <= file.halves, "doubled"
        assert not of(STREAM, counts - self.counts) + of(EDITED, counts - self.counts), "doubled"
        self.counts, self.lessons = counts, dict(stream.model.annotations.boundaries)

    def holds_what_the_model_does(self):
        stream, counts, _ = self.read()
        assert counts == self.counts
        assert stream.settings.max_words == self.max_words
        assert stream.model.annotations.boundaries == self.lessons
        store = stream.model.store
        for word in self.lessons.keys() & counts.keys():
            assert len(store.morphs_of(store.index[word])[0]) == self.lessons[word][0]


def spelled(letter, some):
    return "".join(letter + word + " \n"[n % 4 == 3] for n, word in enumerate(some))


def of(letter, counts):
    return Counter({word: times for word, times in counts.items() if word[0] == letter})


@pytest.mark.parametrize("seed", range(int(os.environ.get("STATE_SEEDS", 3))))
def test_nothing_is_doubled_and_whatever_is_lost_is_named(seed, tmp_path):
    dice = random.Random(seed)
    machine = Machine(tmp_path, dice)
    for step in dice.choices(list(STEPS), list(STEPS.values()), k=100):
        print(step)
        getattr(machine, step)()
        machine.holds_what_the_model_does()
