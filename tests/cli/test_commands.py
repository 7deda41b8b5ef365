import json
import shutil
import subprocess
from collections import Counter

import pytest

from learner.cli import COMMANDS, main

ANALYSIS_KEYS = """word morphs known stem family signature transform category confidence
roles root taught prefix_signature morphemes parse gloss other_parses"""


@pytest.fixture
def ask(learned_state, capsys):
    """The output of a command on the learned state, run in this process."""

    def run(*arguments):
        with pytest.raises(SystemExit, match="0"):
            main([*map(str, arguments), "--state", str(learned_state)])
        return capsys.readouterr().out

    return run


def rows(text):
    return [json.loads(line) for line in text.splitlines()]


def test_analyze_gives_a_line_for_each_word_seen_or_unseen(ask):
    seen, unseen = rows(ask("analyze", "Walking", "zorbing"))
    assert list(seen) == ANALYSIS_KEYS.split()
    assert (seen["word"], seen["morphs"], seen["known"]) == ("walking", ["walk", "ing"], True)
    assert ("".join(unseen["morphs"]), unseen["known"]) == ("zorbing", False)


def test_explain_shows_who_proposed_each_hypothesis_and_the_votes(ask):
    winner, *others = rows(ask("analyze", "--explain", "walking"))[0]["hypotheses"]
    assert winner["morphs"] == ["walk", "ing"]
    assert winner["proposed_by"]
    assert winner["votes"]
    assert ["walking"] in [hypothesis["morphs"] for hypothesis in others]


def test_analyze_answers_each_line_before_the_next_is_sent(command, learned_state):
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "encoding": "utf-8"}
    with subprocess.Popen([*command, "analyze", "--state", learned_state], **pipes) as process:
        for word in ("dogs", "café"):
            print(f"\n {word}\r", file=process.stdin, flush=True)
            assert json.loads(process.stdout.readline())["word"] == word


def test_segment_keeps_lines_case_spacing_and_punctuation(cli, learned_state):
    text = "She  Walked.\r\n\na\u2028b\ndogs".encode()
    done = cli("segment", "--state", learned_state, input=text, env={"LC_ALL": "C"})
    assert done.stdout.decode() == "She  Walk@@ ed.\r\n\na\u2028b\ndog@@ s"


def test_segment_takes_a_marker_and_keeps_files_apart(ask, tmp_path):
    (tmp_path / "a").write_text("dogs")
    (tmp_path / "b").write_text("cats\n")
    assert ask("segment", tmp_path / "a", "--marker", "+", tmp_path / "b") == "dog+s\ncat+s\n"


def test_segment_with_stems_puts_each_family_in_place_of_its_word(ask, tmp_path):
    (tmp_path / "a").write_text("Dogs walked, 3 times!\n\n")
    dogs, walked, times = (row["family"] for row in rows(ask("analyze", "dogs", "walked", "times")))
    assert ask("segment", "--stems", tmp_path / "a") == f"{dogs} {walked}, 3 {times}!\n\n"
    assert walked == "walk"


def test_show_gives_totals_and_signatures(ask, corpus):
    shown = json.loads(ask("show", "--json"))
    assert (shown["utterances"], shown["tokens"]) == (1500, len(corpus.split()))
    assert shown["short_term"] + shown["long_term"] == shown["words"] == len(set(corpus.split()))
    assert any("dog" in s["stems"] and s["affixes"] == ["", "s"] for s in shown["signatures"])
    assert "∅.ed.ing.s" in ask("show")


def test_exports_agree_and_put_the_commonest_word_first(ask, corpus):
    expected = sorted(Counter(corpus.split()).items(), key=lambda item: (-item[1], item[0]))
    assert ask("export", "--format", "counts") == "".join(f"{n} {w}\n" for w, n in expected)
    lexicon = json.loads(ask("export", "--format", "json"))["lexicon"]
    assert [(entry["word"], entry["count"]) for entry in lexicon] == expected
    segments = [f"{entry['word']}\t{' '.join(entry['morphs'])}" for entry in lexicon]
    assert ask("export", "--format", "segments").splitlines() == segments


def test_plugins_lists_origin_and_weight(ask):
    listed = [line.split() for line in ask("plugins", "--profile", "paper").splitlines()]
    assert ["voter", "description_length", "1", "morph-learner"] in listed
    assert ["generator", "lattice", "off", "morph-learner"] in listed


def test_emit_gives_one_line_for_each_line_in(cli):
    assert cli("learn", "--emit", "text", input="a b\n\nc").stdout == "a b\n\nc\n"
    emitted = rows(cli("learn", "--emit", "json", input="a b\n\nc").stdout)
    assert [row["utterance"] for row in emitted] == [1, 2, 3]
    assert emitted[0]["words"] == [{"word": "a", "morphs": ["a"]}, {"word": "b", "morphs": ["b"]}]


def test_an_utterance_that_spans_many_merges_is_emitted_as_one_line(cli, corpus):
    (row,) = rows(cli("learn", "--emit", "json", input=corpus.replace("\n", " ")).stdout)
    assert [word["word"] for word in row["words"]] == corpus.split()


def test_a_state_remembers_its_settings_and_takes_new_ones_on_top(cli, tmp_path):
    state = ["--state", tmp_path / "s"]
    cli("learn", *state, "--language", "tr", "--profile", "precise", input="IŞIK\n")
    cli("learn", *state, "--set", "max_words=99", input="IŞIK İstanbul\n")
    exported = json.loads(cli("export", *state, "--format", "json").stdout)
    assert exported["profile"] == "precise"
    assert {e["word"]: e["count"] for e in exported["lexicon"]} == {"ışık": 2, "istanbul": 1}
    assert "change what a word is" in cli("learn", *state, "--language", "en", status=2).stderr


def test_new_settings_apply_to_stored_words_even_with_no_new_input(cli, learned_state, tmp_path):
    state = ["--state", shutil.copytree(learned_state, tmp_path / "s")]
    cli("learn", *state, "--set", "election.intercept=-1000")
    assert "walking\twalking\n" in cli("export", *state, "--format", "segments").stdout


@pytest.mark.parametrize(
    ("line", "status", "message"),
    [
        ("", 2, "name a command: learn"),
        ("lern", 2, "'lern'"),
        ("learn --state s --profile fast", 2, "choose from: default, paper, paper-strict, precise"),
        ("learn --state s --set max_word=5", 2, "unknown setting 'max_word'"),
        ("learn --state s --set max_words=few", 2, "'few' for max_words"),
        ("learn --state s --set voters.nobody.weight=1", 2, "unknown voter 'nobody'"),
        ("learn --state s --config none.toml", 2, "none.toml"),
        ("learn --state s --format pdf", 2, "conllu"),
        ("learn --state s --encoding klingon", 2, "--encoding 'klingon'"),
        ("learn --state s --listen http", 2, "bad --listen"),
        ("learn --state s --listen 70000", 2, "bad --listen"),
        ("learn --state s text missing.txt", 1, "missing.txt"),
        ("learn text --state text", 1, "text is a file"),
        ("show", 2, "--state"),
        ("show --state s", 1, "s holds no grammar"),
        ("export --state s --format pdf", 2, "segments"),
    ],
)
def test_a_mistake_gets_one_line_and_leaves_nothing_behind(
    line, status, message, capsys, tmp_path, monkeypatch
):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "text").write_text("some words\n")
    with pytest.raises(SystemExit) as ended:
        main(line.split())
    (error,) = capsys.readouterr().err.splitlines()
    assert ended.value.code == status
    assert message in error
    assert [path.name for path in tmp_path.iterdir()] == ["text"]


@pytest.mark.parametrize("name", COMMANDS)
def test_every_command_has_help(name, capsys):
    with pytest.raises(SystemExit, match="0"):
        main([name, "--help"])
    assert capsys.readouterr().out.startswith(f"usage: morph-learner {name}")


@pytest.mark.parametrize("line", ["segment", "analyze", "learn --emit json"])
def test_a_reader_that_leaves_early_causes_no_error(line, command, learned_state, corpus, tmp_path):
    state = shutil.copytree(learned_state, tmp_path / "s")
    (tmp_path / "words").write_text("\n".join(corpus.split() * 10))
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with (
        (tmp_path / "words").open() as words,
        subprocess.Popen([*command, *line.split(), "--state", state], stdin=words, **pipes) as p,
    ):
        assert p.stdout.readline()
        p.stdout.close()
        assert b"rror" not in p.stderr.read()
    assert p.returncode == 0
