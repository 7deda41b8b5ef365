import json
from pydoc_data.topics import topics

import numpy as np
import pytest

from benchmarks import structure_data
from benchmarks.made_up import Shape, language
from learner import Learner
from learner.evaluation.gold import read_gold
from learner.evaluation.measures import family_score
from learner.grammar.families import Families
from learner.grammar.word_table import WordTable
from learner.tasks import STRUCTURE, in_lane
from learner.tasks.collapse.experiment import experiment
from learner.tasks.families.linkage import components, link


def learned(lines, **settings):
    learner = Learner(settings=settings)
    learner.learn_many(lines)
    learner.consolidate()
    return learner


def families(learner, words):
    return [learner.analyze(word).family for word in words.split()]


@pytest.fixture(scope="module")
def english():
    return learned("\n".join(topics.values()).splitlines())


def test_forms_join_through_stem_changes_and_are_named_by_the_plain_one(english):
    assert families(english, "make makes making") == ["make"] * 3
    assert families(english, "dictionary dictionaries") == ["dictionary"] * 2
    assert families(english, "the then for form") == ["the", "then", "for", "form"]


def test_an_unseen_form_joins_the_family_of_its_relatives(english):
    assert not english.analyze("tupling").known
    assert families(english, "tupling keyworded") == ["tuple", "keyword"]


def test_words_newer_than_the_last_round_find_each_other(corpus):
    learner = learned(corpus.splitlines())
    learner.learn_one("they blorf and she blorfs and we blorfed")
    assert families(learner, "blorf blorfs blorfed walking") == [*["blorf"] * 3, "walk"]


def test_families_form_where_no_stem_is_a_word():
    stems = "amic domin serv popul mur camp lup ann fili nunti glad vent hort libr ocul fund"
    endings = ["us", "um", "i", "o", "os", "orum", "is"]
    learner = learned(stem + ending for stem in stems.split() for ending in endings)
    names = [{learner.analyze(stem + end).family for end in endings} for stem in stems.split()]
    assert all(len(name) == 1 for name in names)
    assert len(set.union(*names)) == len(names)


def test_two_verbs_are_enough():
    learner = learned(["walk walks walked jump jumps jumped"])
    assert families(learner, "walks walked jumped") == ["walk", "walk", "jump"]


def test_one_strong_link_does_not_chain_two_families():
    first, second = np.array([0, 0, 1, 3, 2]), np.array([1, 2, 2, 4, 3])
    family = link(
        6, first, second, np.array([0.9, 0.9, 0.9, 0.9, 0.8]), np.zeros(5, bool), 0.4
    ).tolist()
    assert family[0] == family[1] == family[2] != family[3] == family[4] != family[5]


def test_forms_that_differ_at_both_ends_need_fewer_links():
    # Each of two families has three suffixed forms; each form is linked to its prefixed twin.
    first, second = np.array([0, 0, 1, 3, 3, 4, 0, 1, 2]), np.array([1, 2, 2, 4, 5, 5, 3, 4, 5])
    strength, at_start = np.repeat([0.9, 0.6], [6, 3]), np.arange(9) >= 6
    assert len(set(link(6, first, second, strength, at_start, 0.4))) == 1
    assert len(set(link(6, first, second, strength, np.zeros(9, bool), 0.4))) == 2


def test_components_follow_a_chain_to_its_end():
    assert components(6, np.array([4, 3, 2]), np.array([3, 2, 1])).tolist() == [0, 1, 1, 1, 1, 5]


@pytest.mark.parametrize(
    "shape",
    [Shape(60, 3000, prefixes=(6,), filled=0.8), Shape(30, 9000, suffixes=(2, 4, 5, 4))],
    ids=["prefixes", "hundreds of forms"],
)
def test_made_up_languages_that_were_not_fitted_on(shape):
    text, lemmas = language(shape, seed=100)
    analyses = structure_data.learned(text).analyze_many(list(lemmas))
    assert family_score(lemmas, {found.word: found.family for found in analyses}).f1 > 85


def test_a_later_word_finds_its_family_by_a_rule_of_either_end():
    def rules(text):
        return {"rules": text, "strength": np.array([0.9])}

    finding = {"words": "lock\nlocks", "names": np.array([0, 0])}
    found = Families(finding | rules("s/ed") | {"prefixes": rules("/nu")})
    assert [found.of(word, "?") for word in ("locked", "unlock", "relock")] == ["lock", "lock", "?"]


def test_a_word_table_answers_alike_before_and_after_it_is_indexed():
    table = WordTable("walk\nwalks\na", np.array([7, 8, 9]))
    questions = ["walk", "walks", "a", "alk", "", "walk\nwalks"]
    assert [table.get(word) for word in questions * 10] == [7, 8, 9, None, None, None] * 10


@pytest.mark.parametrize("lines", [[""], ["a"], ["a a"], ["a b", "c"], ["ab " * 500], ["ab abs"]])
def test_the_tasks_run_on_next_to_nothing(lines):
    assert learned(lines).analyze("word").family == "word"


# Glossing has nothing to find in a learner that was taught no glosses.
UNTAUGHT_TASKS = [task for task in in_lane(STRUCTURE) if task != "glossing"]


@pytest.mark.parametrize("task", UNTAUGHT_TASKS)
def test_each_task_can_be_switched_off_alone(corpus, task):
    learner = learned(corpus.splitlines()[:400], **{f"{task}.enabled": False})
    model = learner.model
    assert set(UNTAUGHT_TASKS) - model.found.keys() == {task}
    assert all(model.figures[other] for other in UNTAUGHT_TASKS if other != task)
    assert families(learner, "walked walks") == ["walk", "walk"]


def test_the_commands_read_the_findings_from_a_snapshot(cli, learned_state, corpus):
    state, library = ("--state", learned_state), learned(corpus.splitlines())
    found = json.loads(cli("analyze", "walked", *state).stdout)
    expected = library.analyze("walked")
    assert (found["family"], found["category"]) == ("walk", expected.category)
    assert expected.category
    compared = json.loads(cli("compare", "Dog", "dogs", *state).stdout)
    assert compared["rule"] == "∅/s" and 0 <= compared["probability"] <= 1
    shown = json.loads(cli("show", "--json", *state).stdout)
    assert {"s", "ed", "ing"} <= set(shown["morph_classes"]["closed"])
    assert "walk" in shown["stem_symbols"]["S1"]["stems"]
    rows = json.loads(cli("collapse", "--json", *state).stdout)
    assert [(row["iteration"], row["random"]) for row in rows] == [
        (0, False),
        *[(1, False), (2, False)] * 4,
        *[(1, True)] * 4,
    ]
    assert "Table 2" in cli("collapse", *state).stdout


def test_compare_says_why_it_has_no_answer(cli, learned_state):
    done = cli("compare", "dog", "zebra", "--state", learned_state)
    assert json.loads(done.stdout) == {"ncs": None, "probability": None, "rule": None}
    assert "'zebra'" in done.stderr
    assert "empty" in cli("compare", "dog", " ", "--state", learned_state, status=1).stderr


def test_a_word_list_gets_one_notice_and_families_all_the_same(cli, corpus, tmp_path):
    words = "".join(f"3 {word}\n" for word in dict.fromkeys(corpus.split()))
    state = ("--state", tmp_path / "state")
    assert cli("learn", "--format", "counts", *state, input=words).stderr.count("no running") == 1
    found = json.loads(cli("analyze", "walking", *state).stdout)
    assert (found["family"], found["category"]) == ("walk", None)


@pytest.mark.parametrize(("track", "floor"), [("childes", 94), ("lat", 80), ("gle-ud", 85)])
def test_families_reach_the_floor(shared, track, floor):
    lemmas = read_gold(shared / "tracks" / track / "lemmas.tsv").lemmas
    analyses = structure_data.learned(structure_data.track_input(track)).analyze_many(list(lemmas))
    family = {found.word: found.family for found in analyses}
    assert family_score(lemmas, family).f1 >= floor
    if track == "childes":
        assert [family[word] for word in ("cars", "stopped", "babies")] == ["car", "stop", "baby"]
        assert family["should"] != family["shoulder"] and family["corn"] != family["corner"]


def test_on_brown_collapse_categories_and_roots(shared):
    text = structure_data.read(shared / "corpora" / "brown.tagged.gz", "tagged")
    stream = structure_data.learned(text, off=("families",))
    baseline, *rows = experiment(stream.model)
    assert [row["total"] > baseline["total"] for row in rows] == [row["random"] for row in rows]
    assert min(row["signatures"] for row in rows) <= 0.8 * baseline["signatures"]
    nouns, verbs = (
        {found.category for found in stream.analyze_many(words.split())}
        for words in ("problems students rules types", "seems provides tends requires")
    )
    assert nouns.isdisjoint(verbs)
    forms, roots = "babies happier bigger writing tries", "baby happy big write try"
    changed, plain = (stream.analyze_many(words.split()) for words in (forms, roots))
    assert [found.root for found in changed] == roots.split()
    assert [found.signature for found in changed] == [found.signature for found in plain]
