"""Which files are learned, skipped or continued. The daemon runs in this process."""

import bz2
import gzip
import io
import lzma
import time
import zipfile
from collections import Counter

import pytest
import zstandard

from learner.configuration import configure
from learner.corpus.batch import Batch
from learner.corpus.options import ReadOptions
from learner.daemon import checkpointer
from learner.daemon.intake.sources import Source, source_for
from learner.daemon.opening import open_daemon
from learner.daemon.reporting.logs import Logs
from learner.errors import InputError
from learner.events import Learned, Merged
from learner.state.journal import read_records
from tests.corpus.samples import xlsx_parts

LINES = "".join(f"line {'abcdefg'[n % 7]} of {'hijkl'[n % 5]}\n" for n in range(200))
STRUCTURE = ("semantics", "collapse", "categories", "families")
QUICK = configure(overrides={f"{task}.enabled": False for task in STRUCTURE})


@pytest.fixture
def learn(tmp_path, capsys):
    """Learns into one state, and gives its counts and what was logged."""

    def run(*sources, options=None, observer=None, **flags):
        with open_daemon(tmp_path / "s", lambda stored: stored or QUICK, Logs()) as daemon:
            daemon.driver.observers += [observer] if observer else []
            reading = options or ReadOptions()
            daemon.run(
                [s if isinstance(s, Source) else source_for(s, reading) for s in sources], **flags
            )
        store = daemon.learner.model.store
        return {word: store.frequency(word) for word in store.words}, capsys.readouterr().err

    return run


@pytest.fixture
def text(tmp_path):
    (tmp_path / "a.txt").write_text(LINES)
    return tmp_path / "a.txt"


def test_a_learned_file_is_skipped_under_any_name_unless_again(learn, text):
    learn(text)
    counts, logs = learn(text.rename(text.with_name("b.txt")))
    assert counts == Counter(LINES.split())
    assert "b.txt is already learned as" in logs
    assert learn(text.with_name("b.txt"), again=True)[0] == Counter(LINES.split() * 2)
    assert learn(text.with_name("b.txt"), again=True)[0] == Counter(LINES.split() * 3)


def test_a_file_is_known_by_its_words_when_its_bytes_have_changed(learn, text):
    learn(text)
    text.write_bytes(gzip.compress(LINES.replace("\n", "\r\n").encode("utf-16")))
    counts, logs = learn(text)
    assert counts == Counter(LINES.split())
    assert "already learned" in logs


@pytest.mark.parametrize("name", ["a.txt", "renamed.txt"])
@pytest.mark.parametrize("before", [LINES, LINES + "\n\n", LINES + "no line end"])
def test_only_the_new_part_of_a_grown_file_is_learned(name, before, learn, text):
    text.write_text(before)
    learn(text)
    text.with_name(name).write_text(before + " and\nsome more\n")
    counts, logs = learn(text.with_name(name))
    assert counts == Counter(f"{before} and some more".split())
    assert "has grown" in logs


@pytest.mark.parametrize("start", ["", LINES], ids=["short", "long"])
@pytest.mark.parametrize(
    ("before", "more", "words"),
    [
        ("a dog wal", "ked\n", "a dog walked"),
        ("walk a dog walk", "ing", "walk a dog walking"),
        ("we don'", "t go\nhome\n", "we don't go home"),
        ("the cafe", "\u0301 shut\n", "the café shut"),
        ("a dog", " barks\n", "a dog barks"),
    ],
)
def test_a_word_that_the_end_of_a_file_cut_short_is_taken_back(
    start, before, more, words, learn, text, grammar_of, tmp_path
):
    text.write_text(start + before)
    learn(text)
    text.write_text(start + before + more)
    assert learn(text)[0] == learn(text)[0] == Counter((start + words).split())
    grown = grammar_of(tmp_path / "s")
    assert grown["totals"]["utterances"] == len(text.read_text().splitlines())
    assert grown["totals"]["tokens"] == len((start + words).split())


def test_a_log_that_is_learned_at_any_byte_and_packed_at_last_is_counted_once(learn, text):
    whole = "walking dogs bark at walkers\n" * 6
    for size in [*range(3, 130, 11), 138]:
        text.write_text(whole[:size])
        learn(text)
    text.unlink()
    (packed := text.with_suffix(".1.gz")).write_bytes(gzip.compress(whole.encode()))
    assert learn(packed)[0] == Counter(whole.split())


def test_a_count_that_was_cut_short_is_taken_back(learn, text):
    text.write_text("cat\t3\nbird\t9\ndog\t1")
    learn(text)
    text.write_text("cat\t3\nbird\t9\ndog\t12\n")
    assert learn(text)[0] == {"cat": 3, "bird": 9, "dog": 12}


def zipped(*members):
    with zipfile.ZipFile(data := io.BytesIO(), "w") as archive:
        for number, member in enumerate(members):
            archive.writestr(f"{number}.txt", member)
    return data.getvalue()


@pytest.mark.parametrize("plain", [b"she walks\n", LINES.encode()], ids=["short", "long"])
def test_a_text_is_known_in_any_wrapping(plain, learn, tmp_path):
    wrappings = [gzip.compress, bytes, bz2.compress, lzma.compress, zstandard.compress, zipped]
    wrappings += [lambda data: data.decode().replace("\n", "\r\n").encode("utf-16")]
    for number, wrap in enumerate(wrappings):
        (path := tmp_path / f"copy-{number}").write_bytes(wrap(plain))
        counts, logs = learn(path)
        assert counts == Counter(plain.decode().split())
        assert ("already learned" in logs) == (number > 0)


def test_the_files_of_an_archive_are_known_one_by_one(learn, tmp_path):
    one, two, three = (LINES.replace("line", word) for word in ("one", "two", "three"))
    (tmp_path / "a.zip").write_bytes(zipped(one, two))
    (tmp_path / "two.txt").write_text(two)
    (tmp_path / "b.zip").write_bytes(zipped(three, two + "more\n", "", one))
    counts, _ = learn(*(tmp_path / name for name in ("a.zip", "two.txt", "b.zip", "a.zip")))
    assert counts == Counter(f"{one} {two} {three} more".split())


def test_a_spreadsheet_that_gets_more_rows_is_learned_from_there(learn, tmp_path):
    rows = [["text"], *([line] for line in LINES.splitlines())]
    for size in (50, 50, 201):
        with zipfile.ZipFile(book := tmp_path / "a.xlsx", "w") as archive:
            for name, part in xlsx_parts({"Texts": rows[:size]}).items():
                archive.writestr(name, part)
        counts, _ = learn(book, options=ReadOptions(column="text"))
    assert counts == Counter(LINES.split())


def test_files_with_one_preface_are_each_learned_once(learn, tmp_path):
    texts = [f"{LINES}{'x' * number}y\n" for number in range(70)]
    for number, each in enumerate(texts):
        (tmp_path / f"{number}.txt").write_text(each)
    (tmp_path / "copy.gz").write_bytes(gzip.compress(texts[0].encode()))
    counts, _ = learn(*(tmp_path / f"{number}.txt" for number in range(70)), tmp_path / "copy.gz")
    assert counts == Counter("".join(texts).split())


@pytest.mark.parametrize("pack", [bytes, zipped])
@pytest.mark.parametrize("share", [0.01, 0.5, 0.97])
def test_words_lost_with_a_part_of_the_journal_are_named_and_learned_again(
    share, pack, learn, text, tmp_path
):
    whole = "".join(LINES.replace("line", "x" * n) for n in range(1, 30))
    text.write_bytes(pack(whole.encode()))
    learn(text)
    max(tmp_path.glob("s/snapshot-*")).unlink()
    (journal,) = tmp_path.glob("s/journal-*")
    data = bytearray(journal.read_bytes())
    assert len(list(read_records(data, None))) > 4
    data[int(len(data) * share)] ^= 1
    journal.write_bytes(data)
    counts, logs = learn()
    lost = len(whole.split()) - sum(counts.values())
    assert 0 < lost < 0.7 * len(whole.split())
    assert f"{lost:,} words of" in logs or "the end of" in logs
    assert text.name in logs
    assert learn(text)[0] == learn(text)[0] == Counter(whole.split())


def test_a_changed_file_is_learned_anew_with_a_warning(learn, text):
    learn(text)
    text.write_text(LINES.replace("of", "to"))
    counts, logs = learn(text)
    assert (counts["of"], counts["to"], counts["line"]) == (200, 200, 400)
    assert "has changed" in logs


def test_a_word_list_with_other_counts_is_another_file(learn, text):
    text.write_text("3 cat\n4 dog\n")
    learn(text)
    text.write_text("5 cat\n4 dog\n")
    assert learn(text)[0] == {"cat": 8, "dog": 8}


def test_another_column_of_a_learned_table_is_learned(learn, tmp_path):
    table = tmp_path / "table.csv"
    table.write_text("left,right\nup,down\n")
    learn(table, options=ReadOptions(column="left"))
    assert learn(table, options=ReadOptions(column="right"))[0] == {"up": 1, "down": 1}


def test_a_file_mended_where_it_failed_goes_on_from_there(learn, text):
    text.write_bytes(LINES.encode() * 40 + b"caf\xe9\n")
    with pytest.raises(InputError, match="line 8001"):
        learn(text)
    text.write_text(LINES * 40 + "café\n", "utf-8")
    counts, logs = learn(text)
    assert counts == Counter([*LINES.split() * 40, "café"])
    assert "learned in part" in logs


class Script(Source):
    name = place = "script"

    def __init__(self, utterances):
        self._utterances = utterances

    async def batches(self, report):
        yield Batch.of(utterance.split() for utterance in self._utterances)


def test_any_source_is_paced_observed_and_resumed(learn):
    events, lines = [], LINES.splitlines()
    started = time.monotonic()
    learn(Script(lines[:20]), rate=100, observer=events.append)
    assert time.monotonic() - started >= 0.19
    heard = [word for event in events if isinstance(event, Learned) for word in event.batch.words]
    assert heard == " ".join(lines[:20]).split()
    assert isinstance(events[-1], Merged)
    assert learn(Script(lines))[0] == Counter(LINES.split())


def test_the_journal_is_capped_by_snapshots(learn, text, tmp_path, monkeypatch):
    monkeypatch.setattr(checkpointer, "MAX_JOURNAL_BYTES", 50_000)
    text.write_text(LINES * 400)
    learn(text)
    assert sum(path.stat().st_size for path in tmp_path.glob("s/journal-*")) < 300_000
