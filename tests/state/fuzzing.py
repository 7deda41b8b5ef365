"""`fuzzing.py STATE SEED ROUNDS` loads and uses damaged copies of a state, under resource caps.

Checksums are made right again after the damage, or they would be all that is tested.
"""

import random
import resource
import shutil
import sys
import tempfile
import warnings
from collections import Counter
from pathlib import Path
from zlib import crc32

sys.path.insert(0, str(Path(__file__).parents[2]))

import numpy as np

from learner import LearnerError, load
from learner.state.exports import overview
from learner.state.snapshot import read_snapshot, write_snapshot

ODD_VALUES = [None, -1, 0, 2**62, 1e308, float("nan"), "", "x", b"\xff", [], [[]], {}, {"a": 1}]


def spoil_bytes(data, dice):
    at, size = dice.randrange(len(data)), dice.choice([1, 1, 4, 200])
    return data[:at] + dice.randbytes(dice.choice([0, size, size])) + data[at + size :]


def spoil_value(value, dice):
    if isinstance(value, dict | list) and value and dice.random() < 0.95:
        key = dice.choice(list(value) if isinstance(value, dict) else range(len(value)))
        if dice.random() < 0.05:
            del value[key]
        else:
            value[key] = spoil_value(value[key], dice)
        return value
    if isinstance(value, np.ndarray) and value.size and dice.random() < 0.8:
        cells = bytearray(value.tobytes())
        cells[dice.randrange(len(cells))] = dice.choice([0, 3, 127, 255])
        changed = np.frombuffer(cells, value.dtype).reshape(value.shape)
        return dice.choice([changed, changed, value[1:], value[None], value.astype(float)])
    if isinstance(value, str) and value and dice.random() < 0.7:
        at = dice.randrange(len(value))
        return value[:at] + dice.choice(["", "\n", "\0", "é", "a" * 200]) + value[at + 1 :]
    return dice.choice(ODD_VALUES)


def spoil(folder, dice):
    snapshot, journal = max(folder.glob("snapshot-*")), max(folder.glob("journal-*"))
    way = dice.choice(["snapshot", "sealed", "journal", "content", "stream", "grammar", "grammar"])
    if way == "journal":
        journal.write_bytes(spoil_bytes(journal.read_bytes(), dice))
    elif way == "snapshot":
        snapshot.write_bytes(spoil_bytes(snapshot.read_bytes(), dice))
    elif way == "sealed":
        body = spoil_bytes(snapshot.read_bytes()[:-5], dice)
        snapshot.write_bytes(body + b"\xce" + crc32(body).to_bytes(4))
    else:
        content, _ = read_snapshot(snapshot)
        stream = content["stream"]
        # What the other tasks find is theirs to lay out, and is guarded by the checksum alone.
        findings = stream["grammar"]["findings"]
        others = {task: findings.pop(task) for task in findings.keys() - {"rescoring"}}
        spoil_value({"content": content, "stream": stream, "grammar": stream["grammar"]}[way], dice)
        findings.update(others)
        write_snapshot(snapshot, content)
    return way


def use(folder, way):
    try:
        learner = load(folder)
        if way != "sealed":
            overview(learner)
            learner.analyze("dogs")
            learner.analyze("zorbing")
    except LearnerError:
        return "refused"
    return "loaded"


def main(state, seed, rounds):
    resource.setrlimit(resource.RLIMIT_DATA, (2 << 30, 2 << 30))
    resource.setrlimit(resource.RLIMIT_CPU, (20 + rounds, 20 + rounds))
    warnings.simplefilter("ignore")
    results = Counter()
    for number in range(seed, seed + rounds):
        with tempfile.TemporaryDirectory() as scratch:
            folder = shutil.copytree(state, Path(scratch, "s"))
            way = spoil(folder, random.Random(number))
            try:
                results[use(folder, way)] += 1
            except Exception as error:
                print(f"seed {number}: {error!r:.200}", file=sys.stderr)
                results["crashed"] += 1
    print(*(f"{name} {count}" for name, count in sorted(results.items())), sep="\n")


main(sys.argv[1], int(sys.argv[2]), int(sys.argv[3]))
