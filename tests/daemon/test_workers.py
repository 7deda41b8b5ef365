import asyncio
import os
import signal
import time
from itertools import cycle, islice
from select import select

import psutil
import pytest

from learner import Learner, load
from learner.corpus.batch import Batch
from learner.daemon.workers.pool import Pool
from learner.events import Due
from learner.state.journal import Record
from learner.state.journaled import JournaledState


@pytest.fixture
def stuck(start, odd_voter, corpus, wait_until, tmp_path):
    """A daemon, and the worker that it is waiting for, which is in a job that does not end."""
    env, options = odd_voter
    daemon = start("--state", tmp_path / "s", "--listen", 0, *options, env=env, process_group=0)
    daemon.write("linger\n")
    # Until a worker has started, small jobs are run without one.
    for number in range(100_000):
        if busy := next(tmp_path.glob("busy-*"), None):
            return daemon, psutil.Process(int(busy.name[5:]))
        daemon.write(" ".join(corpus.split()[:200]) + f" {'abcdefgh'[number % 8] * 3}\n")
        time.sleep(0.02)
    raise AssertionError("no job went to a worker")


def test_ctrl_c_in_a_task_exits_and_leaves_no_worker(stuck, is_alive, tmp_path):
    daemon, _ = stuck
    workers = daemon.workers()
    os.killpg(daemon.process.pid, signal.SIGINT)
    assert daemon.process.wait(30) == 0
    assert not any(map(is_alive, workers))
    assert daemon.logs()[-1]["event"] == "summary"


def test_a_signal_in_the_last_round_exits(stuck):
    daemon, _ = stuck
    daemon.process.stdin.close()
    assert daemon.stop() == 0


def test_a_signal_in_the_round_of_unwatched_files_exits_and_loses_nothing(
    start, odd_voter, grammar_of, wait_until, tmp_path
):
    (env, options), text = odd_voter, tmp_path / "text"
    text.write_text("we linger here\n")
    daemon = start(text, "--state", tmp_path / "s", *options, env=env)
    wait_until(lambda: list(tmp_path.glob("busy-*")))
    assert daemon.workers() == []
    assert daemon.stop() == 0
    with pytest.warns(UserWarning, match="unknown voter 'odd'"):
        assert grammar_of(tmp_path / "s")["counts"] == {"we": 1, "linger": 1, "here": 1}


def test_no_worker_outlives_a_killed_daemon(stuck, is_alive, wait_until):
    daemon, busy = stuck
    workers = daemon.workers()
    assert busy in workers
    daemon.stop(signal.SIGKILL)
    wait_until(lambda: not any(map(is_alive, workers)))


def test_a_killed_worker_is_replaced_and_its_job_runs_again(stuck, tmp_path):
    daemon, busy = stuck
    busy.suspend()
    (tmp_path / "go").touch()
    busy.kill()
    daemon.wait_for_metric("worker_deaths_total", 1)
    daemon.wait_for_log("its job starts again")
    assert daemon.metrics()["task_failures_total:rescoring"] == 1
    assert daemon.end_input() == 0


def test_a_killed_idle_worker_is_replaced(start, wait_until):
    daemon = start("--listen", 0)
    daemon.wait_for_log("listening")
    before = daemon.workers()
    before[0].kill()
    wait_until(lambda: len(set(daemon.workers()) - {before[0]}) == len(before))


def test_a_cancelled_call_stops_its_process(is_alive, wait_until):
    async def cancel_a_call(pool):
        worker = psutil.Process(await pool.call(os.getpid))
        with pytest.raises(TimeoutError):
            await asyncio.wait_for(pool.call(time.sleep, 600), 0.05)
        return worker

    pool = Pool()
    try:
        worker = asyncio.run(cancel_a_call(pool))
        wait_until(lambda: not is_alive(worker))
    finally:
        pool.close()


def test_a_plugin_that_raises_is_named_and_nothing_is_lost(cli, odd_voter, tmp_path):
    env, options = odd_voter
    state = ["--state", tmp_path / "s"]
    done = cli("learn", *state, *options, input="we\nexplode and go on\n", env=env, status=1)
    assert "voter 'odd' failed on 'explode': RuntimeError: no thanks" in done.stderr
    assert "counted, but not analysed yet" in cli("show", *state, env=env).stderr
    cli("learn", *state, "--set", "voters.odd.enabled=false", env=env)
    assert all(load(tmp_path / "s").analyze(word).known for word in ("we", "explode", "on"))


def test_a_plugin_that_raises_in_a_worker_is_named(cli, odd_voter, wide_corpus):
    env, options = odd_voter
    done = cli("learn", *options, input="later\n" + wide_corpus, env=env, status=1)
    assert "voter 'odd' failed on 'later'" in done.stderr


def test_a_live_stream_is_answered_while_a_job_is_late(start, odd_voter, corpus, tmp_path):
    env, options = odd_voter
    daemon = start("--emit", "text", *options, env=env)
    lines = cycle(corpus.splitlines(keepends=True))

    def is_answered(line):
        daemon.write(line)
        ready = select([daemon.process.stdout], [], [], 60)[0]
        return ready and daemon.process.stdout.readline().replace(b"@@ ", b"") == line.encode()

    assert is_answered("linger\n")
    while not list(tmp_path.glob("busy-*")):
        assert is_answered(next(lines))
    # Far more words than a job on so small a lexicon is given.
    assert all(map(is_answered, islice(lines, 500)))


def test_a_restart_puts_off_the_merges_that_the_journal_says_were_put_off(corpus):
    def merges(is_postponed):
        journaled, lanes = JournaledState(Learner()), []
        for line in corpus.splitlines()[:150]:
            batch = Batch.of([line.split()])
            due = journaled.learner.lanes_due_within(len(batch.words)) if is_postponed else ()
            stored = Record(batch, postponed=tuple(due)).to_state()
            lanes += (e for e in journaled.take_in(Record.from_state(stored)) if type(e) is Due)
        return len(lanes)

    assert merges(is_postponed=False) > 0 == merges(is_postponed=True)
