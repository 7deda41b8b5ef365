"""How soon an approved word shows in the workbench, in a short text and in one of 5,000 sentences.

It needs Chromium and Playwright. The text is Tsez, of which the first 200 sentences are glossed.
"""

import gzip
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from statistics import median

from playwright.sync_api import sync_playwright

from benchmarks.tracks import DATA

GLOSSED, WORDS = 200, 40

# From the key press to the frames that show the word approved, and that say it is stored.
_WATCH = """() => {
    const frame = () => new Promise((drawn) => requestAnimationFrame(() => setTimeout(drawn)));
    const outcome = document.querySelector("#outcome");
    const time = async ({ timeStamp, target }) => {
        const until = async (test) => {
            do await frame(); while (!test());
            return performance.now() - timeStamp;
        };
        const shown = await until(() => !target.isConnected || !target.matches(".guess"));
        return [shown, await until(() => outcome.textContent.startsWith("Stored"))];
    };
    window.times = new Promise((resolve) => {
        addEventListener("keydown", (event) => resolve(time(event)), { once: true, capture: true });
    });
}"""


def text_of(size: int) -> str:
    blocks = (
        gzip.decompress((DATA / "glossed/ddo/train.txt.gz").read_bytes()).decode().split("\n\n")
    )
    bare = [re.sub(r"(?m)^\\[mg] .*\n", "", block) for block in blocks[GLOSSED:]]
    return "\n\n".join([*blocks[:GLOSSED], *bare, *bare][:size])


def measure(size: int, folder: Path, browser) -> list[list[float]]:
    (path := folder / f"{size}.txt").write_text(text_of(size), "utf-8")
    command = [sys.executable, Path(__file__).parents[1] / "run.py", "serve", path, "--port=0"]
    with subprocess.Popen(
        [*command, "--state", folder / str(size)], stdout=subprocess.PIPE, text=True
    ) as daemon:
        try:
            page, times = browser.new_page(), []
            page.goto(daemon.stdout.readline())
            for _ in range(WORDS):
                page.wait_for_selector(".guess:focus")
                page.wait_for_timeout(1000)
                page.evaluate(_WATCH)
                page.keyboard.press("Enter")
                times.append(page.evaluate("window.times"))
            page.close()
            return times
        finally:
            daemon.terminate()


def main() -> None:
    print("| Sentences | Shown, median ms | slowest | Stored, median ms | slowest |")
    print("|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        browser = playwright.chromium.launch(
            executable_path=shutil.which("chromium-headless-shell") or shutil.which("chromium"),
            args=["--disable-gpu", "--disable-quic"],
        )
        for size in (500, 5000):
            columns = zip(*measure(size, Path(folder), browser), strict=True)
            figures = " | ".join(f"{median(own):.0f} | {max(own):.0f}" for own in columns)
            print(f"| {size:,} | {figures} |", flush=True)


if __name__ == "__main__":
    main()
