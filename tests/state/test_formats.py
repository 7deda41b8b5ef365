"""State folders of every format version still load and resume."""

import gzip
import json
import re
import shutil
import subprocess
import sys
from collections import Counter
from pathlib import Path

import pytest

from learner import load
from learner.state.recovery import read_learner
from learner.state.snapshot import FORMAT_VERSION, read_snapshot

FIXTURES = Path(__file__).parents[1] / "fixtures"


@pytest.fixture(params=sorted(path.stem for path in FIXTURES.glob("state-*.json")))
def stored(request, tmp_path):
    """A copy of the folder, and what it holds: `text` is all that it has heard."""
    folder = FIXTURES / request.param
    expected = json.loads(folder.with_suffix(".json").read_text())
    filler, times = expected.get("stopped", ("", 0))
    expected["text"] = expected["file"] + filler * times + expected["killed"]
    return shutil.copytree(folder, tmp_path / "s"), expected


def test_every_format_has_a_fixture_for_each_profile():
    for version in range(1, FORMAT_VERSION + 1):
        for profile in ("default", "precise", "paper"):
            folder = FIXTURES / f"state-{version}-{profile}"
            content, stored_as = read_snapshot(max(folder.glob("snapshot-*")))
            assert stored_as == version
            assert any(lane["job"] for lane in content["stream"]["lanes"].values())
            assert max(folder.glob("journal-*")).stat().st_size


def test_a_stored_state_gives_its_counts_morphs_and_lessons(stored, grammar_of):
    folder, expected = stored
    model, stream = grammar_of(folder), read_learner(folder, pytest.fail)
    assert model["counts"] == Counter(expected["text"].split())
    assert model["totals"]["utterances"] == expected["text"].count("\n")
    morphs = dict(line.split("\t") for line in expected["segments"].splitlines())
    assert any(" " in each for each in morphs.values())
    for read in (stream, load(folder)):
        assert {a.word: " ".join(a.morphs) for a in read.analyze_many(list(morphs))} == morphs
    assert list(stream.model.annotations.words) == re.findall(
        "(?m)^(.*?)\t", expected.get("lessons", "")
    )


def test_learning_resumes_from_a_stored_state(stored, cli, grammar_of, tmp_path):
    folder, expected = stored
    profile = read_learner(folder, pytest.fail).settings.profile
    (tmp_path / "old.txt").write_text(expected["file"])
    (tmp_path / "old.gz").write_bytes(gzip.compress(expected["file"].encode()))
    (tmp_path / "grown.txt").write_text(expected["file"] + "kids\n")
    files = [tmp_path / name for name in ("old.txt", "old.gz", "grown.txt", "more.txt")]
    # Enough for the job that was under way to be merged.
    more = "the goats\n" * 3000
    files[-1].write_text(more)
    done = cli("learn", *files, "--state", folder, "--emit", "text")
    assert done.stderr.count("is already learned") == 2
    assert grammar_of(folder)["counts"] == Counter(f"{expected['text']} kids {more}".split())
    assert read_learner(folder, pytest.fail).settings.profile == profile
    assert {read_snapshot(path)[1] for path in folder.glob("snapshot-*")} == {FORMAT_VERSION}


def test_a_fuzzed_state_loads_or_gives_a_clear_error_within_caps_on_time_and_memory():
    state = FIXTURES / f"state-{FORMAT_VERSION}-default"
    command = [sys.executable, Path(__file__).with_name("fuzzing.py"), state, "0", "150"]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    assert done.stdout.split()[::2] == ["loaded", "refused"], done.stderr
