import json
import random
import runpy
import shutil
import subprocess
import sys
from pathlib import Path

from learner.testing import check_plugin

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


def test_the_harmony_voter_conforms_votes_and_is_fitted_by_tune(cli, tmp_path):
    example = EXAMPLE.with_name("harmony_voter")
    source, site = shutil.copytree(example, tmp_path / "source"), tmp_path / "site"
    install = [sys.executable, "-m", "pip", "install", "--quiet", "--target", site, source]
    subprocess.run(install, check=True, capture_output=True)
    check_plugin(runpy.run_path(str(example / "harmony.py"))["Harmony"]())

    # Every word is a compound of two roots that occur nowhere else; only their vowels differ.
    dice = random.Random(0)

    def root(vowels):
        syllables = range(dice.randint(2, 4))
        return "".join(dice.choice(vowels) + dice.choice("ptkbdgmnslr") for _ in syllables)[:-1]

    pairs = [[root(vowels) for vowels in dice.sample(["eiöü", "aıou"], 2)] for _ in range(300)]
    env, state, gold = {"PYTHONPATH": str(site)}, tmp_path / "state", tmp_path / "gold.tsv"
    gold.write_text("".join(f"{a}{b}\t{a} {b}\n" for a, b in pairs), "utf-8")
    text = "\n".join(map("".join, pairs))
    cli("learn", "--state", state, "--config", example / "settings.toml", input=text, env=env)
    cli("tune", "--state", state, "--gold", gold, "--output", tmp_path / "tuned.toml", env=env)
    tuned = json.loads((tmp_path / "tuned.weights.json").read_text("utf-8"))["tuned"]
    assert tuned["harmony.broken"] > 2
    cli("learn", "--state", state, "--config", tmp_path / "tuned.toml", env=env)
    answer = json.loads(cli("analyze", "--state", state, "--explain", "keleatona", env=env).stdout)
    assert answer["morphs"] == ["kele", "atona"]
    assert "vowel harmony breaks here" in " ".join(answer["reasons"])
