"""`crashing.py POINT N ARGUMENT…` is the command, killed the Nth time that it passes POINT."""

import os
import signal
import sys
from itertools import count
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[2]))

from learner.cli import main
from learner.daemon.scheduler import Scheduler
from learner.grammar.grammar import Grammar
from learner.stream import Stream

POINTS = {
    "journal": (os, "write"),
    "sync": (os, "fsync"),
    "rename": (Path, "replace"),
    "trim": (Path, "unlink"),
    "count": (Grammar, "count"),
    "task": (Scheduler, "complete"),
    "merge": (Grammar, "merge"),
    "last_round": (Stream, "finish"),
}

point, fatal = sys.argv[1], int(sys.argv[2])
owner, name = POINTS[point]
original, passes = getattr(owner, name), count(1)


def fragile(*arguments, **options):
    if next(passes) == fatal:
        if point == "journal":
            original(arguments[0], arguments[1][: len(arguments[1]) // 2])
        os.kill(os.getpid(), signal.SIGKILL)
    return original(*arguments, **options)


setattr(owner, name, fragile)
main(sys.argv[3:])
