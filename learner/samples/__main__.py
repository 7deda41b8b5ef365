import argparse
from pathlib import Path

from learner.samples import field_texts, transcripts


def main() -> None:
    parser = argparse.ArgumentParser(
        prog="python -m learner.samples",
        description="Write the made-up corpora that the tutorials use into a folder.",
    )
    parser.add_argument("folder", type=Path, help="where to write them; it must be new or empty")
    folder = parser.parse_args().folder
    files = field_texts.files() | transcripts.files()
    try:
        if folder.exists() and any(folder.iterdir()):
            parser.error(f"{folder} is not empty; name a new folder")
        for name, text in files.items():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            (folder / name).write_text(text, "utf-8", newline="\n")
    except OSError as error:
        parser.error(f"{error.filename}: {error.strerror}")
    print(f"Wrote {len(files)} made-up files into {folder}.")


if __name__ == "__main__":
    main()
