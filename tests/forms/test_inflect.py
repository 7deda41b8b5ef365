import json
import pickle
import re

import pytest

from learner import Learner, LearnerError
from learner.state.inflection_files import read_inflections

DOUBLING = "hug tug plug drug beg jog drag stop drop chop nag wag"
PLAIN = "walk talk jump look help pick kick lift hunt camp bark park melt cook"
HISSING = "match watch patch touch reach fetch pitch march"
SILENT_E = "bake like move save hope wave dance smile joke race"
CONSONANT_Y = "carry marry hurry worry copy study tidy bury"


def regular(verb):
    if verb in DOUBLING.split():
        return verb + "s", verb + verb[-1] + "ed", verb + verb[-1] + "ing"
    if verb.endswith("y"):
        return verb[:-1] + "ies", verb[:-1] + "ied", verb + "ing"
    stem = verb.removesuffix("e")
    return verb + "e" * verb.endswith("ch") + "s", stem + "ed", stem + "ing"


VERBS = f"{DOUBLING} {PLAIN} {HISSING} {SILENT_E} {CONSONANT_Y}".split()
CELLS = ("V;PRS;3;SG", "V;PST", "V;V.PTCP;PRS")
ROWS = [(v, form, cell) for v in VERBS for form, cell in zip(regular(v), CELLS, strict=True)]


@pytest.fixture(scope="module")
def english(learned):
    words = [*VERBS, *(form for _, form, _ in ROWS), "yawn", "yawns"]
    return learned(words + ["sleep", "sleeps", "sleeping"] * 30)


@pytest.fixture(scope="module")
def taught():
    learner = Learner()
    learner.teach_forms([*ROWS, ("go", "went", "V;PST"), ("Haus", "Häuser", "N;PL")])
    return learner


@pytest.mark.parametrize(
    ("word", "model", "form"),
    [("wug", "walked", "wugged"), ("gutch", "walks", "gutches"), ("rife", "walking", "rifing")],
)
def test_a_new_word_takes_the_affixes_of_a_model(english, word, model, form):
    found = english.inflect(word, like=model, n=3)
    assert (found.word, found.status) == (form, "predicted")
    assert sum(each.probability for each in (found, *found.alternatives)) <= 1 + 1e-9


def test_untaught_cells_are_affixes(english):
    assert english.inflect("wug", "-ing").word == english.inflect("wug", "ing").word == "wugging"
    with pytest.raises(LearnerError, match="names no affix"):
        english.inflect("wug", "V;PST")
    with pytest.raises(LearnerError, match="no affix in 'yawn'"):
        english.inflect("wug", like="yawn")


def test_a_paradigm_marks_what_is_attested(english):
    forms = {form.word: form.status for form in english.paradigm("yawns").forms}
    assert forms == dict.fromkeys(("yawn", "yawns"), "attested") | dict.fromkeys(
        ("yawned", "yawning"), "predicted"
    )


def test_a_common_word_gets_a_gap_and_no_regular_guess(english):
    paradigm = english.paradigm("sleep")
    assert paradigm.gaps == ("-ed",)
    assert all(form.count for form in paradigm.forms)


@pytest.mark.filterwarnings("ignore")
def test_a_taught_irregular_form_blocks_the_regular_one(english):
    for teach in (
        lambda own: own.teach("slept", parse="sleep-ed"),
        lambda own: own.teach_forms([("sleep", "slept", "V;PST"), ("walk", "walked", "V;PST")]),
    ):
        learner = pickle.loads(pickle.dumps(english))
        teach(learner)
        found = learner.inflect("sleep", like="jumped")
        assert (found.word, found.status) == ("slept", "taught")


def test_rows_teach_features(taught):
    asked = [("wug", "V;PST"), ("spuffy", "sg;3;prs;v"), ("go", "V;PST"), ("Haus", "N;PL")]
    forms = taught.inflect_many(asked)
    assert list(map(str, forms)) == ["wugged", "spuffies", "went", "Häuser"]
    assert [form.status for form in forms] == ["predicted"] * 2 + ["taught"] * 2
    assert taught.inflect("rife", like="walking").word == "rifing"
    assert {form.features for form in taught.paradigm("went").forms} == set(CELLS)
    with pytest.warns(UserWarning, match="no taught form has FUT"):
        taught.inflect("wug", "V;FUT")
    with pytest.raises(LearnerError, match="neither taught features"):
        taught.inflect("wug", "ADV")
    with pytest.warns(UserWarning, match="no taught form has ADV"):
        assert len(taught.inflect_many([("wug", "ADV"), ("wug", "V;PST")])) == 2


def test_a_cell_that_was_never_taught_is_put_together(roots):
    numbers, cases = {"SG": "", "PL": "lor"}, {"NOM": "", "DAT": "ge", "ABL": "den", "LOC": "vo"}
    cells = [(n, c) for n in numbers for c in cases if (n, c) != ("PL", "ABL")]
    learner = Learner()
    learner.teach_forms(
        (root, root + numbers[n] + cases[c], f"N;{n};{c}")
        for root, (n, c) in zip(roots(70), cells * 10, strict=False)
    )
    assert learner.inflect("zubak", "N;PL;ABL").word == "zubaklorden"


def test_rows_teach_copies_and_infixes(roots):
    makers = {
        "V;FUT": lambda root: "mag" + root[:2] + root,
        "V;PST": lambda root: root[0] + "em" + root[1:],
        "N;PL": lambda root: f"{root}-{root}",
    }
    learner = Learner()
    learner.teach_forms((r, make(r), cell) for r in roots(15) for cell, make in makers.items())
    forms = learner.inflect_many(("zubak", cell) for cell in makers)
    assert list(map(str, forms)) == ["magzuzubak", "zemubak", "zubak-zubak"]


def test_glosses_are_features():
    learner = Learner()
    for verb in PLAIN.split()[:5]:
        learner.teach(verb + "ed", parse=f"{verb}-ed", gloss=f"{verb}-PST")
    learner.teach("go", parse="go", gloss="go")
    learner.teach("went", parse="went", gloss="go.PST")
    assert [learner.inflect(verb, "PST").word for verb in ("blick", "go")] == ["blicked", "went"]


def test_the_commands(cli, tmp_path):
    state, rows = ("--state", tmp_path / "state"), "".join("\t".join(r) + "\n" for r in ROWS[:60])
    assert "--format unimorph" in cli("teach", *state, input=rows, status=1).stderr
    bad = cli("teach", "--format", "unimorph", *state, input=rows + "go\twent\n", status=1)
    assert "line 61" in bad.stderr
    assert not (tmp_path / "state").exists()
    cli("teach", "--format", "unimorph", *state, input=rows + "go\tgoed\tV;PST\n")
    answers = cli("inflect", "--best", 2, *state, input="blick\tV;PST\ngo\tV;PST\n").stdout
    assert re.match(r"blick\tblicked\tV;PST\t[\d.]+\tpredicted\n", answers)
    assert answers.endswith("go\tgoed\tV;PST\t1\ttaught\n")
    cli("teach", "--forget", "go", *state)
    assert cli("teach", "--list", "--format", "unimorph", *state).stdout == rows


def test_the_commands_with_no_lessons(cli, learned_state):
    state = "--state", learned_state
    assert cli("inflect", "blick", "--like", "walked", *state).stdout == "blicked\n"
    assert cli("inflect", "blick", "-ing", *state).stdout == "blick\tblicking\t-ing\n"
    paradigm = json.loads(cli("paradigm", "walked", "--json", *state).stdout)
    assert paradigm["lemma"] == "walk"
    assert {"walk", "walks", "walking"} < {f["form"] for f in paradigm["forms"] if f["count"]}


@pytest.mark.parametrize(
    "text",
    [
        '"go"\t"went"\t"V;PST"\r\n',
        "go\tV;PST\twent\n",
        "Features\tForm\tLemma\nV;PST\twent\tgo\n",
        "\ngo\twent\tV; PST\twent\n",
    ],
)
def test_rows_are_read_as_people_save_them(text, tmp_path):
    (path := tmp_path / "rows.tsv").write_text(text)
    assert read_inflections(path) == [("go", "went", "V;PST")]


def test_columns_in_another_order_are_refused(tmp_path):
    (path := tmp_path / "rows.tsv").write_text("V;PST\twent\tgo\n")
    with pytest.raises(LearnerError, match="in that order"):
        read_inflections(path)
