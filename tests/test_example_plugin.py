import json
import shutil
import subprocess
import sys
from pathlib import Path

EXAMPLE = Path(__file__).parent.parent / "examples" / "short_morphs_voter"


def test_the_example_voter_installs_and_is_switched_on_from_toml(cli, corpus_file, tmp_path):
    source, site = shutil.copytree(EXAMPLE, tmp_path / "source"), tmp_path / "site"
    install = [sys.executable, "-m", "pip", "install", "--quiet", "--target", site, source]
    subprocess.run(install, check=True, capture_output=True)
    env, state = {"PYTHONPATH": str(site)}, tmp_path / "state"
    settings = ["--config", EXAMPLE / "settings.toml"]

    rows = [line.split() for line in cli("plugins", *settings, env=env).stdout.splitlines()]
    assert ["voter", "short_morphs", "20", "short-morphs-voter"] in rows

    cli("learn", corpus_file, "--state", state, *settings, env=env)
    answers = cli("analyze", "--state", state, "--explain", "walks", "walked", env=env).stdout
    walks, walked = map(json.loads, answers.splitlines())
    assert (walks["morphs"], walked["morphs"]) == (["walks"], ["walk", "ed"])
    votes = {tuple(h["morphs"]): h["votes"]["short_morphs"] for h in walks["hypotheses"]}
    assert (votes["walks",], votes["walk", "s"]) == (0, -1)

    assert "short_morphs" in cli("analyze", "--state", state, "jumpers", status=2).stderr
