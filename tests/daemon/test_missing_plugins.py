"""A state is its user's, whatever has become of the plugins that it was learned with."""

import signal
from collections import Counter
from pathlib import Path

import pytest

from learner.state.recovery import recover


def test_counts_analyses_and_lessons_are_read_with_a_journal_and_a_pending_job(
    start, cli, odd_voter, corpus, tmp_path
):
    (env, options), state = odd_voter, tmp_path / "s"
    text = "".join(corpus.splitlines(keepends=True)[:12])
    first = start("--state", state, "--emit", "text", *options, env=env)
    first.write(text)
    for _ in range(12):
        first.process.stdout.readline()
    first.stop()
    assert recover(state, pytest.fail).journaled.learner.pending
    stored = cli("export", "--state", state, "--format=segments", env=env).stdout.splitlines()
    second = start("--state", state, "--listen", 0, "--allow-teaching", env=env)
    second.write(corpus)
    second.wait_for_metric("utterances_total", 1512)
    assert second.post("/api/teach", {"word": "window", "morphs": ["wi", "ndow"]})[0] == 200
    second.stop(signal.SIGKILL)

    Path(env["PYTHONPATH"], "odd.py").write_text("import something_that_is_gone")
    for broken_or_uninstalled in (env, {}):
        done = cli("export", "--state", state, "--format=counts", env=broken_or_uninstalled)
        assert "'odd'" in done.stderr
        counts = {word: int(count) for count, word in map(str.split, done.stdout.splitlines())}
        assert counts == Counter((text + corpus).split())
    segments = cli("export", "--state", state, "--format=segments").stdout.splitlines()
    assert {line for line in stored if line[:7] != "window\t"} | {"window\twi ndow"} <= {*segments}

    cli("learn", "--state", state, "--set", "voters.odd.enabled=false", env=env)
    done = cli("export", "--state", state, "--format=counts", env=env)
    assert (done.stderr, len(done.stdout.splitlines())) == ("", len(counts))
