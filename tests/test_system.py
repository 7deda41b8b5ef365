"""Other systems, as far as they can be imitated here."""

import errno
import os
import selectors
import shutil
import subprocess
import sys
from collections import Counter
from pathlib import Path
from types import SimpleNamespace

import pytest
from prometheus_client import ProcessCollector

from learner import system
from learner.daemon.web.process_metrics import ProcessMetrics

ROOT = Path(__file__).parents[1]
LIBRARY = """
import sys, learner
kept = learner.load(sys.argv[1])
kept.learn_one("zorbs")
learner.save(kept, sys.argv[1])
assert learner.load(sys.argv[1]).analyze("zorbs").known
"""


@pytest.fixture
def no_posix(tmp_path):
    (tmp_path / "site").mkdir()
    shutil.copy(Path(__file__).with_name("without_posix.py"), tmp_path / "site/sitecustomize.py")
    return {"PYTHONPATH": os.pathsep.join([str(tmp_path / "site"), str(ROOT)])}


def test_the_commands_and_the_library_run_without_posix(
    no_posix, cli, corpus_file, wide_corpus, grammar_of, tmp_path
):
    state, arguments = tmp_path / "s", ["learn", corpus_file, "-", "--emit", "text", "--state"]
    # It has words enough for a worker to be used.
    text = corpus_file.read_text() + wide_corpus
    assert cli(*arguments, state, input=wide_corpus, env=no_posix).stdout.replace("@@ ", "") == text
    assert grammar_of(state)["counts"] == Counter(text.split())
    cli("teach", "--state", state, input="zorbing\tzorb ing\n", env=no_posix)
    for command in (
        ["ask"],
        ["show"],
        ["analyze", "zorbing"],
        ["segment", corpus_file],
        ["export", "--format=segments"],
    ):
        assert cli(*command, "--state", state, env=no_posix).stdout
    subprocess.run([sys.executable, "-c", LIBRARY, state], env=os.environ | no_posix, check=True)


def test_without_posix_a_second_writer_is_refused_until_the_first_is_killed(
    no_posix, command, cli, grammar_of, tmp_path
):
    arguments, pipe = ["learn", "--state", tmp_path / "s", "--emit", "text"], subprocess.PIPE
    env = os.environ | no_posix
    with subprocess.Popen([*command, *arguments], stdin=pipe, stdout=pipe, env=env) as first:
        try:
            first.stdin.write(b"first\n")
            first.stdin.flush()
            first.stdout.readline()
            assert f"process {first.pid}" in cli(*arguments, env=no_posix, status=1).stderr
        finally:
            first.kill()
    cli(*arguments, input="second\n", env=no_posix)
    assert grammar_of(tmp_path / "s")["counts"] == {"first": 1, "second": 1}


@pytest.mark.parametrize(
    ("failure", "calls"), [(None, ["full"]), (errno.ENOTSUP, ["full", "plain"])]
)
def test_a_full_sync_is_asked_for_where_there_is_one(failure, calls, monkeypatch):
    made = []

    def control(descriptor, request):
        made.append(request)
        if failure:
            raise OSError(failure, "no")

    monkeypatch.setattr(system, "_fcntl", SimpleNamespace(F_FULLFSYNC="full", fcntl=control))
    monkeypatch.setattr(os, "fsync", lambda descriptor: made.append("plain"))
    system.sync_file(1)
    assert made == calls


def test_the_loop_waits_with_select_on_macos(monkeypatch):
    monkeypatch.setattr(sys, "platform", "darwin")
    loop = system.new_event_loop()
    assert type(loop._selector) is selectors.SelectSelector
    loop.close()


def test_process_metrics_keep_their_names_without_proc(monkeypatch):
    def samples():
        return {s.name: s.value for m in ProcessMetrics("x_").collect() for s in m.samples}

    with_proc = samples()
    monkeypatch.setattr(ProcessCollector, "collect", lambda collector: [])
    assert samples().keys() == with_proc.keys() - {"x_process_max_fds"}
    memory = "x_process_resident_memory_bytes"
    assert samples()[memory] == pytest.approx(with_proc[memory], rel=0.2)
