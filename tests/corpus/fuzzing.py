"""Coverage-guided fuzzing of the readers, with atheris (the `fuzz` extra).

    python -m tests.corpus.fuzzing TARGET FOLDER -max_total_time=600

FOLDER keeps the inputs found, and further arguments go to libFuzzer. An input's first byte chooses
the options. The seeded tests in `test_fuzzing.py` run the same checks.
"""

import sys
from functools import partial
from pathlib import Path

CASES = Path(__file__).with_name("cases")
PART = b"\n--part--\n"


def outcome(data, size, **options):
    """What a reader gives, checked, and whether it then refused the input."""
    from learner.corpus.words import MAX_WORD_LENGTH, normalise
    from learner.errors import InputError
    from tests.corpus.reading import open_reader, pushed

    reader, result = open_reader(**options)
    try:
        result.add(pushed(reader, data, size))
    except InputError as error:
        assert str(error).isprintable() and options.get("name", "input") in str(error)
        return result, True
    assert (result.ends or [0])[-1] == len(result.words)
    assert all(0 < len(w) <= MAX_WORD_LENGTH and normalise(w) == w for w in set(result.words))
    assert all(0 < count < 10**15 for count in result.counts)
    assert all(notice.message.isprintable() for notice in result.notices)
    return result, False


def check_formats(formats, data):
    """Sound batches or one clear line, and the same whatever the chunks."""
    choice, data = data[0] if data else 0, data[1:]
    options = {"live": choice & 1 == 1, "format": formats[(choice >> 4) % len(formats)]}
    if choice & 6 == 6:
        options["tier"] = "speech,p,tx,text"
    whole = outcome(data, None, **options)
    if choice & 8:
        small = outcome(data, 61, **options)
        assert small == whole or small[1] is whole[1] is True


def check_tables(data):
    from learner.corpus.notation import lesson
    from learner.corpus.spelling import Spelling
    from learner.errors import InputError
    from learner.evaluation.gold_lines import find_entries

    if not data or data[0] < 192:
        check_formats(("auto", "auto", "csv", "counts", "unimorph"), data)
        return
    spelling = Spelling(letters="-+'" * (data[0] & 1))
    for entry in find_entries(data[1:].decode(errors="replace").splitlines(), spelling):
        try:
            word, cuts = lesson(entry.word, entry.analysis, spelling)
        except InputError:
            continue
        assert list(cuts) == sorted(set(cuts)) and all(0 < cut < len(word) for cut in cuts)


def check_containers(data):
    """A zip's checksums would stop every change at the door, so its parts are zipped here."""
    from tests.corpus.reading import zipped

    if PART in data:
        parts = (part.partition(b"\n") for part in data[1:].split(PART))
        files = {name.decode("ascii", "ignore").replace("\0", ""): body for name, _, body in parts}
        data = data[:1] + zipped({name: body for name, body in files.items() if name}, 0)
    check_formats(("auto",), data)


TARGETS = {
    "xml": partial(check_formats, ("xml", "xml", "auto")),
    "html": partial(check_formats, ("html", "html", "auto")),
    "textgrid": partial(check_formats, ("textgrid", "textgrid", "auto")),
    "json": partial(check_formats, ("jsonl", "jsonl", "auto")),
    "lines": partial(check_formats, ("toolbox", "srt", "auto")),
    "tables": check_tables,
    "containers": check_containers,
}


def seeds(target):
    import zstandard

    from tests.corpus import samples

    def written(*kinds):
        return [samples.WRITERS[kind](samples.UTTERANCES).encode() for kind in kinds]

    def cases(*names):
        return [(CASES / name).read_bytes() for name in names]

    def unzipped(parts):
        return PART.join(f"{name}\n{body}".encode() for name, body in parts.items())

    sheets = {"Words": samples.table(samples.UTTERANCES), "Notes": [["a note"]]}
    return {
        "xml": lambda: [
            *written("eaf", "flextext", "bible", "tei", "xml", "lift"),
            b'<TEI><text><w><m>a</m> <m>b</m></w>wal-<lb break="no"/>ked <choice><sic>a</sic>'
            b'<corr>b</corr></choice><seg type="translation">c</seg></text></TEI>',
        ],
        "html": lambda: [
            *written("html"),
            b'<html><meta charset="latin1"><nav>a</nav><li>b&eacute;<br/>c<ruby>d<rt>e</ruby>',
        ],
        "textgrid": lambda: written("textgrid", "short textgrid") + cases("speech.TextGrid"),
        "json": lambda: [
            *written("jsonl", "json"),
            *cases("escaped.jsonl"),
            b'{"word": "cats", "count": 3, "tokens": ["a", "b"], "turns": [{"a": "b c"}]}\n',
        ],
        "lines": lambda: [
            *written("toolbox", "srt", "vtt"),
            *cases("toolbox.txt", "film.srt"),
            b"\\id MAT\n\\c 1\n\\p\n\\v 1 In \\w a|b\\w*\\f + \\ft note\\f* c\n",
        ],
        "tables": lambda: [
            *written("cldf", "cldf forms", "unimorph", "leipzig"),
            *cases("morfessor-model.txt", "word-gloss.csv", "hyphen.gold", "comma.gold"),
            b"word,morphs\nwalked,walk + ed\nmoved mov:v ed, move @@d\nun-kind=ly\n",
        ],
        "containers": lambda: [
            unzipped(samples.xlsx_parts(sheets)),
            unzipped(samples.ods_parts(sheets)),
            samples.parquet(samples.UTTERANCES),
            zstandard.compress(written("cldf")[0] * 3) * 2,
        ],
    }[target]()


def main(target, folder, *arguments):
    import importlib
    import pkgutil

    import atheris

    with atheris.instrument_imports(include=["learner"]):
        import learner.corpus

        for module in pkgutil.walk_packages(learner.corpus.__path__, "learner.corpus."):
            importlib.import_module(module.name)
        importlib.import_module("learner.evaluation.gold_lines")
    Path(folder).mkdir(parents=True, exist_ok=True)
    for number, seed in enumerate(seeds(target)):
        for choice in (0, 9, 0x1E, 0x28, 0xC0):
            Path(folder, f"seed-{number}-{choice}").write_bytes(bytes([choice]) + seed)
    defaults = ["-timeout=60", "-max_len=4096", f"-artifact_prefix={folder}-"]
    atheris.Setup([target, folder, *defaults, *arguments], TARGETS[target])
    atheris.Fuzz()


if __name__ == "__main__":
    main(*sys.argv[1:])
