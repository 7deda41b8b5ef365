import json
import os
import shlex
import subprocess
import sys

import pytest


def write_gold(path, corpus, suffixes):
    def analysis(word):
        suffix = next((s for s in suffixes if word.endswith(s) and word[: -len(s)] in words), "")
        return f"{word.removesuffix(suffix)} {suffix}".strip()

    words = set(corpus.split())
    path.write_text("".join(f"{word}\t{analysis(word)}\n" for word in sorted(words)))
    return path


def evaluated(cli, state, gold):
    return json.loads(cli("evaluate", "--state", state, "--gold", gold, "--json").stdout)


def test_evaluate_scores_types_and_tokens_and_lists_the_errors(cli, learned_state, tmp_path):
    gold = tmp_path / "gold.tsv"
    gold.write_text("walked\twalk ed\nwalking\twalking\nblicking\tblick ing\nbad\tb e d\n")
    result = evaluated(cli, learned_state, gold)
    assert (result["words"], result["unseen"], result["unusable"]) == (3, 1, 1)
    assert result["types"] == {"precision": 66.67, "recall": 100, "f1": 80}
    assert result["rules"] == {"count": 2, "precision": 50, "recall": 100}
    assert 0 < result["tokens"]["precision"] < 66
    assert result["online"]["mean"] == pytest.approx(2 - result["tokens"]["precision"] / 50, 1e-3)
    assert [error["learned"] for error in result["errors"]] == [["walk", "ing"]]
    table = cli("evaluate", "--state", learned_state, "--gold", gold)
    assert "66.7   100.0    80.0" in table.stdout
    assert "1 entries cannot be used" in table.stderr


def test_evaluate_scores_families_against_lemmas(cli, learned_state, tmp_path):
    gold = tmp_path / "lemmas.tsv"
    gold.write_text("walked\twalk\nwalks\twalk\ndog\twalk\n")
    result = evaluated(cli, learned_state, gold)
    assert (result["families"]["precision"], result["families"]["recall"]) == (100, 55.56)


@pytest.mark.parametrize(
    ("profile", "suffixes"), [("default", ["ing", "ed"]), ("paper", ["ing", "ed", "s", "ly", "er"])]
)
def test_a_tuned_profile_follows_its_gold(cli, corpus, corpus_file, tmp_path, profile, suffixes):
    gold = write_gold(tmp_path / "gold.tsv", corpus, suffixes)
    before, after, tuned = tmp_path / "before", tmp_path / "after", tmp_path / "tuned.toml"
    cli("learn", corpus_file, "--state", before, "--profile", profile)
    cli("tune", "--state", before, "--gold", gold, "--output", tuned)
    cli("learn", corpus_file, "--state", after, "--config", tuned)
    scores = [evaluated(cli, state, gold)["types"]["f1"] for state in (before, after)]
    assert scores[1] > scores[0]


def test_tune_refuses_what_it_cannot_use(cli, learned_state, tmp_path):
    gold = tmp_path / "lemmas.tsv"
    gold.write_text("went\tgo\n")
    pair = ["--state", learned_state, "--gold", gold]
    assert "needs segmentations" in cli("tune", *pair, status=1).stderr
    assert "in pairs" in cli("tune", *pair, "--state", learned_state, status=2).stderr
    gold.write_text("walked\twalk ed\n")
    assert "two languages" in cli("tune", *pair, "--cross-validate", status=2).stderr


def test_peter_keeps_its_score_and_evaluate_agrees_with_the_scorer(cli, command, shared, tmp_path):
    def official(*extra):
        done = subprocess.run(
            [sys.executable, shared / "score.py", "peter", "--", *extra],
            env=os.environ | {"MORPH_LEARNER": shlex.join(command)},
            capture_output=True,
            text=True,
            check=True,
        )
        return [float(figure) for figure in done.stdout.split()[-4:-1]]

    scores = official()
    assert scores[2] >= 89
    precision, recall, _ = official("--profile", "precise")
    assert precision >= 96
    assert recall >= 62
    track = shared / "tracks" / "peter"
    cli("learn", track / "input.txt.gz", "--state", tmp_path / "state")
    own = evaluated(cli, tmp_path / "state", track / "segments.tsv")["types"]
    assert list(own.values()) == pytest.approx(scores, abs=0.06)


def test_tune_reads_gold_in_the_encoding_that_its_error_asks_for(cli, learned_state, tmp_path):
    gold = tmp_path / "gold.tsv"
    gold.write_text("cafés\tcafé s\nwalked\twalk ed\ntable\ttable\n", "cp1252")
    pair = ("--state", learned_state, "--gold", gold)
    assert "--encoding" in cli("tune", *pair, status=1).stderr
    assert "from 3 gold words" in cli("tune", *pair, "--encoding", "cp1252").stdout


def test_the_restrictive_setting_makes_few_wrong_rules(cli, shared, tmp_path):
    track = shared / "tracks" / "peter"
    source = next(track.glob("input.*"))
    cli("learn", source, "--profile", "paper-strict", "--state", tmp_path / "state")
    result = evaluated(cli, tmp_path / "state", track / "segments.tsv")
    assert result["rules"]["precision"] >= 97 and result["rules"]["recall"] >= 70
    assert result["rules_if_whole"] == {
        "count": 3022,
        "precision": 100,
        "recall": pytest.approx(60.8, abs=0.05),
    }
