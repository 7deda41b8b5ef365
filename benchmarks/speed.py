"""Speed and memory of the default profile with `--state`, each beside its yardstick, in one run."""

import argparse
import gzip
import json
import os
import random
import shutil
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from functools import cached_property, partial
from pathlib import Path
from statistics import median, median_low, quantiles
from tempfile import TemporaryDirectory
from urllib.request import ProxyHandler, Request, build_opener

from benchmarks.processes import Command, Environment, medians, peak_megabytes, seconds
from benchmarks.tracks import COMMAND, ROOT, header, row, source, tokens, word_counts

PLAIN_LOOP = """
import sys
counts = {}
for line in sys.stdin:
    for word in line.split():
        counts[word] = counts.get(word, 0) + 1
"""
SENTENCEPIECE = """
import sys, sentencepiece
sentencepiece.SentencePieceTrainer.train(
    input=sys.argv[1], model_prefix=sys.argv[2],
    model_type="unigram", vocab_size=8000, num_threads=2,
)
"""
# For a release, which must not import this checkout.
APART = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
RATE, PACED_LINES, PACED_RUNS, LARGE = 1000, 30_000, 3, 200_000
PARTS = (
    "brown",
    "morfessor",
    "stream",
    "analyze",
    "latency",
    "lessons",
    "exports",
    "voters",
    "types",
)


class Bench:
    def __init__(self, folder: Path, options: argparse.Namespace) -> None:
        self.folder, self.options = folder, options
        self.text = gzip.decompress(source("eng").read_bytes())
        self.corpus = self.file("brown.txt", self.text)

    def file(self, name: str, content: bytes) -> Path:
        (self.folder / name).write_bytes(content)
        return self.folder / name

    @cached_property
    def state(self) -> Path:
        seconds([*COMMAND, "learn", self.corpus, "--state", self.folder / "brown"])
        return self.folder / "brown"

    def learning(self, *arguments: object, program: Command = COMMAND) -> Command:
        """A command that learns into a new state."""
        shutil.rmtree(self.folder / "scratch", ignore_errors=True)
        return [*program, "learn", *arguments, "--state", self.folder / "scratch"]

    def learn(
        self, *arguments: object, program: Command = COMMAND, env: Environment = None
    ) -> float:
        return seconds(self.learning(*arguments, program=program), env=env)

    def brown(self) -> None:
        trainer = [sys.executable, "-c", SENTENCEPIECE, self.corpus, self.folder / "pieces"]
        others = {"SentencePiece": partial(seconds, trainer)}
        if release := self.options.release:
            others["The release"] = partial(self.learn, self.corpus, program=[release], env=APART)
        piping = ["sh", "-c", 'cat "$0" | "$@"', self.corpus, *COMMAND]
        ours = partial(self.learn, self.corpus), partial(self.learn, program=piping)
        own, piped, *times = medians([*ours, *others.values()], self.options.runs)
        for name, theirs in zip(others, times, strict=True):
            beside("Brown, start to exit", own, name, theirs)
        memory = peak_megabytes(self.learning(self.corpus))
        row("Its peak memory, all processes", f"{memory:.0f} MB", "", "")
        beside("Brown through a pipe", piped, "From the file", own)

    def morfessor(self) -> None:
        from benchmarks.peers import train_morfessor

        own, start = self.learn(self.corpus), time.perf_counter()
        model = train_morfessor("eng")
        beside("Brown, start to exit", own, "Morfessor", time.perf_counter() - start)
        segment = [*COMMAND, "segment", "--state", self.state, self.corpus]
        (own,) = medians([partial(seconds, segment)], self.options.runs)
        words, start = [word for word, _ in tokens("eng")], time.perf_counter()
        for word in words:
            model.viterbi_segment(word)
        beside("`segment` on Brown", own, "Morfessor's Viterbi", time.perf_counter() - start)

    def stream(self) -> None:
        path = self.file("thirty.txt", self.text * 30)
        state = shutil.copytree(self.state, self.folder / "resumed")
        own = seconds([*COMMAND, "learn", "--state", state], path)
        plain = seconds([sys.executable, "-c", PLAIN_LOOP], path)
        beside("Brown 30 times more, piped, start to exit", own, "Plain loop", plain)

    def analyze(self) -> None:
        commands = [[*COMMAND, "analyze", "--state", self.state, w] for w in ("walked", "blicking")]
        commands.append([sys.executable, "-c", "import numpy"])
        *times, numpy = medians(
            [partial(seconds, each) for each in commands], 7 * self.options.runs
        )
        for kind, own in zip(("known", "unseen"), times, strict=True):
            beside(f"`analyze` of one {kind} word", own, "`import numpy`", numpy)

    def latency(self) -> None:
        for track in ("childes", "eng"):
            lines = gzip.decompress(source(track).read_bytes()).splitlines(True)[:PACED_LINES]
            measure = f"Line in to line out, {track} from nothing at {RATE:,}/s"
            programs: list[tuple[Command, Environment]] = [(COMMAND, None)]
            programs += [([self.options.release], APART)] * bool(self.options.release)
            rounds = [[self.delay(lines, *each) for each in programs] for _ in range(PACED_RUNS)]
            (own, figures), *release = map(median_low, zip(*rounds, strict=True))
            if release:
                theirs, their_figures = release[0]
                row(measure, figures, f"The release: {their_figures}", f"{own / theirs:.2f}")
            else:
                row(measure, figures, "", "")

    def delay(self, lines: list[bytes], program: Command, env: Environment) -> tuple[float, str]:
        """The 99th percentile, and the figures in words."""
        command = self.learning("--format", "text", "--emit", "text", program=program)
        points = [1000 * point for point in quantiles(paced_delays(lines, command, env), n=100)]
        return points[98], f"median {points[49]:.1f} ms, 99th percentile {points[98]:.1f} ms"

    @cached_property
    def large(self) -> tuple[Path, float]:
        """A state of 200,000 words, and the seconds that learning them took."""
        words = self.file("large.txt", "".join(compounds(LARGE)).encode())
        took = seconds([*COMMAND, "learn", words, "--state", self.folder / "large"])
        return self.folder / "large", took

    def copy_of(self, state: Path) -> Path:
        shutil.rmtree(self.folder / "copy", ignore_errors=True)
        return shutil.copytree(state, self.folder / "copy")

    def lessons(self) -> None:
        one = self.file("one.tsv", b"window\twind ow\n")

        def teach() -> float:
            return seconds([*COMMAND, "teach", one, "--state", self.copy_of(self.state)])

        numpy = partial(seconds, [sys.executable, "-c", "import numpy"])
        own, theirs = medians([teach, numpy], 3 * self.options.runs)
        beside("`teach` of one word on Brown", own, "`import numpy`", theirs)
        took, health = lesson_on_the_page(self.copy_of(self.large[0]), compounds(LARGE)[:5])
        row(
            f"A lesson on the page, with {LARGE:,} words",
            f"{took:.2f} s",
            f"Slowest `/healthz` {health:.2f} s",
            "",
        )
        words = [entry.split()[1] for entry in compounds(100_000)]
        for size in (30_000, 100_000):
            lines = "".join(
                f"{word}\t{word[:3]} {word[3:]}\n" for word in words[:size] if len(word) > 3
            )
            many = self.file("many.tsv", lines.encode())
            memory = peak_megabytes([*COMMAND, "teach", many, "--state", self.copy_of(self.state)])
            row(f"Peak memory of {size:,} lessons on Brown", f"{memory:.0f} MB", "", "")

    def exports(self) -> None:
        state, learning = self.large
        for form in ("html", "flextext", "lift"):
            own = seconds([*COMMAND, "export", "--state", state, "--format", form])
            beside(f"The {form} export of {LARGE:,} words", own, "Learning them", learning)

    def voters(self) -> None:
        examples = sorted((ROOT / "examples").glob("*_voter"))
        copies = [shutil.copytree(example, self.folder / example.name) for example in examples]
        site = self.folder / "site"
        seconds([sys.executable, "-m", "pip", "install", "--no-deps", "--target", site, *copies])
        learn = partial(self.learn, self.corpus, env=os.environ | {"PYTHONPATH": str(site)})
        with_each = [partial(learn, "--config", example / "settings.toml") for example in examples]
        without, *times = medians([learn, *with_each], self.options.runs)
        for example, own in zip(examples, times, strict=True):
            beside(f"Brown with `{example.name}`", own, "Without", without)

    def types(self) -> None:
        entries = compounds(size := self.options.types)
        small = self.file("tenth.txt", "".join(entries[: size // 10]).encode())
        large = self.file("all.txt", "".join(entries).encode())
        del entries
        cap = "--set", f"max_words={size + 1}"
        beside(f"{size:,} word types", self.learn(large, *cap), "A tenth", self.learn(small, *cap))
        row("Their peak memory", f"{peak_megabytes(self.learning(large, *cap)):,.0f} MB", "", "")


def beside(measure: str, own: float, name: str, theirs: float) -> None:
    row(measure, f"{own:.3g} s", f"{name} {theirs:.3g} s", f"{own / theirs:.2f}")


def compounds(size: int) -> list[str]:
    """A word list of two Finnish words joined, with counts that fall by Zipf's law."""
    words, choose = list(word_counts("fin")), random.Random(0).choice
    found: dict[str, None] = {}
    while len(found) < size:
        found[choose(words) + choose(words)] = None
    return [f"{max(1, size // 10 // rank)} {word}\n" for rank, word in enumerate(found, 1)]


def lesson_on_the_page(state: Path, entries: list[str]) -> tuple[float, float]:
    """The median time of a post, and the longest wait for `/healthz` until 5 s after the last."""
    options = [
        "--listen",
        "127.0.0.1:0",
        "--allow-teaching",
        "--keep-alive",
        "--log-format",
        "json",
    ]
    command = [*COMMAND, "learn", "--state", str(state), *options]

    def timed(request: Request | str) -> float:
        start = time.perf_counter()
        with build_opener(ProxyHandler({})).open(request) as answer:
            answer.read()
        return time.perf_counter() - start

    with subprocess.Popen(command, stdin=subprocess.DEVNULL, stderr=subprocess.PIPE) as daemon:
        assert daemon.stderr
        url = next(own["url"] for own in map(json.loads, daemon.stderr) if "url" in own).rstrip("/")
        time.sleep(2)
        with ThreadPoolExecutor(1) as pool:
            waits = pool.submit(
                lambda: [time.sleep(0.02) or timed(f"{url}/healthz") for _ in range(300)]
            )
            posts = []
            for word in (entry.split()[1] for entry in entries):
                body = json.dumps({"word": word, "morphs": [word[:2], word[2:]]}).encode()
                posts.append(
                    timed(Request(f"{url}/api/teach", body, {"Content-Type": "application/json"}))
                )
            slowest = max(waits.result())
        daemon.terminate()
    return median(posts), slowest


def paced_delays(lines: list[bytes], command: Command, env: Environment) -> list[float]:
    """From when each line was due to be sent, so that a stalled daemon cannot hide its backlog."""
    words, pipe, null = list(map(str, command)), subprocess.PIPE, subprocess.DEVNULL
    with subprocess.Popen(words, stdin=pipe, stdout=pipe, stderr=null, env=env) as daemon:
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
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("parts", nargs="*", metavar="PART", help=f"of {', '.join(PARTS)}; by default all")
    add("--release", metavar="COMMAND", help="an earlier morph-learner, to time beside it")
    add("--runs", type=int, default=3, help="of a short command, for the median (default: 3)")
    add("--types", type=int, default=2_000_000, help="in the long word list")
    options = parser.parse_args()
    if unknown := set(options.parts) - set(PARTS):
        parser.error(f"unknown part {unknown.pop()!r}")
    with TemporaryDirectory() as folder:
        bench = Bench(Path(folder), options)
        header("Measure", "morph-learner", "Beside it", "Ratio of times")
        for part in options.parts or PARTS:
            getattr(bench, part)()


if __name__ == "__main__":
    main()
