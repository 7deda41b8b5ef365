"""Which files are learned, skipped or continued. The daemon runs in this process."""

import gzip
import time
from collections import Counter

import pytest

from learner.configuration import configure
from learner.corpus.batch import Batch
from learner.corpus.options import ReadOptions
from learner.daemon import keeper
from learner.daemon.intake.sources import Source, source_for
from learner.daemon.opening import open_daemon
from learner.daemon.reporting.logs import Logs
from learner.errors import InputError
from learner.stream import Learned, Merged

LINES = "".join(f"line {'abcdefg'[n % 7]} of {'hijkl'[n % 5]}\n" for n in range(200))


@pytest.fixture
def learn(tmp_path, capsys):
    """Learns into one state, and gives its counts and what was logged."""

    def run(*sources, options=None, observer=None, **flags):
        with open_daemon(tmp_path / "s", lambda stored: stored or configure(), Logs()) as daemon:
            daemon.observers += [observer] if observer else []
            reading = options or ReadOptions()
            daemon.run(
                [s if isinstance(s, Source) else source_for(s, reading) for s in sources], **flags
            )
        store = daemon.stream.grammar.store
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
    monkeypatch.setattr(keeper, "MAX_JOURNAL_BYTES", 50_000)
    text.write_text(LINES * 400)
    learn(text)
    assert sum(path.stat().st_size for path in tmp_path.glob("s/journal-*")) < 300_000
