"""The readers as a user meets them: through the real command and a real pipe."""

import gzip
import json

import pytest

from tests.corpus.reading import zipped


def learn(cli, data, *options):
    """The words of each line that `--emit` gives, and the warnings about the input."""
    data = data.encode() if isinstance(data, str) else data
    done = cli("learn", "--emit", "json", "--log-format", "json", *options, input=data)
    lines = [[w["word"] for w in json.loads(line)["words"]] for line in done.stdout.splitlines()]
    logs = map(json.loads, done.stderr.splitlines())
    return lines, [log["reason"] for log in logs if "reason" in log]


@pytest.mark.parametrize(
    ("data", "lines"),
    [
        ("hello world", [["hello", "world"]]),
        ("a b\n\nc\n", [["a", "b"], [], ["c"]]),
        ("क्या आपके\nශ්\u200dරී\n", [["क्या", "आपके"], ["ශ්\u200dරී"]]),
        ("*MOT:\t<I want> [/-] go .\n", [["go"]]),
        ("*MOT:\tthe cup [/] the cup [/] the cup xxx .\n", [["the", "the", "the", "cup"]]),
        ("*MOT:\tone big dog .\n%mor:\tnum|one n|dog .\n", [["one", "big", "dog"]]),
        (gzip.compress("café\r\n".encode("utf-16"), mtime=0), [["café"]]),
        (zipped({"b": "two", "a": "one"}), [["one"], ["two"]]),
    ],
    ids=range(8),
)
def test_standard_input_gives_these_lines(cli, data, lines):
    assert learn(cli, data) == (lines, [])


def test_turkish_rules_apply_under_the_language_option(cli):
    assert learn(cli, "IŞIK İstanbul", "--language", "tr")[0] == [["ışık", "istanbul"]]


def test_two_spellings_are_one_word_counted_twice(cli, tmp_path):
    cli("learn", "--state", tmp_path / "s", input="don’t don't\ncaf\u00e9 cafe\u0301\n")
    counts = cli("export", "--state", tmp_path / "s", "--format", "counts").stdout
    assert sorted(counts.splitlines()) == ["2 café", "2 don't"]


def test_a_huge_token_costs_one_warning_and_no_neighbour(cli):
    words = ["before", "a" * 70_000, "after"]
    assert learn(cli, " ".join(words)) == ([words], ["long_word"])


def test_an_undecodable_line_is_kept_in_the_state_folder(cli, tmp_path):
    found = learn(cli, b"one\nbad \xff line\ntwo\n", "--state", tmp_path / "s")
    assert found == ([["one"], [], ["two"]], ["undecodable"])
    assert any(b"bad \xff line" in path.read_bytes() for path in (tmp_path / "s").iterdir())


def test_a_missing_file_is_reported_before_learning_starts(cli, corpus_file, tmp_path):
    done = cli("learn", corpus_file, tmp_path / "lost.txt", "--emit", "text", status=1)
    assert done.stdout == ""
    assert "lost.txt" in done.stderr


@pytest.mark.parametrize("text", ["a b\n\nc\n", "a\u2028b\n", "Cafe\u0301, don’t\r\nWalked"])
def test_segment_gives_back_the_lines_and_the_spelling_it_was_given(cli, learned_state, text):
    output = cli("segment", "--state", learned_state, input=text.encode()).stdout
    assert output.decode().replace("@@ ", "") == text
