"""The real process is killed at seeded points, and compared with an unbroken run."""

import random
import signal
import subprocess
import sys
from collections import Counter
from pathlib import Path

import pytest

from learner import load
from learner.store.words import MAX_COUNT

CRASHING = [sys.executable, str(Path(__file__).with_name("crashing.py"))]
OFTEN = ["--set", "snapshot_seconds=0.02"]
# Each run is killed early, so that input is left for the next.
PASSES = {"journal": 1, "sync": 3, "rename": 1, "trim": 2, "count": 9, "task": 2, "merge": 2}


@pytest.fixture(scope="module")
def files(wide_corpus, corpus_file, tmp_path_factory):
    path = tmp_path_factory.mktemp("files") / "wide.txt"
    path.write_text(wide_corpus)
    return [corpus_file, path]


def test_the_same_command_ends_with_the_grammar_of_an_unbroken_run(
    files, cli, grammar_of, tmp_path
):
    # Low caps, so that words are forgotten and the tape wraps.
    settings = ["--set", "max_words=1250", "--set", "tape_tokens=3000"]
    cli("learn", *files, "--state", tmp_path / "unbroken", *settings, env={"PYTHONHASHSEED": "1"})
    arguments = ["learn", *map(str, files), "--state", str(tmp_path / "s"), *settings, *OFTEN]
    dice = random.Random(1)
    points = [(point, dice.randint(1, most)) for point, most in PASSES.items()]
    dice.shuffle(points)
    places = set()
    for point, nth in [*points, ("last_round", 1)]:
        done = subprocess.run([*CRASHING, point, str(nth), *arguments], capture_output=True)
        assert done.returncode == -signal.SIGKILL, (point, nth, done.stderr)
        places.add(done.stderr.split()[-1].decode())
    assert len(places) > 4
    cli(*arguments, env={"PYTHONHASHSEED": "2"})
    assert grammar_of(tmp_path / "s") == grammar_of(tmp_path / "unbroken")


def test_files_that_nobody_watches_get_one_round_and_a_killed_run_answers_as_well(
    files, cli, grammar_of, tmp_path
):
    cli("learn", *files, "--state", tmp_path / "watched", "--emit", "text")
    arguments = ["learn", *map(str, files), "--state", str(tmp_path / "s")]
    done = subprocess.run([*CRASHING, "task", "2", *arguments], capture_output=True)
    assert done.stderr.endswith(b"killed at last_round\n")
    assert grammar_of(tmp_path / "s") == grammar_of(tmp_path / "watched")


def test_large_counts_go_through_the_journal_and_snapshots(start, cli, grammar_of, tmp_path):
    daemon = start("--state", tmp_path / "s", "--listen", 0, "--format", "counts")
    daemon.write("999999999999999 walk\n" * 20_000)
    daemon.wait_for_metric("tokens_total", 9e18)
    assert daemon.end_input() == 0
    saved = grammar_of(tmp_path / "s")
    assert saved["counts"] == {"walk": MAX_COUNT}
    max(tmp_path.glob("s/snapshot-*")).unlink()
    assert grammar_of(tmp_path / "s") == saved


def test_every_utterance_emitted_from_a_pipe_is_recovered_once(corpus, grammar_of, cli, tmp_path):
    lines, state = corpus.splitlines(keepends=True), tmp_path / "s"
    arguments = ["learn", "--state", str(state), "--emit", "text", *OFTEN]
    dice, kept = random.Random(3), 0
    for point, most in [("count", 9), ("journal", 9), ("task", 2), ("rename", 3)]:
        done = subprocess.run(
            [*CRASHING, point, str(dice.randint(2, most)), *arguments],
            input="".join(lines[kept : kept + 300]).encode(),
            capture_output=True,
        )
        assert done.returncode == -signal.SIGKILL, (point, done.stderr)
        model = grammar_of(state)
        assert model["totals"]["utterances"] >= kept + done.stdout.count(b"\n")
        kept = model["totals"]["utterances"]
        assert model["counts"] == Counter("".join(lines[:kept]).split())
    cli(*arguments, input="".join(lines[kept:]))
    cli("learn", "--state", tmp_path / "unbroken", input=corpus)
    assert grammar_of(state) == grammar_of(tmp_path / "unbroken")


def test_readers_see_what_was_counted_while_it_runs_and_after_a_kill_and_write_nothing(
    start, cli, corpus, tmp_path
):
    state = tmp_path / "s"
    daemon = start("--state", state, "--listen", 0)
    daemon.write(corpus)
    daemon.wait_for_metric("utterances_total", 1500)
    running = cli("export", "--state", state, "--format", "counts").stdout
    daemon.stop(signal.SIGKILL)
    before = {path: path.read_bytes() for path in state.iterdir()}
    assert cli("export", "--state", state, "--format", "counts").stdout == running
    assert sum(int(line.split()[0]) for line in running.splitlines()) == len(corpus.split())
    assert load(state).analyze("walking").known
    assert {path: path.read_bytes() for path in state.iterdir()} == before


def test_a_reader_never_trips_over_a_daemon_that_is_replacing_snapshots(
    start, corpus, grammar_of, tmp_path
):
    daemon = start("--state", tmp_path / "s", "--emit", "text", "--set", "snapshot_seconds=0.001")
    for number, line in enumerate(corpus.splitlines(keepends=True)[:60], 1):
        daemon.write(line)
        daemon.process.stdout.readline()
        assert grammar_of(tmp_path / "s")["totals"]["utterances"] == number


def test_an_interrupted_again_is_resumed_and_not_started_over(
    cli, corpus, corpus_file, grammar_of, tmp_path
):
    arguments = ["learn", str(corpus_file), "--state", str(tmp_path / "s"), "--again"]
    cli(*arguments)
    done = subprocess.run([*CRASHING, "last_round", "1", *arguments], capture_output=True)
    assert done.returncode == -signal.SIGKILL
    cli(*arguments)
    assert grammar_of(tmp_path / "s")["totals"]["tokens"] == 2 * len(corpus.split())
