"""The real process, over a real pipe, port and signals."""

import asyncio
import gzip
import json
import os
import pty
import random
import resource
import signal
import socket
import subprocess
import threading
import time
from contextlib import suppress
from string import ascii_lowercase

import pytest

from learner import load
from learner.configuration import configure
from learner.corpus.batch import Batch
from learner.daemon.intake.sources import Source
from learner.daemon.opening import open_daemon
from learner.daemon.reporting.logs import Logs
from learner.daemon.workers.tables import put_together, run_with_tables
from learner.engine import Learner
from learner.pickling import decode, encode
from learner.state.journal import Journal
from learner.state.recovery import recover
from learner.tasks.jobs import Job
from learner.view.lexicon import Tables


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM, signal.SIGHUP])
def test_a_signal_saves_and_exits_while_the_pipe_is_open_and_silent(
    number, start, grammar_of, tmp_path
):
    daemon = start(
        "--state",
        tmp_path / "s",
        "--emit",
        "text",
        preexec_fn=lambda: signal.signal(signal.SIGHUP, signal.SIG_DFL),
    )
    daemon.write("she walks\n")
    assert daemon.process.stdout.readline() == b"she walks\n"
    assert daemon.stop(number) == 0
    assert daemon.logs()[-1]["signal"] == number.name
    for journal in (tmp_path / "s").glob("journal-*"):
        journal.unlink()
    assert grammar_of(tmp_path / "s")["counts"] == {"she": 1, "walks": 1}


def test_a_signal_keeps_what_was_sent_even_if_nobody_reads_the_output(
    start, corpus, grammar_of, tmp_path
):
    daemon = start("--state", tmp_path / "s", "--emit", "json", "--listen", 0)
    daemon.write(corpus)
    daemon.wait_for_metric("utterances_total", 150)
    daemon.write(corpus)
    assert daemon.stop() == 0
    assert grammar_of(tmp_path / "s")["totals"]["utterances"] == 3000


def test_a_signal_keeps_a_line_that_was_waiting_for_the_rest_of_its_last_word(
    start, grammar_of, tmp_path
):
    daemon = start("--state", tmp_path / "s", "--listen", 0)
    daemon.write("hello\nshe walk-\n")
    daemon.wait_for_metric("utterances_total", 1)
    assert daemon.stop() == 0
    assert grammar_of(tmp_path / "s")["counts"] == {"hello": 1, "she": 1, "walk": 1}


def test_metrics_move_with_the_stream(start, corpus, wait_until, tmp_path):
    daemon = start("--state", tmp_path / "s", "--listen", 0, "--keep-alive")
    assert daemon.wait_for_log("listening")["url"].startswith("http://127.0.0.1:")
    assert daemon.get("/healthz") == "ok\n"
    assert daemon.metrics()["utterances_total"] == 0
    daemon.write(corpus + "x" * 101 + "\n")
    daemon.write(b"caf\xe9\n")
    daemon.process.stdin.close()
    daemon.wait_for_log("the input has ended")
    daemon.wait_for_metric("signatures", 2)
    metrics = daemon.metrics()
    assert metrics["utterances_total"] == metrics["utterance_latency_seconds_count"] == 1501
    assert metrics["tokens_total"] == len(corpus.split())
    assert metrics["words"] == len(set(corpus.split()))
    assert metrics["store_words:long_term"] + metrics["store_words:short_term"] == metrics["words"]
    assert metrics["passed_over_total:long_word"] == metrics["passed_over_total:undecodable"] == 1
    assert metrics["task_duration_seconds_count:rescoring"] > 1
    assert metrics["task_failures_total:rescoring"] == 0
    assert metrics["snapshot_age_seconds"] >= 0
    after = metrics["task_figure:description_length_after:rescoring"]
    wait_until(lambda: daemon.metrics()["description_length"] == after)
    assert daemon.stop() == 0


def test_snapshots_come_periodically_and_trim_the_journal(start, wait_until, tmp_path):
    state = tmp_path / "s"
    daemon = start("--state", state, "--set", "snapshot_seconds=0.01")
    for number in range(2, 6):
        daemon.write("one more line\n")
        wait_until(lambda n=number: any(int(p.stem[9:]) >= n for p in state.glob("*.msgpack")))
    assert daemon.stop() == 0
    assert len(list(state.glob("snapshot-*"))) == 2
    assert len(list(state.glob("journal-*"))) <= 2


def test_the_grammar_is_the_same_from_a_file_a_gzip_pipe_or_dribbled_bytes(
    start, cli, corpus, learned_state, grammar_of, tmp_path
):
    cli("learn", "--state", tmp_path / "gzip", input=gzip.compress(corpus.encode()))
    daemon = start("--state", tmp_path / "dribbled", "--emit", "text")
    for line in corpus.splitlines(keepends=True):
        daemon.write(line[:5])
        daemon.write(line[5:])
        daemon.process.stdout.readline()
    assert daemon.end_input() == 0
    assert grammar_of(tmp_path / "gzip") == grammar_of(learned_state)
    assert grammar_of(tmp_path / "dribbled") == grammar_of(learned_state)


def test_a_named_pipe_is_waited_for_and_read(start, grammar_of, tmp_path):
    os.mkfifo(tmp_path / "fifo")
    daemon = start(tmp_path / "fifo", "--state", tmp_path / "s")
    (tmp_path / "fifo").write_text("hello world")
    assert daemon.end_input() == 0
    assert grammar_of(tmp_path / "s")["counts"] == {"hello": 1, "world": 1}


def test_a_port_in_use_is_an_error_before_any_input_is_consumed(command, corpus_file, tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as taken, corpus_file.open("rb") as text:
        port = str(taken.getsockname()[1])
        arguments = ["learn", "--listen", port, "--state", str(tmp_path / "s")]
        done = subprocess.run([*command, *arguments], stdin=text, capture_output=True, text=True)
        assert os.lseek(text.fileno(), 0, os.SEEK_CUR) == 0
    assert done.returncode == 1
    assert f"{port}: the port is in use" in done.stderr
    assert not (tmp_path / "s").exists()


def test_a_second_writer_is_refused(start, cli, tmp_path):
    daemon = start("--state", tmp_path / "s", "--emit", "text")
    daemon.write("first\n")
    daemon.process.stdout.readline()
    second = cli("learn", "--state", tmp_path / "s", input="second\n", status=1)
    assert f"in use by process {daemon.process.pid}" in second.stderr


@pytest.mark.parametrize("limit", [200, 20_000])
def test_a_full_disk_leaves_the_last_good_state_and_a_clear_error(
    limit, cli, corpus, grammar_of, tmp_path
):
    """The small limit stops the journal; the larger one, only the snapshot."""
    state = tmp_path / "s"
    cli("learn", "--state", state, input=corpus)
    done = cli(
        *("learn", "--state", state, "--emit", "text"),
        input="and then\n" * 100,
        status=1,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (limit, limit)),
    )
    assert f"cannot write to {state}: File too large" in done.stderr.splitlines()[-1]
    assert grammar_of(state)["totals"]["utterances"] >= 1500 + done.stdout.count("\n")
    assert not list(state.glob("*.partial"))
    assert "damaged" not in cli("learn", "--state", state).stderr


def test_an_undecodable_line_is_logged_kept_and_answered_by_an_empty_line(cli, tmp_path):
    done = cli("learn", "--state", tmp_path / "s", "--emit", "text", input=b"a\ncaf\xe9\nb\n")
    assert done.stdout == b"a\n\nb\n"
    assert b"line 2 is not utf-8" in done.stderr
    assert (tmp_path / "s/unreadable.txt").read_bytes() == b"caf\xe9\n"


def test_a_flood_of_bad_input_is_counted_in_full_and_logged_in_part(cli):
    done = cli("learn", "--log-format", "json", input=b"fine\n" + b"caf\xe9\n" * 500)
    logs = [json.loads(line) for line in done.stderr.splitlines()]
    assert len(logs) < 30
    assert logs[-1]["passed_over"] == {"undecodable": 500}


def test_a_terminal_gets_a_progress_line_and_then_a_summary(command, corpus):
    screen, terminal = pty.openpty()
    env = {**os.environ, "TERM": "xterm"}
    with subprocess.Popen(
        [*command, "learn"], stdin=subprocess.PIPE, stderr=terminal, env=env
    ) as p:
        os.close(terminal)
        p.stdin.write(corpus.encode())
        p.stdin.flush()
        shown = b""
        while b"| 1,500 utterances |" not in shown:
            shown += os.read(screen, 4096)
        p.stdin.close()
        with suppress(OSError):
            while more := os.read(screen, 4096):
                shown += more
    os.close(screen)
    assert b"nothing will be kept" in shown
    assert "∅.s" in shown.decode().partition("Learned 1,500 utterances")[2]


def test_the_peter_track_through_a_pipe_gives_signatures_with_s_ing_and_ed(cli, shared, tmp_path):
    text = gzip.decompress((shared / "tracks/peter/input.txt.gz").read_bytes())
    cli("learn", "--state", tmp_path / "s", "--listen", 0, input=text)
    shown = json.loads(cli("show", "--state", tmp_path / "s", "--json").stdout)
    assert shown["tokens"] == 142_155
    assert any({"s", "ing", "ed"} <= set(found["affixes"]) for found in shown["signatures"])


def test_junk_is_forgotten_at_the_cap_and_real_words_keep_their_analyses(start, corpus, tmp_path):
    dice = random.Random(0)
    lines = [
        f"{line} {''.join(dice.choices(ascii_lowercase, k=9))}\n" for line in corpus.split("\n")
    ]
    daemon = start("--state", tmp_path / "s", "--listen", 0, "--set", "max_words=700")
    daemon.write("".join(lines))
    daemon.wait_for_metric("utterances_total", len(lines))
    metrics = daemon.metrics()
    assert metrics["words"] <= 700
    assert metrics["words"] + metrics["forgotten_words_total"] >= len(set("".join(lines).split()))
    assert daemon.stop() == 0
    learner = load(tmp_path / "s")
    for morphs in [("dog", "s"), ("walk", "ing"), ("jump", "ed")]:
        analysis = learner.analyze("".join(morphs))
        assert (analysis.known, analysis.morphs) == (True, morphs)


def round_in_a_worker(stream):
    job = Job("lexicon", ["rescoring"], stream.model.to_state() | {"is_interim": True})
    sent = encode(run_with_tables(job, stream.settings))[1:]
    ((result, _),) = put_together(*decode([memoryview(bytearray(part)) for part in sent]))
    return result


@pytest.mark.parametrize("weights", ["languages-1", "classic-1"])
def test_tables_built_in_a_worker_give_the_analyses_of_those_built_here(corpus, weights):
    here, there = (Learner.of(configure(overrides={"weights": weights})) for _ in range(2))
    for learner in (here, there):
        learner.learn_many(corpus.splitlines()[:200])
    result = round_in_a_worker(there)
    assert result.found["rescoring"].readers
    there.model = there.model.merged(result)
    here.model = here.model.merged(result.without_tables())
    words = ["zorbing", "unkindly", "doggies"]
    assert there.analyze_many(words) == here.analyze_many(words)


def test_a_table_that_cannot_leave_its_worker_does_not_fail_the_round(learned_state, monkeypatch):
    monkeypatch.setattr(Tables, "__getstate__", lambda tables: {"built": threading.Lock()})
    result = round_in_a_worker(load(learned_state))
    assert result.revision
    assert not result.found["rescoring"].readers


def test_the_journal_is_synced_while_the_stream_is_silent(tmp_path, monkeypatch):
    synced = []
    monkeypatch.setattr(Journal, "sync", lambda journal: synced.append(journal.size))

    class Silent(Source):
        name = "silent"

        async def batches(self, report):
            yield Batch(["hello"], [1])
            async with asyncio.timeout(60):
                while not synced:
                    await asyncio.sleep(0.01)

    with open_daemon(tmp_path / "s", lambda stored: configure(), Logs()) as daemon:
        daemon.run([Silent()])
    assert 0 < synced[0] < synced[-1]


def test_a_pipe_that_falls_silent_is_analysed_for_the_readers_of_its_state(
    command, corpus, tmp_path
):
    arguments = [*command, "learn", "--state", tmp_path, "--set", "snapshot_seconds=0.1"]
    with subprocess.Popen(arguments, stdin=subprocess.PIPE, stderr=subprocess.DEVNULL) as daemon:
        daemon.stdin.write(corpus[:20_000].encode())
        daemon.stdin.flush()
        deadline, model = time.monotonic() + 60, None
        while not (model and "walking" in model.store.index and not model.needs_rescoring):
            assert time.monotonic() < deadline
            time.sleep(0.1)
            recovered = recover(tmp_path, print) if any(tmp_path.glob("snapshot-*k")) else None
            model = recovered and recovered.journaled.learner.model
        daemon.kill()
    assert model.store.morphs_of(model.store.index["walking"]) == ("walk", "ing")
