"""`crashing.py POINT N ARGUMENT…` is the command, killed the Nth time that it passes POINT."""

import os
import signal
import sys
from itertools import count
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[2]))

from learner.cli import main
from learner.daemon.workers.scheduler import Scheduler
from learner.events import Merged
from learner.model import Model
from learner.store.words import Store
from learner.stream import Stream

POINTS = {
    "journal": (os, "write"),
    "sync": (os, "fsync"),
    "rename": (Path, "replace"),
    "trim": (Path, "unlink"),
    "count": (Store, "count"),
    "task": (Scheduler, "complete"),
    "merge": (Model, "merged"),
}


def die(where):
    print("killed at", where, file=sys.stderr, flush=True)
    os.kill(os.getpid(), signal.SIGKILL)


def make_fragile(point, fatal):
    owner, name = POINTS[point]
    original, passes = getattr(owner, name), count(1)

    def fragile(*arguments, **options):
        if next(passes) == fatal:
            if point == "journal":
                original(arguments[0], arguments[1][: len(arguments[1]) // 2])
            die(point)
        return original(*arguments, **options)

    setattr(owner, name, fragile)


def finish_and_die(stream, finish=Stream.finish):
    """A run that gets this far is killed in its last round, when that is merged but not saved."""
    for event in finish(stream):
        if isinstance(event, Merged):
            die("last_round")
        yield event


if sys.argv[1] != "last_round":
    make_fragile(sys.argv[1], int(sys.argv[2]))
Stream.finish = finish_and_die
main(sys.argv[3:])
