"""Kills the daemon at random points while it learns and is taught, and reports what was lost.

Each run is a fork of this process, which spares it Python's start, and gets SIGKILL after a random
amount of processor time. So the points do not depend on how busy the machine is.
"""

import argparse
import json
import math
import os
import random
import signal
import socket
import sys
import time
from collections import Counter
from collections.abc import Callable
from contextlib import suppress
from http.client import HTTPConnection, HTTPException
from importlib import import_module
from itertools import product
from pathlib import Path
from tempfile import TemporaryDirectory
from threading import Thread

import psutil

from benchmarks.tracks import header, row
from learner import Learner
from learner.cli import main as command
from learner.grammar.hypothesis import Cuts
from learner.state.recovery import read_learner

KILLS_PER_STATE = 25
LINES_PER_RUN = 60
# Snapshots come often, so that many kills fall inside one.
OFTEN = ["--set", "snapshot_seconds=0.02"]
# Words of the pipe, of the growing file and of the edited file start with different letters.
PIPED, FILED, EDITED = "p", "f", "e"


class Trial:
    """One state, and a plain model of what it must hold."""

    def __init__(self, folder: Path, dice: random.Random, tally: Counter[str]) -> None:
        self.state, self.file, self.log = folder / "state", folder / "log.txt", folder / "errors"
        self.dice, self.tally = dice, tally
        self.piped: list[str] = []
        self.filed = ""
        self.counts: Counter[str] = Counter()
        self.file.touch()
        self.edited, self.annotations = folder / "story.txt", folder / "annotations"
        # Each line of the story has a word of its own, which must be counted exactly once.
        self.own_words = (EDITED + "".join(letters) for letters in product("kmtaiu", repeat=5))
        self.story = [next(self.own_words) for _ in range(40)]
        self.lessons: dict[str, Cuts] = {self.word(FILED): (1,) for _ in range(8)}
        self.annotations.write_text("".join(f"{w}\t{w[0]} {w[1:]}\n" for w in self.lessons))
        self.edit_file(None)

    def word(self, letter: str) -> str:
        choose = self.dice.choice
        return letter + choose("aiu") + choose("kmt") + choose("aiu") + choose(["", "ren", "ve"])

    def line(self, letter: str) -> str:
        return " ".join(self.word(letter) for _ in range(4)) + "\n"

    def run(
        self, arguments: list[str], seconds: float | None, *talks: Callable[[int, int], None]
    ) -> bool:
        """Whether it was killed. Each of `talks` gets the command's input and output."""
        (their_input, feed), (answers, their_output) = os.pipe(), os.pipe()
        if not (pid := os.fork()):
            errors = os.open(self.log, os.O_WRONLY | os.O_CREAT | os.O_TRUNC)
            for number, descriptor in enumerate((their_input, their_output, errors)):
                os.dup2(descriptor, number)
            sys.stdout, sys.stderr = os.fdopen(1, "w"), os.fdopen(2, "w", buffering=1)
            try:
                command([*arguments, "--state", str(self.state)])
            except SystemExit as end:
                os._exit(int(end.code or 0))
            finally:
                os._exit(1)
        os.close(their_input)
        os.close(their_output)
        threads = [Thread(target=talk, args=(feed, answers)) for talk in talks]
        for thread in threads:
            thread.start()
        process = psutil.Process(pid)
        while seconds is not None and process.status() != psutil.STATUS_ZOMBIE:
            time.sleep(self.dice.uniform(0, 0.01))
            is_idle = threads and not any(thread.is_alive() for thread in threads)
            if is_idle or sum(process.cpu_times()[:2]) >= seconds:
                os.kill(pid, signal.SIGKILL)
                break
        status = os.waitstatus_to_exitcode(os.waitpid(pid, 0)[1])
        for thread in threads:
            thread.join()
        os.close(feed)
        os.close(answers)
        if status not in (0, -signal.SIGKILL):
            sys.exit(self.log.read_text())
        return status != 0

    def stream(self, seconds: float) -> bool:
        lines = [self.line(PIPED) for _ in range(LINES_PER_RUN)]
        planned = [(self.word(PIPED), self.dice.randint(1, 3)) for _ in range(5)]
        emitted, unsure = 0, dict[str, Cuts]()
        with socket.create_server(("127.0.0.1", 0)) as free:
            port = free.getsockname()[1]

        def post(word: str, cut: int) -> None:
            unsure[word] = (cut,)
            body = json.dumps({"word": word, "morphs": [word[:cut], word[cut:]]})
            connection = HTTPConnection("127.0.0.1", port, timeout=120)
            try:
                connection.request("POST", "/api/teach", body, {"Content-Type": "application/json"})
                if connection.getresponse().status == 200:
                    self.lessons[word] = unsure.pop(word)
                    self.tally["lessons"] += 1
            finally:
                connection.close()

        def talk(feed: int, answers: int) -> None:
            nonlocal emitted
            with suppress(OSError, HTTPException), open(answers, "rb", closefd=False) as output:
                for number in range(0, len(lines), 10):
                    os.write(feed, "".join(lines[number : number + 10]).encode())
                    if number % 30 == 10:
                        post(*planned.pop())
                    for _ in range(10):
                        emitted += output.readline().endswith(b"\n")

        options = ["--emit", "text", "--listen", str(port), "--allow-teaching", *OFTEN]
        self.run(["learn", *options], seconds, talk)
        counts = self.read(unsure)
        kept = (total(counts, PIPED) - len(self.piped)) // 4
        self.piped += "".join(lines[: max(kept, emitted)]).split()
        self.tally["utterances"] += emitted
        self.compare(counts, PIPED, Counter(self.piped))
        return True

    def learn_file(self, seconds: float | None) -> bool:
        """The file grows each time, and mostly ends inside a word."""
        before = total(self.counts, FILED)
        self.filed += "".join(self.line(FILED) for _ in range(40))
        self.file.write_text(text := self.filed[: -self.dice.randint(1, 12)])
        was_killed = self.run(["learn", str(self.file), *OFTEN], seconds)
        counts = self.read({})
        if was_killed:
            # So far, so good: the half word at the end of an earlier run may be counted, or not.
            self.tally["lost"] += max(0, before - 1 - total(counts, FILED))
            extra = only(counts, FILED) - Counter(text.split())
            self.tally["doubled"] += max(0, extra.total() - 1)
        else:
            self.compare(counts, FILED, Counter(text.split()))
        return was_killed

    def edit_file(self, seconds: float | None) -> bool:
        """Lines are added, changed, moved and deleted. The old annotations must revert nothing."""
        for _ in range(self.dice.randint(1, 4)):
            gone = self.story.pop(self.dice.randrange(len(self.story)))
            for word in self.dice.choice(
                [[], [gone], [next(self.own_words)], [gone, next(self.own_words)]]
            ):
                self.story.insert(self.dice.randint(0, len(self.story)), word)
        self.edited.write_text("".join(f"so {word} said\n" for word in self.story))
        before = only(self.counts, EDITED)
        arguments = ["learn", str(self.edited), "--annotations", str(self.annotations), *OFTEN]
        was_killed = self.run(arguments, seconds)
        counts, whole = only(self.read({}), EDITED), before | Counter(self.story)
        self.tally["lost"] += ((before if was_killed else whole) - counts).total()
        self.tally["doubled"] += (counts - whole).total() + abs(self.counts["so"] - counts.total())
        self.tally["edits"] += counts.total() - before.total()
        return was_killed

    def teach(self, seconds: float) -> bool:
        word, lessons = self.word(FILED), self.file.with_name("lessons")
        lessons.write_text(f"{word}\t{word[:2]} {word[2:]}\n")
        was_killed = self.run(["teach", str(lessons)], seconds)
        if not was_killed or "Taught" in self.log.read_text():
            self.lessons[word] = (2,)
            self.tally["lessons"] += 1
        before = self.counts
        self.compare(self.read({word: (2,)}), FILED, only(before, FILED))
        return was_killed

    def read(self, unsure: dict[str, Cuts]) -> Counter[str]:
        """A lesson that was sent but not acknowledged may have been kept, or not."""
        model = read_learner(self.state, lambda text: self.tally.update(["warnings"])).model
        self.lessons |= dict(unsure.items() & model.annotations.boundaries.items())
        self.tally["lost lessons"] += len(
            self.lessons.items() ^ model.annotations.boundaries.items()
        )
        self.lessons = dict(model.annotations.boundaries)
        self.counts = Counter({word: model.store.frequency(word) for word in model.store.words})
        return self.counts

    def compare(self, counts: Counter[str], letter: str, expected: Counter[str]) -> None:
        self.tally["lost"] += (expected - only(counts, letter)).total()
        self.tally["doubled"] += (only(counts, letter) - expected).total()


def only(counts: Counter[str], letter: str) -> Counter[str]:
    return Counter({word: count for word, count in counts.items() if word[0] == letter})


def total(counts: Counter[str], letter: str) -> int:
    return only(counts, letter).total()


def load_the_rest() -> None:
    """So that kills fall in the daemon's work, and not in its imports."""
    import_module("structlog")
    learner = Learner()
    learner.learn_one("paki pakiren")
    learner.teach("pakiren", ["paki", "ren"])
    learner.consolidate()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--kills", type=int, default=1000)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--minutes", type=float, default=math.inf, help="stop after about so long")
    arguments = parser.parse_args()
    deadline = time.monotonic() + 60 * arguments.minutes
    for module in ("learner.cli.learn", "learner.cli.teach", "learner.daemon.web.server"):
        import_module(module)
    load_the_rest()
    dice, tally, kills = random.Random(arguments.seed), Counter[str](), Counter[str]()
    # The longest wait for each kind of run follows the time that it takes here.
    longest = dict.fromkeys(("stream", "learn_file", "edit_file", "teach"), 0.3)
    while kills.total() < arguments.kills and time.monotonic() < deadline:
        with TemporaryDirectory() as folder:
            trial = Trial(Path(folder), dice, tally)
            goal = min(kills.total() + KILLS_PER_STATE, arguments.kills)
            while kills.total() < goal and time.monotonic() < deadline:
                (kind,) = dice.choices(list(longest), [4, 2, 3, 1])
                before = tally["utterances"]
                was_killed = getattr(trial, kind)(dice.uniform(0, longest[kind]))
                kills[kind] += was_killed
                has_ended = not was_killed or tally["utterances"] - before == LINES_PER_RUN
                longest[kind] *= 0.85 if has_ended else 1.03
            trial.learn_file(None)
            trial.edit_file(None)
            trial.compare(trial.counts, PIPED, Counter(trial.piped))
    header("Measure", "Count")
    row("Kills", kills.total())
    row("… of a daemon on a pipe, taught through its API", kills["stream"])
    row("… of `learn` on a growing file", kills["learn_file"])
    row("… of `learn --annotations` on an edited file", kills["edit_file"])
    row("… of `teach`", kills["teach"])
    row("Utterances acknowledged", tally["utterances"])
    row("Lines learned from edited files", tally["edits"])
    row("Lessons acknowledged", tally["lessons"])
    faults = {
        "Tokens lost": tally["lost"],
        "Tokens doubled": tally["doubled"],
        "Lessons lost or changed": tally["lost lessons"],
        "Warnings of damage": tally["warnings"],
    }
    for title, count in faults.items():
        row(title, count)
    sys.exit(any(faults.values()))


if __name__ == "__main__":
    main()
