"""`teach`, `ask` and `learn --annotations`."""

import os
import pty
import re
import shutil
import subprocess

import pytest

from learner import load

LESSONS = "window\twin dow\nzorbing\tzorb ing\nwalked\twalked\n"


@pytest.fixture
def state(learned_state, tmp_path):
    return shutil.copytree(learned_state, tmp_path / "s")


def test_lessons_hold_add_no_tokens_are_listed_and_can_be_forgotten(state, cli, grammar_of):
    def segments():
        return cli("export", "--state", state, "--format", "segments").stdout

    counts, before = grammar_of(state)["counts"], segments()
    assert "Taught 3 words" in cli("teach", "--state", state, input=LESSONS).stderr
    assert "window\twin dow\n" in segments()
    assert load(state).segment("Zorbing, walked") == "Zorb@@ ing, walked"
    assert grammar_of(state)["counts"] == counts
    assert cli("teach", "--state", state, "--list").stdout == LESSONS

    done = cli("teach", "--state", state, "--forget", "Window", "zorbing", "walked", "dogs")
    assert "nothing was taught for 'dogs'" in done.stderr
    assert segments() == before
    assert "nothing was" in cli("teach", "--state", state, "--forget", "window", status=1).stderr


def test_a_bad_line_teaches_nothing_and_a_misspelled_lesson_is_named(state, cli, tmp_path):
    (tmp_path / "good").write_text(LESSONS)
    (tmp_path / "bad").write_bytes(b"dogs\tdog s\ncaf\xe9s\tcaf\xe9 s\n")
    arguments = ["teach", "--state", state, "--encoding", "utf-8"]
    assert "line 2" in cli(*arguments, tmp_path / "good", tmp_path / "bad", status=1).stderr
    assert "'cats'" in cli(*arguments, input="dogs\tdog s\ncats\tbird s\n").stderr
    assert cli(*arguments, "--list").stdout == "dogs\tdog s\ncats\tbird-s\n"


def test_a_mistyped_folder_is_not_made(cli, tmp_path):
    assert "nothing to teach" in cli("teach", "--state", tmp_path / "s", status=1).stderr
    assert not (tmp_path / "s").exists()


def test_what_ask_prints_can_be_taught_and_is_not_asked_again(state, cli, tmp_path):
    asked = cli("ask", "-n", 5, "--state", state).stdout
    assert len(asked.splitlines()) == 5
    cli("teach", "--state", state, input=asked)
    assert cli("teach", "--state", state, "--list").stdout == asked
    taught = re.findall("(.*)\t", asked)
    (tmp_path / "list").write_text(f"{taught[0]}\n12\tZorbing\nblicks\tblick s\n")
    done = cli("ask", "--state", state, "--among", tmp_path / "list")
    assert sorted(re.findall("(.*)\t", done.stdout)) == ["blicks", "zorbing"]
    assert "only 2 of 20" in done.stderr


def test_annotations_are_taught_before_the_text_and_outlast_max_words(cli, corpus, tmp_path):
    state, lessons = tmp_path / "s", tmp_path / "lessons"
    arguments = ["learn", "--state", state, "--annotations", lessons, "--set", "max_words=100"]
    assert "lessons" in cli(*arguments, status=1).stderr
    assert not state.exists()
    lessons.write_text("zorbing zor bing\nwindow win dow\n")
    text = "zorbing\n" + "".join(corpus.splitlines(keepends=True)[:200])
    assert cli(*arguments, "--emit", "text", input=text).stdout.startswith("zor@@ bing\n")
    assert load(state).segment("zorbing window") == "zor@@ bing win@@ dow"


def test_a_profile_that_cannot_carry_a_lesson_over_says_so(cli, tmp_path):
    cli("learn", "--state", tmp_path, "--profile", "paper", input="she walks\n")
    assert "own word alone" in cli("teach", "--state", tmp_path, input="walks\twa lks\n").stderr
    assert load(tmp_path).analyze("walks").morphs == ("wa", "lks")


def test_a_terminal_is_asked_one_word_at_a_time_and_each_answer_is_kept(state, command, cli):
    keyboard, terminal = pty.openpty()

    def answer(text):
        """Types this, and gives the next question with all that came before it."""
        os.write(keyboard, text.encode())
        shown = b""
        while not shown.endswith(b"]: "):
            shown += os.read(keyboard, 4096)
        return *re.search(r"(\w+) \[([\w ]+)\]: $", shown.decode()).groups(), shown.decode()

    arguments, env = [*command, "teach", "--state", state], os.environ | {"TERM": "dumb"}
    with subprocess.Popen(arguments, stdin=terminal, stdout=terminal, env=env) as process:
        os.close(terminal)
        try:
            accepted, guess, _ = answer("")
            skipped, *_ = answer("\n")
            undone, *_ = answer("?\n")
            assert answer("\n")[0] not in (accepted, skipped, undone)
            assert answer("<\n")[0] == undone
            assert "hardly resembles" in answer("qq-q\n")[2]
            assert answer("<\n")[0] == undone
            answer(f"{undone[0]}-{undone[1:]}\n")
        finally:
            process.kill()
    os.close(keyboard)
    listed = cli("teach", "--state", state, "--list").stdout
    assert listed == f"{accepted}\t{guess}\n{undone}\t{undone[0]} {undone[1:]}\n"
