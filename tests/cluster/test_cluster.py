"""The real command against a real cluster of two workers on loopback."""

import gzip
import json
import os
import random
import signal
import socket
import subprocess
import sys
import time
from collections import Counter
from pathlib import Path

import distributed
import psutil
import pytest

from learner import load
from learner.evaluation.gold import read_gold
from learner.evaluation.measures import boundary_score

ROOT = Path(__file__).parents[2]


@pytest.fixture(scope="module")
def cluster():
    with distributed.LocalCluster(
        n_workers=2,
        threads_per_worker=1,
        host="127.0.0.1",
        processes=True,
        dashboard_address=None,
        scheduler_kwargs={"dashboard_address": "127.0.0.1:0"},
        env={"PYTHONPATH": str(ROOT)},
    ) as running:
        yield running


@pytest.fixture
def learn(cli, cluster):
    def on_cluster(*arguments, **options):
        return cli("learn", *arguments, "--cluster", cluster.scheduler_address, **options)

    return on_cluster


def write_shards(folder, text, count):
    lines = text.splitlines(keepends=True)
    size = -(-len(lines) // count)
    paths = [folder / f"shard-{number}.txt" for number in range(count)]
    for number, path in enumerate(paths):
        path.write_text("".join(lines[number * size : (number + 1) * size]), "utf-8")
    return paths


@pytest.fixture
def shards(corpus, tmp_path):
    return write_shards(tmp_path, corpus, 4)


def heard(folder):
    """All that a state holds of its input."""
    model = load(folder).model
    counts = list(zip(model.store.words, model.store.counts.tolist(), strict=True))
    return counts, model.store.totals, model.store.history.entries.tolist(), model.store.tags


def kill_a_worker(cluster, stage, flag):
    """The first worker to start a task of this stage dies at once."""

    class Fatal(distributed.WorkerPlugin):
        def transition(self, key, start, finish, **details):
            if finish == "executing" and key[0].startswith(stage) and not flag.exists():
                flag.write_text(str(os.getpid()))
                os.kill(os.getpid(), signal.SIGKILL)

    with distributed.Client(cluster, set_as_default=False) as client:
        client.wait_for_workers(2)
        client.register_plugin(Fatal(), name="fatal")


def test_counts_tape_and_totals_equal_those_of_one_process(
    learn, cli, shards, learned_state, tmp_path
):
    learn(*(path.name for path in shards), "--state", "state", cwd=tmp_path)
    assert heard(tmp_path / "state") == heard(learned_state)
    segments = ["export", "--format", "segments", "--state"]
    assert cli(*segments, tmp_path / "state").stdout == cli(*segments, learned_state).stdout


@pytest.mark.parametrize("stage", ["count", "believe"])
def test_a_worker_that_dies_changes_no_count_and_no_analysis(
    learn, cli, cluster, grammar_of, stage, tmp_path
):
    choose = random.Random(0).choice
    stems = ["".join(choose("ptkmnsl") + choose("aiu") for _ in range(3)) for _ in range(1500)]
    words = [f"{choose(stems)}{choose(['', 'ren', 'dor', 've'])}\n" for _ in range(9000)]
    paths = write_shards(tmp_path, "".join(words), 5)
    tasks = ("semantics", "collapse", "categories", "families")
    only_rescoring = [f"--set={task}.enabled=false" for task in tasks]
    kill_a_worker(cluster, stage, tmp_path / "killed")
    learn(*paths, "--state", tmp_path / "many", *only_rescoring)
    assert not psutil.pid_exists(int((tmp_path / "killed").read_text()))
    cli("learn", *paths, "--state", tmp_path / "one", *only_rescoring)
    many, one = grammar_of(tmp_path / "many"), grammar_of(tmp_path / "one")
    assert len(many["counts"]) > 4000
    for part in ("store", "totals", "tape", "findings"):
        assert many[part] == one[part], part


def test_f1_on_peter_is_within_one_point_though_a_worker_dies(
    learn, cli, cluster, shared, tmp_path
):
    track = shared / "tracks/peter"
    paths = write_shards(
        tmp_path, gzip.decompress((track / "input.txt.gz").read_bytes()).decode(), 6
    )
    kill_a_worker(cluster, "elect", tmp_path / "killed")
    learn(*paths, "--state", tmp_path / "many")
    assert (tmp_path / "killed").exists()
    cli("learn", track / "input.txt.gz", "--state", tmp_path / "one")
    assert heard(tmp_path / "many") == heard(tmp_path / "one")
    many, one = (f1(tmp_path / name, track / "segments.tsv") for name in ("many", "one"))
    assert one > 80
    assert abs(many - one) <= 1


def f1(state, gold_file):
    gold = read_gold(gold_file, None).cuts
    cuts = load(state).boundaries(list(gold))
    return boundary_score(gold, dict(zip(gold, cuts, strict=True))).f1


def test_the_daemon_and_the_cluster_go_on_from_each_others_state(
    learn, cli, shards, learned_state, tmp_path
):
    state = ["--state", tmp_path / "state"]
    cli("learn", shards[0], *state)
    assert learn(*shards[:3], *state).stderr.count("is already learned") == 1
    assert cli("learn", *shards[:3], *state).stderr.count("is already learned") == 3
    cli("learn", *state, input=shards[3].read_text())
    assert heard(tmp_path / "state") == heard(learned_state)


def test_copied_grown_tagged_and_counted_files_count_as_in_one_process(
    learn, cli, shards, tmp_path
):
    files = {
        "copy.txt": shards[0].read_text(),
        "grown.txt": shards[0].read_text() + "more words here\n",
        "list.txt": "7 walked\n3 zebras\n2 zebra\n",
        "a.tagged": "the/at dog/nn walks/vbz\nthe/at walks/nns\n",
        "b.tagged": "a/at cat/nn walks/vbz\n",
        "long.txt": f"{'x' * 101} ok\n" * 50,
        "empty.txt": "",
    }
    for name, text in files.items():
        (tmp_path / name).write_text(text)
    arguments = [shards[0], shards[0], *(tmp_path / name for name in files), "--log-format=json"]
    runs = {"many": learn, "one": lambda *all_arguments: cli("learn", *all_arguments)}
    summaries = {
        name: json.loads(run(*arguments, "--state", tmp_path / name).stderr.splitlines()[-1])
        for name, run in runs.items()
    }
    assert heard(tmp_path / "many") == heard(tmp_path / "one")
    assert heard(tmp_path / "many")[3]["walks"] == {"vbz": 2, "nns": 1}
    assert summaries["many"]["passed_over"] == {"already_learned": 2, "long_word": 50}
    assert summaries["one"]["passed_over"] == summaries["many"]["passed_over"]


def test_what_the_cluster_learned_outlasts_a_damaged_snapshot(learn, shards, grammar_of, tmp_path):
    learn(*shards, "--state", tmp_path / "state")
    whole = grammar_of(tmp_path / "state")
    max(tmp_path.glob("state/snapshot-*")).write_bytes(b"rubbish")
    with pytest.warns(UserWarning, match="falling back"):
        assert grammar_of(tmp_path / "state") == whole


def test_packed_copies_and_half_words_are_known_on_the_cluster(learn, shards, grammar_of, tmp_path):
    texts = [shard.read_text() for shard in shards[:2]]
    shards[1].write_text(texts[1] + "wal")
    learn(*shards[:2], "--state", tmp_path / "state")
    shards[1].write_text(texts[1] + "walked\n")
    (tmp_path / "copy.gz").write_bytes(gzip.compress(texts[0].encode()))
    learn(tmp_path / "copy.gz", shards[1], "--state", tmp_path / "state")
    assert grammar_of(tmp_path / "state")["counts"] == Counter([*"".join(texts).split(), "walked"])


def test_lessons_hold_through_a_cluster_run(learn, cli, shards, tmp_path):
    state = ["--state", tmp_path / "state"]
    (tmp_path / "lessons").write_text("window\twin dow\n")
    cli("learn", *state)
    cli("teach", *state, input="walked\twal ked\n")
    learn(*shards, *state, "--annotations", tmp_path / "lessons")
    assert cli("segment", *state, input="walked window\n").stdout == "wal@@ ked win@@ dow\n"


def test_again_counts_the_shards_a_second_time(learn, shards, tmp_path):
    learn(*shards[:2], "--state", tmp_path / "state")
    once = heard(tmp_path / "state")[0]
    learn(*shards[:2], "--state", tmp_path / "state", "--again")
    assert heard(tmp_path / "state")[0] == [(word, 2 * count) for word, count in once]


def test_max_words_keeps_the_commonest_and_accounts_for_the_rest(learn, shards, corpus, tmp_path):
    learn(*shards, "--state", tmp_path / "state", "--set", "max_words=100")
    counts, totals, _, _ = heard(tmp_path / "state")
    assert len(counts) == 100 == totals.arrivals - totals.forgotten_words
    assert dict(counts)["the"] == corpus.split().count("the")
    assert sum(dict(counts).values()) + totals.forgotten_tokens == len(corpus.split())


def test_a_bad_shard_is_named_and_those_before_it_are_kept(learn, shards, learned_state, tmp_path):
    good = shards[2].read_bytes()
    shards[2].write_bytes(good + b"caf\xe9\n")
    arguments = [*shards, "--state", tmp_path / "state", "--encoding", "utf-8"]
    assert "shard-2.txt" in learn(*arguments, status=1).stderr.splitlines()[-1]
    shards[2].write_bytes(good)
    assert learn(*arguments).stderr.count("is already learned") == 2
    assert heard(tmp_path / "state") == heard(learned_state)


def test_tune_writes_the_same_profile_on_the_cluster(cli, cluster, learned_state, tmp_path):
    gold = tmp_path / "gold.tsv"
    verbs = ["walk", "talk", "jump", "play", "look", "call", "help", "open"]
    gold.write_text("".join(f"{v}\t{v}\n{v}ed\t{v} ed\n{v}ing\t{v} ing\n" for v in verbs))
    tune = ["tune", "--state", learned_state, "--gold", gold]
    assert cli(*tune, "--cluster", cluster.scheduler_address).stdout == cli(*tune).stdout != ""


def test_a_local_cluster_is_on_loopback_and_stops_with_the_daemon(command, shards, tmp_path):
    options = ["--cluster=local", "--keep-alive", "--log-format=json", "--state", tmp_path / "s"]
    with subprocess.Popen(
        [*command, "learn", *shards, *options], stderr=subprocess.PIPE, process_group=0
    ) as daemon:
        try:
            assert any("input has ended" in json.loads(line)["event"] for line in daemon.stderr)
            children = psutil.Process(daemon.pid).children(recursive=True)
            sockets = [
                s for p in [psutil.Process(daemon.pid), *children] for s in p.net_connections()
            ]
            assert {s.laddr.ip for s in sockets} == {"127.0.0.1"}
            # As Ctrl-C does.
            os.killpg(daemon.pid, signal.SIGINT)
            assert [json.loads(line)["event"] for line in daemon.stderr] == ["summary"]
            assert daemon.wait(60) == 0
        finally:
            daemon.kill()
    deadline = time.monotonic() + 30
    while any(child.is_running() and child.status() != "zombie" for child in children):
        assert time.monotonic() < deadline
        time.sleep(0.05)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["-"], "not standard input"),
        (["--emit", "text"], "--emit"),
        (["--profile", "paper"], "needs rescoring"),
    ],
)
def test_what_needs_the_order_of_the_stream_is_refused(learn, shards, arguments, cause, tmp_path):
    assert cause in learn(shards[0], *arguments, "--state", tmp_path / "s", status=2).stderr
    assert not (tmp_path / "s").exists()


def test_a_bad_address_and_an_absent_scheduler_are_one_line_errors(cli, shards, tmp_path):
    assert "bad --cluster 'lokal'" in cli("learn", shards[0], "--cluster=lokal", status=2).stderr
    with socket.socket() as unheard:
        unheard.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{unheard.getsockname()[1]}"
        done = cli(
            *("learn", shards[0], "--cluster", address, "--state", tmp_path / "s"),
            env={"DASK_DISTRIBUTED__COMM__TIMEOUTS__CONNECT": "1s"},
            status=1,
        )
    assert done.stderr.startswith(f"morph-learner: error: cannot reach the cluster {address}")
    assert done.stderr.count("\n") == 1
    assert not (tmp_path / "s").exists()


def test_without_dask_the_error_says_what_to_install(shards):
    program = "import sys; sys.modules['distributed'] = None; from learner.cli import main; main()"
    arguments = [sys.executable, "-c", program, "learn", shards[0], "--cluster=local"]
    done = subprocess.run(arguments, cwd=ROOT, capture_output=True, text=True)
    assert (done.returncode, done.stderr.count("\n")) == (1, 1)
    assert "pip install '.[cluster]'" in done.stderr


def test_segment_on_the_cluster_prints_what_one_process_does(cli, cluster, shards, learned_state):
    shards[1].write_bytes(b"walked\0 dogs\nthe @@ cats, with no line end")
    arguments = "segment", *shards, "--state", learned_state, "--glossary", "farmers"
    alone = cli(*arguments, input=b"")
    shared = cli(*arguments, "--cluster", cluster.scheduler_address, input=b"")
    assert shared.stdout == alone.stdout and b"walk@@ ed" in alone.stdout
    assert b"already holds the marker" in shared.stderr and b"NUL" in shared.stderr


def test_gloss_on_the_cluster_writes_what_one_process_does(cli, cluster, tmp_path):
    lessons = Path(__file__).parents[1] / "corpus" / "cases" / "half-glossed.txt"
    (plain := tmp_path / "plain.txt").write_text("Watoto walisoma .\n")
    cli("teach", lessons, "--state", tmp_path / "state")
    results = []
    for options in ((), ("--cluster", cluster.scheduler_address)):
        (folder := tmp_path / f"results{len(options)}").mkdir()
        cli("gloss", lessons, plain, "--state", tmp_path / "state", "--output", folder, *options)
        results.append({path.name: path.read_text() for path in folder.iterdir()})
    assert results[0] == results[1] and "PL-child 3PL-PST-read" in results[1]["plain.txt"]
