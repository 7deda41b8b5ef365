"""Speed and memory of the default profile, beside the peers, in one run."""

import gzip
import shutil
import subprocess
import sys
import threading
import time
from pathlib import Path
from statistics import median, quantiles
from tempfile import TemporaryDirectory

from benchmarks.peers import sentencepiece, train_morfessor
from benchmarks.processes import measure
from benchmarks.tracks import COMMAND, header, row, source, tokens, word_counts

PLAIN_LOOP = """
import sys
counts = {}
for line in sys.stdin:
    for word in line.split():
        counts[word] = counts.get(word, 0) + 1
"""
RATE, PACED_LINES = 1000, 30_000


class Bench:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.text = gzip.decompress(source("eng").read_bytes())
        self.brown = self.file("brown.txt", self.text)
        self.state = folder / "brown"

    def file(self, name: str, content: bytes) -> Path:
        (self.folder / name).write_bytes(content)
        return self.folder / name

    def learn(self, path: Path, resume: bool = False) -> tuple[float, float]:
        state = self.folder / "scratch"
        shutil.rmtree(state, ignore_errors=True)
        if resume:
            shutil.copytree(self.state, state)
        return measure([*COMMAND, "learn", "--state", state], path)

    def against_peers(self) -> None:
        seconds, memory = measure([*COMMAND, "learn", source("eng"), "--state", self.state])
        start = time.perf_counter()
        model = train_morfessor("eng")
        batch = time.perf_counter() - start
        sentencepiece("eng")
        pieces = time.perf_counter() - start - batch
        row(
            "Brown, start to exit",
            f"{seconds:.1f} s",
            f"Morfessor {batch:.0f} s",
            f"{batch / seconds:.1f}× faster",
        )
        row("The same", "", f"SentencePiece {pieces:.1f} s", f"{seconds / pieces:.1f}× slower")
        row("Its peak memory, all processes", f"{memory:.0f} MB", "", "")
        seconds = median(
            measure([*COMMAND, "segment", "--state", self.state, self.brown])[0] for _ in range(3)
        )
        words = [word for word, _ in tokens("eng")]
        start = time.perf_counter()
        for word in words:
            model.viterbi_segment(word)
        viterbi = time.perf_counter() - start
        row(
            "`segment` on Brown",
            f"{seconds:.2f} s",
            f"Morfessor's Viterbi {viterbi:.0f} s",
            f"{viterbi / seconds:.0f}× faster",
        )

    def steady_stream(self) -> None:
        path = self.file("thirty.txt", self.text * 30)
        seconds, plain = (
            self.learn(path, resume=True)[0],
            measure([sys.executable, "-c", PLAIN_LOOP], path)[0],
        )
        row(
            "Brown 30 times more, piped, start to exit",
            f"{seconds:.1f} s",
            f"Plain loop {plain:.1f} s",
            f"{plain / seconds:.2f} of its speed",
        )

    def analyze(self) -> None:
        for kind, word in (("known", "walked"), ("unseen", "blicking")):
            command = [*COMMAND, "analyze", "--state", self.state, word]
            row(
                f"`analyze` of one {kind} word",
                f"{median(measure(command)[0] for _ in range(5)):.2f} s",
                "",
                "",
            )

    def latency(self) -> None:
        for track in ("childes", "eng"):
            lines = gzip.decompress(source(track).read_bytes()).splitlines(True)[:PACED_LINES]
            points = quantiles(paced_delays(lines, self.folder / f"paced-{track}"), n=100)
            figures = (
                f"median {1000 * points[49]:.1f} ms, 99th percentile {1000 * points[98]:.1f} ms"
            )
            row(f"Line in to line out, {track} from nothing at {RATE:,}/s", figures, "", "")

    def scaling(self) -> None:
        entries = [f"{count} {word}\n".encode() for word, count in word_counts("fin").most_common()]
        pairs = {
            "tokens": (self.text, self.text * 10),
            "word types": (b"".join(entries[: len(entries) // 10]), b"".join(entries)),
        }
        for what, contents in pairs.items():
            small, large = (self.learn(self.file("scaled", content)) for content in contents)
            ratios = f"{large[0] / small[0]:.1f}× the time, {large[1] / small[1]:.1f}× the memory"
            row(f"Ten times the {what}", f"{large[0]:.1f} s", f"{small[0]:.1f} s", ratios)


def paced_delays(lines: list[bytes], state: Path) -> list[float]:
    """From when each line was due to be sent, so that a stalled daemon cannot hide its backlog."""
    command = [*COMMAND, "learn", "--state", str(state), "--format", "text", "--emit", "text"]
    pipe, null = subprocess.PIPE, subprocess.DEVNULL
    with subprocess.Popen(command, stdin=pipe, stdout=pipe, stderr=null) as daemon:
        feed, answers = daemon.stdin, daemon.stdout
        assert feed and answers
        feed.write(b"hello\n")
        feed.flush()
        answers.readline()
        time.sleep(2)
        arrived: list[float] = []
        reader = threading.Thread(
            target=lambda: arrived.extend(time.perf_counter() for _ in answers)
        )
        reader.start()
        start = time.perf_counter()
        for number, line in enumerate(lines):
            time.sleep(max(start + number / RATE - time.perf_counter(), 0))
            feed.write(line)
            feed.flush()
        feed.close()
        reader.join()
    return [moment - start - number / RATE for number, moment in enumerate(arrived)]


def main() -> None:
    with TemporaryDirectory() as folder:
        bench = Bench(Path(folder))
        header("Measure", "morph-learner", "Beside it", "Ratio")
        for part in (
            bench.against_peers,
            bench.steady_stream,
            bench.analyze,
            bench.latency,
            bench.scaling,
        ):
            part()


if __name__ == "__main__":
    main()
