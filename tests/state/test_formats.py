"""State folders of every format version still load and resume."""

import json
import shutil
import subprocess
import sys
from collections import Counter
from pathlib import Path

import pytest

from learner import load
from learner.state.snapshot import FORMAT_VERSION

FIXTURES = Path(__file__).parents[1] / "fixtures"


@pytest.fixture(params=range(1, FORMAT_VERSION + 1))
def stored(request, tmp_path):
    folder = FIXTURES / f"state-{request.param}"
    expected = json.loads(folder.with_suffix(".json").read_text())
    return shutil.copytree(folder, tmp_path / "s"), expected


def test_a_stored_state_gives_its_counts_and_morphs(stored, grammar_of):
    folder, expected = stored
    text, grammar, learner = expected["file"] + expected["piped"], grammar_of(folder), load(folder)
    assert grammar["counts"] == Counter(text.split())
    assert grammar["totals"]["utterances"] == text.count("\n")
    morphs = dict(line.split("\t") for line in expected["segments"].splitlines())
    assert morphs["dogs"] == "dog s"
    assert {word: " ".join(learner.analyze(word).morphs) for word in morphs} == morphs


def test_learning_resumes_from_a_stored_state(stored, cli, grammar_of, tmp_path):
    folder, expected = stored
    (tmp_path / "old.txt").write_text(expected["file"])
    done = cli("learn", tmp_path / "old.txt", "-", "--state", folder, input="goats\n")
    assert "already learned" in done.stderr
    words = f"{expected['file']} {expected['piped']} goats".split()
    assert grammar_of(folder)["counts"] == Counter(words)


def test_a_fuzzed_state_loads_or_gives_a_clear_error_within_caps_on_time_and_memory():
    state = FIXTURES / f"state-{FORMAT_VERSION}"
    command = [sys.executable, Path(__file__).with_name("fuzzing.py"), state, "0", "150"]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    assert done.stdout.split()[::2] == ["loaded", "refused"], done.stderr
