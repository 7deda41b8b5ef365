"""Each reader's CPU time and peak memory on some input, and on ten times as much."""

import json
import random
import subprocess
import sys
import tempfile
from pathlib import Path

import zstandard

from tests.corpus.samples import WRITERS

UTTERANCES = 20_000

# Run in a process of its own, for its peak memory. The first file pays for the imports.
_READ = """
import json, sys, time
from pathlib import Path
from learner.corpus.reader import ReadOptions, read_batches
for path in sys.argv[1:]:
    start = time.process_time()
    words = sum(len(batch.words) for batch in read_batches(path, ReadOptions(), lambda _: None))
peak = Path("/proc/self/status").read_text().partition("VmHWM:")[2].split()[0]
print(json.dumps([time.process_time() - start, int(peak) / 1e3, words]))
"""


def utterances(count: int, length: int) -> list[str]:
    choose = random.Random(0)
    words = ["".join(choose.choices("aeiouktmnswlŋ", k=choose.randint(2, 9))) for _ in range(5000)]
    return [" ".join(choose.choices(words, k=length)) for _ in range(count)]


def main() -> None:
    writers = {
        "text": lambda texts: "\n".join(texts),
        "zstd": lambda texts: zstandard.compress("\n".join(texts).encode()),
        "morfessor": lambda texts: "".join(f"7 {text[0]} + {text[1:]}\n" for text in texts),
        **WRITERS,
    }
    print("| Format | Words a second | Time, ten times the input | Peak MB | then |")
    print("|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        for kind, write in writers.items():
            length = 1 if kind in ("leipzig", "morfessor", "unimorph", "flextext") else 6
            paths, results = [Path(folder, name) for name in ("warm", "input")], []
            for count in (UTTERANCES, 10 * UTTERANCES):
                for path, size in zip(paths, (500, count), strict=True):
                    data = write(utterances(size, length))
                    path.write_bytes(data if isinstance(data, bytes) else data.encode())
                output = subprocess.check_output([sys.executable, "-c", _READ, *paths])
                results.append(json.loads(output))
                if results[-1][2] != count * length:
                    sys.exit(f"{kind}: {results[-1][2]} words were read of {count * length}")
            (small, before, _), (large, after, words) = results
            print(
                f"| {kind} | {words / large:,.0f} | {large / small:.1f} | {before:.0f} "
                f"| {after:.0f} |",
                flush=True,
            )


if __name__ == "__main__":
    main()
