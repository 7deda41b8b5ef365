"""Writes config/default.toml: `learn` on each boundary track, then `tune` on their gold."""

from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.tracks import LANGUAGES, ROOT, gold_file, run, source


def main() -> None:
    with TemporaryDirectory() as folder:
        pairs: list[object] = []
        for track in LANGUAGES:
            run("learn", source(track), "--state", Path(folder, track))
            pairs += ["--state", Path(folder, track), "--gold", gold_file(track)]
        run("tune", *pairs, "--profile", "default", "--output", ROOT / "config" / "default.toml")


if __name__ == "__main__":
    main()
