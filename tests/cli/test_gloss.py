"""The `gloss` command."""

import gzip
import json
from pathlib import Path

import pytest

from tests.interlinear.samples import SAMPLES, analyses

HALF_GLOSSED = Path(__file__).parents[1] / "corpus" / "cases" / "half-glossed.txt"


@pytest.fixture(scope="module")
def state(cli, tmp_path_factory):
    folder = tmp_path_factory.mktemp("glossed") / "state"
    cli("teach", HALF_GLOSSED, "--state", folder)
    return folder


def test_a_half_glossed_file_gains_two_lines_and_no_other_byte_changes(cli, state):
    done = cli("gloss", HALF_GLOSSED, "--state", state, input=b"")
    lines = done.stdout.splitlines(keepends=True)
    added = [line for line in lines if line not in HALF_GLOSSED.read_bytes().splitlines(True)]
    assert [line.rstrip() for line in added] == [
        b"\\mb wa- toto  wa-  na-  cheza",
        b"\\ge PL- child 3PL- PRS- play",
    ]
    assert b"".join(line for line in lines if line not in added) == HALF_GLOSSED.read_bytes()
    assert b"morphemes=mb, glosses=ge" in done.stderr


def test_the_input_is_written_over_only_when_that_is_asked(cli, state, tmp_path):
    (path := tmp_path / "story.eaf.gz").write_bytes(data := gzip.compress(SAMPLES["eaf, tree"]))
    assert "--in-place" in cli("gloss", path, "--state", state, "--output", path, status=2).stderr
    assert path.read_bytes() == data
    assert cli("gloss", path, "--state", state, "--in-place").stdout == ""
    guess = analyses(gzip.decompress(path.read_bytes()))[1][1]
    assert guess == ("wanacheza", "wa-na-cheza", "3PL-PRS-play", False)


def test_plain_text_comes_out_as_aligned_lines_or_as_json(cli, state):
    assert cli("gloss", "--state", state, input="Watoto walisoma .\n").stdout.splitlines() == [
        "Watoto   walisoma     .",
        "wa-toto  wa-li-soma   .",
        "PL-child 3PL-PST-read .",
    ]
    done = cli("gloss", "--state", state, "--to=json", input="mtoto")
    (token,) = json.loads(done.stdout)["tokens"]
    assert (token["gloss"], token["approved"]) == ("SG-child", False)


def test_converting_needs_no_state(cli):
    assert "\\textsc{pl}-child" in cli("gloss", HALF_GLOSSED, "--no-guesses", "--to=latex").stdout


def test_several_files_are_glossed_into_a_folder_as_each_is_alone(cli, state, tmp_path):
    (story := tmp_path / "story.eaf").write_bytes(SAMPLES["eaf, tree"])
    (folder := tmp_path / "glossed").mkdir()
    cli("gloss", story, HALF_GLOSSED, "--state", state, "--output", folder)
    alone = cli("gloss", HALF_GLOSSED, "--state", state, input=b"").stdout
    assert (folder / HALF_GLOSSED.name).read_bytes() == alone
    assert analyses((folder / "story.eaf").read_bytes())[1][1][2] == "3PL-PRS-play"
    cli("gloss", story, HALF_GLOSSED, "--no-guesses", "--to=latex", "--output", folder)
    assert "\\textsc{pl}-child" in (folder / "half-glossed.tex").read_text()


def test_no_result_in_a_folder_replaces_an_input_or_another_result(cli, tmp_path):
    for name in ("story.eaf", "story.txt"):
        (tmp_path / name).write_bytes(SAMPLES["eaf, tree"])
    both = "gloss", tmp_path / "story.eaf", tmp_path / "story.txt", "--no-guesses"
    assert "a folder that exists" in cli(*both, status=2).stderr
    assert "is an input" in cli(*both, "--output", tmp_path, status=2).stderr
    assert "named story" in cli(*both, "--to=html", "--output", tmp_path, status=2).stderr
    assert {path.read_bytes() for path in tmp_path.iterdir()} == {SAMPLES["eaf, tree"]}
