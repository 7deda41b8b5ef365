import json
from math import log2

import pytest

from learner.forms.tables import paradigm_tables
from learner.grammar.ends import PREFIXES, SUFFIXES
from learner.sketch.inventory import Inventory, cited
from learner.sketch.kernel import direction, kernel_cues
from learner.sketch.rules import Rule, rules
from tests.models import analyses

PLAIN = [start + end for start in "bla gri sno pru fle dra".split() for end in "kmnptl"]  # noqa: SIM905
HISSING = [start + end for start in ("bo", "fi", "wa", "mu", "pe") for end in ("x", "ss")]


def test_affixes_are_counted_by_word_and_role_with_the_most_used_first(as_written):
    words = ["re<do", "re<make>s", "do>s", "do>s", "ca>re", "go>s>s"]
    found = Inventory(as_written([words]).model).affixes
    assert [(affix.written, affix.examples(5)) for affix in found] == [
        ("-s", ["dos", "remakes", "goss"]),
        ("re-", ["redo", "remakes"]),
        ("-re", ["care"]),
    ]


def test_slots_follow_the_order_in_the_word_with_variants_as_one(as_written, harmony):
    order = Inventory(as_written(harmony).model).order

    def named(end):
        return [sorted("/".join(sorted(cited(m).split("/"))) for m in slot) for slot in order[end]]

    assert named(PREFIXES) == [["ko-", "ni-"], ["hu-"]]
    assert named(SUFFIXES) == [["-lar/-ler"], ["-da/-de", "-im"]]


def test_variants_have_the_vowels_that_choose_them(as_written, harmony):
    variants = Inventory(as_written(harmony).model).variants
    vowels = {
        variant.affix.morph: set(variant.condition.removeprefix("where the nearest vowel is ")[::3])
        for each in variants
        for variant in each
    }
    assert vowels == {"lar": set("aou"), "ler": set("eiy"), "da": set("aou"), "de": set("eiy")}


def test_like_affixes_that_the_same_stems_take_are_no_variants(as_written):
    lines = [[stem, f"{stem}>s", f"{stem}>er", f"{stem}>or"] for stem in PLAIN]
    lines += [[stem, f"{stem}>es"] for stem in HISSING]
    ((usual, other),) = Inventory(as_written(lines).model).variants
    assert (usual.affix.morph, other.affix.morph, other.condition) == ("s", "es", "after x, s")


def test_a_rule_is_a_root_with_its_prefixes_and_its_suffixes(as_written):
    lines = [[stem, f"un<{stem}", f"un<{stem}>ed>ly"] for stem in ("tie", "lock")] + [["the"]]
    assert rules(as_written(lines).model) == [Rule(("", "un"), ("", "ed"), ["tie", "lock"])]


def test_the_root_has_no_affix_and_all_the_stems(as_written):
    stream = as_written([["un<re<lock>ed>ly", "lock"]])
    (found,) = stream.analyze_many(["unrelockedly"])
    assert found.roles == ("prefix", "prefix", "stem", "suffix", "suffix")
    assert (found.root, found.stem) == ("lock", "unrelocked")


def test_a_predicted_form_is_spelled_as_its_likes_are(as_written):
    dropping = ["mov", "lov", "wav", "sav", "pav"]
    words = [f"{stem}{end}" for stem in PLAIN for end in ("", ">ed", ">ing")]
    words += [f"{stem}{end}" for stem in dropping for end in ("e", ">ed", ">ing")]
    learner = as_written([[word] for word in [*words, "shove", "shov>ed"]])
    (table,) = paradigm_tables(learner.inflector, SUFFIXES, limit=5, rows=2)
    assert (table.affixes, table.stems) == (("", "ed", "ing"), len(PLAIN) + 6)
    forms = [(form.word, form.count) for form in dict(table.rows)["shove"]]
    assert forms == [("shove", 1), ("shoved", 1), ("shoving", 0)]


def test_kernel_cues_cover_every_word_and_know_their_side(as_written):
    lines = [["the", noun] for noun in PLAIN[:6]] + [[verb, "it"] for verb in HISSING[:2]]
    cues = kernel_cues(as_written([*lines, ["alone"]]).model)
    assert [(cue.word, cue.covered, cue.selects) for cue in cues] == [
        ("the", 70, "right"),
        ("it", 100, "left"),
    ]
    assert (cues[0].right, cues[1].left) == pytest.approx((log2(8 / 6), 2), abs=1e-3)
    assert direction(cues) == pytest.approx((0.3 * 2, 0.7 * log2(8 / 6)), abs=1e-3)
    assert kernel_cues(as_written([["a"], ["list"]]).model) == []


def test_signatures_follow_the_store_once_they_are_indexed(as_written):
    stream = as_written([["lock", "lock>s", "un<lock"]])
    store = stream.model.store

    def signatures():
        return {(a.signature, a.prefix_signature) for a in stream.analyze_many(["lock"] * 20)}

    assert signatures() == {("∅.s", "∅.un-")}
    store.add(["relock"], analyses(["re<lock"]))
    assert signatures() == {("∅.s", "∅.re-.un-")}
    stream.model = stream.model.revised(analyses(store.words))
    assert signatures() == {("∅", "∅")}


def test_show_lists_the_affixes_as_the_words_are_cut(cli, learned_state):
    state = ("--state", learned_state)
    shown = json.loads(cli("show", "--json", *state).stdout)
    lexicon = json.loads(cli("export", "--format", "json", *state).stdout)["lexicon"]
    assert shown["affixes"] and shown["kernel_cues"] and shown["rules"]
    for affix in shown["affixes"]:
        own = affix["morph"], affix["role"]
        words = {e["word"] for e in lexicon if own in zip(e["morphs"], e["roles"], strict=True)}
        assert affix["words"] == len(words) and words >= set(affix["examples"])
    sizes = [affix["words"] for affix in shown["affixes"]]
    assert sizes == sorted(sizes, reverse=True)
    assert "-ing" in cli("show", *state).stdout.split()
