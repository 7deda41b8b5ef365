"""What a linguist teaches comes back as it was taught."""

import csv
import io
import json
from pathlib import Path

import pytest

from learner import Learner, load
from learner.state.exports import FORMATS, export

CASES = Path(__file__).parents[1] / "corpus" / "cases"
# Each word's parse, its glosses, its root and the kinds of its morphemes.
TAUGHT = {
    "sumulat": ("s<um>ulat", "<AV>write", "sulat", "root infix"),
    "tatakbo": ("ta~takbo", "IPFV~run", "takbo", "reduplicant root"),
    "babies": ("baby-s", "baby-PL", "baby", "root suffix"),
    "went": ("went", "go.PST", "went", "root"),
    "ehtoko": ("eh-to-ko", None, "eh", "root suffix suffix"),
    "watoto": ("wa-toto-Ø", "PL-child-NOM", "toto", "prefix root suffix"),
}


@pytest.fixture(scope="module")
def state(cli, tmp_path_factory):
    folder = tmp_path_factory.mktemp("taught") / "new"
    cli("teach", CASES / "leipzig-lessons.txt", "--state", folder)
    return folder


def summary(row):
    kinds = " ".join(morpheme["kind"] for morpheme in row["morphemes"])
    return row["parse"], row["gloss"], row["root"], kinds


def test_analyze_gives_each_lesson_back_before_and_after_its_word_is_attested(cli, state, corpus):
    rows = map(json.loads, cli("analyze", "--state", state, *TAUGHT).stdout.splitlines())
    assert {row["word"]: summary(row) for row in rows if row["taught"]} == TAUGHT
    learner = load(state)
    learner.learn_many([" ".join(TAUGHT), *corpus.splitlines()[:50]])
    learner.consolidate()
    assert {word: summary(learner.analyze(word).to_json()) for word in TAUGHT} == TAUGHT
    assert learner.analyze("sumulat").morphemes[0].spans == ((0, 1), (3, 7))


def test_the_list_of_lessons_is_the_file_that_was_taught(cli, state):
    listed = cli("teach", "--list", "--state", state).stdout
    assert listed == (CASES / "leipzig-lessons.txt").read_text("utf-8")


@pytest.mark.parametrize("form", sorted(set(FORMATS) - {"tokenizer", "lift"}))
def test_a_taught_word_that_is_not_attested_is_in_every_export(state, form):
    text = "".join(export(load(state), form))
    assert "went" in text and ("sumulat" in text or "s&lt;um&gt;ulat" in text)


def test_the_json_and_csv_exports_have_the_parses_and_all_that_show_has(cli, state):
    learner = load(state)
    whole = json.loads("".join(export(learner, "json")))
    assert {row["word"]: summary(row) for row in whole.pop("lexicon")} == TAUGHT
    assert whole == json.loads(cli("show", "--json", "--state", state).stdout)
    rows = csv.DictReader(io.StringIO("".join(export(learner, "csv"))))
    found = {row["word"]: (row["parse"], row["gloss"] or None, row["count"]) for row in rows}
    assert found == {word: (*own[:2], "0") for word, own in TAUGHT.items()}


def test_a_zero_morpheme_is_no_letter_of_the_word(cli, tmp_path):
    cli("teach", "--state", tmp_path / "s", input="wa-toto-Ø\nvi-tabu-∅\nki-su-0\n")
    found = load(tmp_path / "s").analyze_many(["watoto", "vitabu", "kisu"])
    assert [(a.taught, a.parse, a.morphemes[-1].spans) for a in found] == [
        (True, "wa-toto-Ø", ()),
        (True, "vi-tabu-∅", ()),
        (True, "ki-su-0", ()),
    ]


def test_a_word_keeps_all_its_analyses_in_order(cli, tmp_path):
    lessons = "leaves\tleaf-s\tleaf-PL\nleaves\tleave-s\tleave-3SG\n"
    lessons += "unlockable\tun lockable, unlock able\n"
    cli("teach", "--state", tmp_path / "s", input=lessons)
    assert cli("teach", "--list", "--state", tmp_path / "s").stdout == lessons
    found = load(tmp_path / "s").analyze("leaves")
    assert [found.gloss, *(parse.gloss for parse in found.other_parses)] == ["leaf-PL", "leave-3SG"]


def test_a_bad_first_lesson_leaves_no_folder(cli, tmp_path):
    cli("teach", "--state", tmp_path / "s", input="just some prose\n", status=1)
    assert not (tmp_path / "s").exists()


def test_only_the_kinds_that_a_lesson_shows_are_given():
    learner = Learner()
    learner.teach("walked", ["walk", "ed"])
    learner.teach("ehtoko", parse="eh -to -ko")
    guessed = [
        {m.kind_is_guess for m in learner.analyze(w).morphemes} for w in ("walked", "ehtoko")
    ]
    assert guessed == [{True}, {False}]
    with pytest.warns(UserWarning, match="hardly resembles"):
        learner.teach("went", parse="go-ed", gloss="go-PST")
