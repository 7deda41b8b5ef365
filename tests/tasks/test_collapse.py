import random
from collections import Counter
from math import log2

import numpy as np
import pytest

from learner import Learner
from learner.grammar.categories import Categories
from learner.grammar.ends import PREFIXES, SUFFIXES
from learner.grammar.merges import Merges
from learner.grammar.signatures import Signature
from learner.model import Model
from learner.morphology.stem_changes import StemChange
from learner.settings import CollapseSettings, Settings
from learner.sketch.morph_classes import morph_classes
from learner.state.codec import pack
from learner.store.upgrades import upgraded
from learner.tasks import categories, collapse
from learner.tasks.categories.splitting import minimum_cut
from learner.tasks.collapse import all_cliques, disjoint, similar_elements
from learner.tasks.collapse.experiment import experiment
from learner.tasks.collapse.signature_code import Group, SignatureCode
from tests.models import after, model_of, restored

FULL, PARTIAL, NOUNS = (
    [f"{start}{vowel}{end}" for vowel in "aiou" for end in "kmnpt"] for start in ("bl", "gr", "sn")
)
# Enough words for the vowels to be told from the consonants.
VOWELS_SHOW = [f"{c}{v}{d}e{c}" for c in "bdlmrtv" for v in "aeiou" for d in "lnsw"]
# The words before and after each kind of form.
FRAMES = {
    ("verb", ""): ("to will", "it now"),
    ("verb", "ed"): ("had have", "by then"),
    ("verb", "ing"): ("is are", "on about"),
    ("verb", "s"): ("she he", "often us"),
    ("noun", ""): ("a this", "was falls"),
    ("noun", "s"): ("two these", "were fall"),
}


def grammar_of(utterances, tags=None, end=SUFFIXES):
    """Words are cut just as they are written: `walk+ed`."""
    sign = "<" if end is PREFIXES else ">"
    return restored(
        model_of([[w.replace("+", sign) for w in line] for line in utterances], tags=tags)
    )


def language(partial=PARTIAL):
    choose = random.Random(0).choice
    forms = [(stem, "verb", affix) for stem in FULL for affix in ("", "ed", "ing", "s")]
    forms += [(stem, "verb", affix) for stem in partial for affix in ("", "ed", "ing")]
    forms += [(stem, "noun", affix) for stem in NOUNS for affix in ("", "s")]
    fillers = [[f"x{a}{b}"] for a in "abcdefghij" for b in "abcdefghij"]
    return fillers + [
        [choose(before.split()), f"{stem}+{affix}" if affix else stem, choose(after.split())]
        for stem, kind, affix in forms * 4
        for before, after in [FRAMES[kind, affix]]
    ]


def collapsed(utterances, end=SUFFIXES, **settings):
    settings = Settings(collapse=CollapseSettings(**settings))
    return after(grammar_of(utterances, end=end), settings, collapse)


def analysis(model, word):
    return Learner.of(Settings(), model).analyze(word)


def stem_changes(words, splits):
    model = grammar_of([words, [f"{stem}+{affix}" for stem, affix in splits]])
    return model.lexicon.changes_at(SUFFIXES).found


def test_signatures_merge_where_contexts_agree_and_not_where_only_affixes_do():
    model = collapsed(language())
    (merged,) = model.read(Merges).merged
    assert set(merged.members) == {("", "ed", "ing", "s"), ("", "ed", "ing")}
    assert set(merged.stems) == {*FULL, *PARTIAL}
    assert analysis(model, "graked").transform == "∅.ed.ing.s_ed"
    assert analysis(model, "snaks").transform == "∅.s_s"
    figures = model.figures["collapse"]
    assert figures["description_length_after"] < figures["description_length_before"]


def test_a_high_threshold_merges_nothing():
    assert collapsed(language(), theta=50).merges.merged == []


def test_a_collapse_that_lengthens_the_description_is_made_only_in_the_experiment():
    model = grammar_of(language(), tags=lambda word: word[:2])
    baseline, first = list(experiment(model))[:2]
    assert (baseline["signatures"], first["signatures"]) == (3, 2)
    assert first["total"] > baseline["total"]
    assert collapse.run(model, Settings()).data["merged"] == []


def test_a_few_stems_do_not_license_an_affix_for_very_many():
    many = [stem + end for stem in PARTIAL for end in "bcdfghjklmnpqrtvwxyz"]
    model = grammar_of(language(many))
    found = collapse.Collapse(model, model.store.stems(SUFFIXES).table)
    verbs = [group for group in found.signatures if "ing" in group.affixes]
    assert found.code.length([Group.union(verbs)]).total < found.code.length(verbs).total
    assert not found.pays(verbs)


def test_a_merged_signature_licenses_the_unseen_forms_of_its_stems_only():
    model = collapsed(language())
    learner = Learner.of(Settings(generators={"lattice": {}}, voters={"licence": {}}), model)
    found = [learner.analyze(word).morphs for word in ("graks", "snaked", "frobs")]
    assert found == [("grak", "s"), ("snaked",), ("frobs",)]


def test_description_length_follows_equation_3_term_by_term():
    group = Group.of(Signature(("", "s"), ("ab", "ba")), np.array([[4, 1], [2, 1]]), ["nn", "nv"])
    other = Group.of(Signature(("", "b"), ("aa",)), np.array([[4, 4]]), ["n", "n"])
    length = SignatureCode([group, other]).length([group, other])
    assert length.spelling == pytest.approx(4 * log2(8 / 4) + 3 * log2(8 / 3) + log2(8))
    assert length.stem_pointers == pytest.approx(3 * log2(16 / 8))
    own = log2(8 / 6) + log2(8 / 2) + 2 * log2(8 / 4)
    assert length.affix_pointers == pytest.approx(own + 2 * log2(16 / 10) + 3 + 2)
    assert length.tag_pointers == pytest.approx(2)
    stems = 2 * (log2(16 / 5) + log2(16 / 3) + log2(16 / 8))
    assert length.data == pytest.approx(stems + 2 * log2(8 / 6) + 2 * 3 + 2 * 1)


def test_shared_features_are_weighed_by_idf_in_base_ten_on_both_sides():
    adjacent = np.zeros((22, 22), int)
    adjacent[[0, 1], 5] = adjacent[6, [0, 1]] = adjacent[[2, 3], 7] = 3
    # One feature in 2 of 20 elements weighs log10(10) = 1.
    assert similar_elements(adjacent, 0.99)[0, 1]
    assert not similar_elements(adjacent, 1.0)[0, 1]
    assert not similar_elements(adjacent, 0.5)[2, 3]


def test_a_signature_goes_to_its_largest_clique():
    edges = [(0, 1), (1, 2), (1, 3), (2, 3), (0, 4), (3, 4)]
    assert disjoint(all_cliques(edges)) == [(1, 2, 3), (0, 4)]


@pytest.mark.parametrize(
    "cuts",
    ["mov+e mov+ed mov+es mov+ing", "move mov+ed move+s mov+ing", "move move+d move+s mov+ing"],
)
def test_e_ed_es_ing_joins_the_regular_signature_however_it_is_cut(cuts):
    forms = [cuts.replace("mov", stem).split() for stem in ("mov", "lov", "wav", "sav")]
    regular = [[stem, f"{stem}+ed", f"{stem}+s", f"{stem}+ing"] for stem in [*FULL, "see"]]
    model = grammar_of([*forms, *regular, ["toe", "toe+s", "bee", "bee+s"], VOWELS_SHOW])
    model = after(model, Settings(), collapse)
    found = [analysis(model, word).transform for word in ("move", "moved", "moves", "moving")]
    assert found == [f"∅.ed.ing.s_{affix}" for affix in ("∅", "ed", "s", "ing")]


CHANGING = [
    ("bab lad cit pon bod", "y", "es"),
    ("happ eas luck tin bus", "y", "er"),
    ("big sad hot thin fat", "", "er"),
]


@pytest.mark.parametrize("cut", range(3))
def test_a_change_is_undone_wherever_the_cut_falls(cut):
    lines = [[stem, f"{stem}+er", f"{stem}+es", f"{stem}+s"] for stem in FULL]
    expected = {}
    for stems, plain, affix in CHANGING:
        for stem in stems.split():
            word = stem + ("i" if plain else stem[-1]) + affix
            offset = len(stem) + cut
            lines.append([stem + plain, f"{word[:offset]}+{word[offset:]}"])
            expected[word] = stem + plain
    model = collapsed(lines)
    found = {word: analysis(model, word) for word in expected}
    assert {word: found[word].root for word in found} == expected
    for word, root in expected.items():
        assert found[word].signature == analysis(model, root).signature == f"∅.{word[-2:]}"


def test_a_stem_that_is_a_word_by_chance_goes_to_the_commoner_word():
    changed = [[f"{s}e", f"{s}+ing"] for s in ("mov", "lov", "wav", "sav", "bit", "cit")]
    regular = [[stem, f"{stem}+ing"] for stem in FULL + PARTIAL]
    doubtful = [["write"] * 9, ["writ", "writ+ing", "singe", "sing+ing"], ["sing"] * 9]
    model = collapsed([*changed, *regular, *doubtful])
    assert [analysis(model, word).root for word in ("writing", "singing")] == ["write", "sing"]


def test_prefixes_have_signatures_that_collapse_as_those_of_suffixes_do():
    model = collapsed([[word[::-1] for word in line] for line in language()], PREFIXES)
    merges = model.read(Merges)
    assert merges.merged == []
    (merged,) = merges.prefixes.merged
    assert set(merged.members) == {("", "de", "gni", "s"), ("", "de", "gni")}
    found = analysis(model, "dekarg")
    assert (found.roles, found.root, found.stem) == (("prefix", "stem"), "karg", "dekarg")
    assert (found.signature, found.prefix_signature) == ("∅", "∅.de-.gni-.s-")
    assert [model.lexicon.licensed_cuts(word) for word in ("skarg", "sborf")] == [[1], []]


def test_a_stem_change_that_a_commoner_one_explains_is_not_learned():
    stems = ["hav", "sav", "liv", "lov", "mak", "bak", "rid", "hid"]
    words = [*FULL, *(stem + "e" for stem in stems), "had", "sad", "lid", "lod"]
    splits = [(stem, "ing") for stem in stems + FULL]
    assert stem_changes(words, splits) == [StemChange("e", "", "ing", 8)]


def test_a_sister_ending_is_no_stem_change():
    """Stems that are words take `a` just as often as the others do."""
    words = [*FULL, *(stem + "a" for stem in FULL + PARTIAL)]
    assert stem_changes(words, [(stem, "um") for stem in FULL + PARTIAL]) == []


def test_transforms_with_like_contexts_share_a_category():
    model = collapsed(language(), theta=50)
    model = after(model, Settings(), categories)
    of = {word: analysis(model, word) for word in ("blaked", "graked", "blaks", "snaks")}
    assert of["blaked"].transform != of["graked"].transform
    assert of["blaked"].category == of["graked"].category is not None
    assert of["blaks"].category != of["snaks"].category


def test_an_impure_transform_is_split_and_its_words_part():
    choose, verbs, nouns = random.Random(0).choice, FULL, NOUNS
    lines = [
        [choose(before.split()), f"{stem}+{affix}" if affix else stem, choose(after.split())]
        for kind, stems in (("verb", verbs), ("noun", nouns))
        for stem in stems * 6
        for affix in ("", "s")
        for before, after in [FRAMES[kind, affix]]
    ]
    model = collapsed(lines + [[f"x{a}{b}"] for a in "abcdefghij" for b in "abcdefghijkl"])
    model = after(model, Settings(), categories)
    parts = model.read(Categories).splits["∅.s_s"]
    assert sorted(sorted(part.left) for part in parts) == [["he", "she"], ["these", "two"]]
    found = [{analysis(model, f"{stem}s").category for stem in stems} for stems in (verbs, nouns)]
    assert found[0].isdisjoint(found[1])


def test_the_minimum_cut_is_the_thin_bridge_and_not_a_rare_neighbour():
    edges = np.array([[9, 9, 0, 0], [9, 9, 2, 0], [0, 0, 5, 5], [0, 0, 5, 5], [1, 0, 0, 0]], float)
    side, conductance = minimum_cut(edges)
    assert np.flatnonzero(side).tolist() == [2, 3, 7, 8]
    assert conductance == pytest.approx(2 / 42)
    assert minimum_cut(np.ones((6, 6)))[1] >= 0.5


def test_tags_do_not_guide_the_categories():
    plain, tagged = grammar_of(language()), grammar_of(language(), tags=lambda word: word[-1])
    assert pack(categories.run(plain, Settings()).data) == pack(
        categories.run(tagged, Settings()).data
    )


def test_findings_from_before_prefixes_and_placed_words_answer_as_they_did():
    stream = Learner.of(
        Settings(), model_of([["write", "writ", "writ>ing", "move", "mov>ing"]])
    ).to_state()
    del stream["grammar"]["annotations"]
    stream["grammar"]["findings"] = {
        "collapse": {"respelling": [["e", "", "ing", "ing"]], "merged": [], "respelled": []},
        "categories": {"words": {"move": "a"}, "transforms": {"∅.ing_ing": "b"}, "affixes": {}},
    }
    model = Model.from_state(upgraded(stream, Settings().to_state())[0]["grammar"], 100)
    found = [analysis(model, word) for word in ("move", "moving", "write")]
    assert [(each.transform, each.category) for each in found] == [
        ("∅.ing_∅", "a"),
        ("∅.ing_ing", "b"),
        ("∅_∅", None),
    ]


def test_affixes_are_the_closed_class():
    classes = morph_classes(grammar_of(language()).store)
    assert Counter(classes.closed) == Counter(["ed", "ing", "s"])
    assert set(FULL) < set(classes.open)
