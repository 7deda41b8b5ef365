"""Memory over a long stream: Brown again and again, with one junk word in fifty, always new."""

import gzip
import json
import random
import subprocess
import sys
import threading
import time
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.accuracy import scores
from benchmarks.processes import megabytes
from benchmarks.tracks import COMMAND, header, row, run, source, word_counts

MILLIONS = int(sys.argv[1]) if len(sys.argv) > 1 else 50
_WORDS_PER_JUNK_WORD = 50


def lines() -> Iterator[tuple[bytes, int]]:
    """Each line, and the number of tokens so far."""
    from learner.corpus.words import split_words

    chance, text = random.Random(0), gzip.decompress(source("eng").read_bytes()).decode()
    sized = [(line, len(split_words(line))) for line in text.splitlines()]
    total = junk = 0
    while total < MILLIONS * 1e6:
        for line, size in sized:
            total += size
            while junk < total // _WORDS_PER_JUNK_WORD:
                line += " " + "".join(chance.choices("abcdefghijklmnopqrstuvwxyz", k=9))
                junk, total = junk + 1, total + 1
            yield f"{line}\n".encode(), total


def morphs(state: Path, words: list[str]) -> list[list[str] | None]:
    answers = run("analyze", "--state", state, stdin="\n".join(words).encode()).splitlines()
    return [found["morphs"] if found["known"] else None for found in map(json.loads, answers)]


def main() -> None:
    with TemporaryDirectory() as folder:
        state, clean = Path(folder, "soaked"), Path(folder, "clean")
        command = [*COMMAND, "learn", "--state", str(state)]
        daemon = subprocess.Popen(
            command, stdin=subprocess.PIPE, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL
        )
        readings = [0.0]

        def watch() -> None:
            while daemon.poll() is None:
                readings.append(megabytes(daemon.pid))
                time.sleep(0.1)

        threading.Thread(target=watch).start()
        header("Million tokens", "Seconds", "Median MB since the last row", "Peak MB")
        peak = 0.0
        start, step = time.perf_counter(), MILLIONS * 100_000
        mark = step
        assert daemon.stdin
        for line, total in lines():
            daemon.stdin.write(line)
            if total >= mark:
                recent, readings[:] = sorted(readings), readings[-1:]
                row(
                    mark // 10**6,
                    round(time.perf_counter() - start),
                    round(recent[len(recent) // 2]),
                    round(recent[-1]),
                )
                mark, peak = mark + step, max(peak, recent[-1])
        daemon.stdin.close()
        if daemon.wait():
            sys.exit(f"the daemon ended with status {daemon.returncode}")
        row("Final round", round(time.perf_counter() - start), "", round(max(readings)))
        print(f"\nThe peak memory of all processes (PSS) is {max(peak, *readings):,.0f} MB.")

        run("learn", source("eng"), "--state", clean)
        words = [word for word, count in word_counts("eng").items() if count >= 5]
        soaked, wanted = morphs(state, words), morphs(clean, words)
        shown = json.loads(run("show", "--json", "--state", state))
        print(f"\n{shown['words']:,} words kept and {shown['forgotten_words']:,} forgotten.")
        alike = sum(a == b for a, b in zip(soaked, wanted, strict=True)) / len(words)
        print(f"Of {len(words):,} words that Brown has five times, {soaked.count(None)} are lost")
        print(f"and {alike:.1%} are cut as they are without the junk.")
        with_junk, without = (scores(each, "eng")["f1"] for each in (state, clean))
        print(f"Boundary F1 is {with_junk:.1f}, and {without:.1f} without the junk.")


if __name__ == "__main__":
    main()
