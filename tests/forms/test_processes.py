import copy

import pytest

from learner.morphology.processes.fusion import Fusion
from learner.morphology.processes.infixes import Infix
from learner.morphology.processes.reduplication import Reduplication
from learner.morphology.processes.vowel_changes import VowelChange

VOWELS = "aeiouä"
FUSED = {"p": "mem", "t": "men", "k": "meng", "s": "meny"}
MAKERS = {
    "infix": lambda root: root[0] + "em" + root[1:],
    "copy": lambda root: root[:2] + root,
    "whole": lambda root: f"{root}-{root}",
    "fusion": lambda root: FUSED[root[0]] + root[1:] if root[0] in FUSED else "me" + root,
    "umlaut": lambda root: root[:3] + root[3].replace("a", "ä") + root[4] + "er",
    "none": lambda root: root + "ol",
}


@pytest.fixture(scope="module")
def language(roots, learned):
    """The last roots are attested in no other form."""
    made, some = {}, roots(170)

    def make(kind):
        if kind not in made:
            forms = (f(root) for root in some[:150] for f in (MAKERS[kind], "{}on".format))
            made[kind] = learned([*some, *forms])
        return made[kind], some[150:]

    return make


@pytest.mark.parametrize(
    ("process", "base", "form"),
    [
        (Infix("um", "onset", False, VOWELS), "trabaho", "trumabaho"),
        (Infix("ka", "vowel", False, VOWELS), "sulu", "sukalu"),
        (Infix("n", "letter", True, VOWELS), "vic", "vinc"),
        (Reduplication("CV", "", False, VOWELS), "takbo", "tatakbo"),
        (Reduplication("C", "e", False, VOWELS), "luka", "leluka"),
        (Reduplication("CVC", "", True, VOWELS), "kagir", "kagirgir"),
        (Reduplication("whole", "-", False, VOWELS), "orang", "orang-orang"),
        (Fusion("men", "t"), "tulis", "menulis"),
    ],
)
def test_undo_gives_back_what_apply_was_given(process, base, form):
    assert process.apply(base) == form
    assert process.undo(form)[0] == base
    assert process.undo("xyz") is None


def test_a_vowel_change_is_applied_and_undone():
    change = VowelChange("au", "äu", "e", "", VOWELS)
    assert (change.apply("baum"), change.undo("bäum"), change.apply("tisch")) == (
        "bäum",
        "baum",
        None,
    )


@pytest.mark.parametrize(
    ("kind", "fits", "parse"),
    [
        ("infix", bool, lambda root: f"{root[0]}<em>{root[1:]}"),
        ("copy", bool, lambda root: f"{root[:2]}~{root}"),
        ("whole", bool, lambda root: f"{root}~{root}"),
        ("fusion", lambda root: root[0] in FUSED, lambda root: f"{FUSED[root[0]]}-{root}"),
        ("umlaut", lambda root: root[3] == "a", lambda root: f"{root}-er"),
    ],
)
def test_a_process_is_found_in_raw_text(language, kind, fits, parse):
    learner, bare = language(kind)
    root, model = [root for root in bare if fits(root)][:2]
    found = learner.analyze(MAKERS[kind](root))
    assert (found.parse, found.root) == (parse(root), root)
    assert found.family == learner.analyze(root).family
    if kind != "umlaut":
        assert learner.inflect(root, like=MAKERS[kind](model)).word == found.word


def test_a_language_without_a_process_gets_none(language):
    learner, bare = language("none")
    assert not learner.model.lexicon.processes.all
    assert "<" not in learner.analyze(MAKERS["infix"](bare[0])).parse


@pytest.mark.parametrize(
    ("word", "lesson", "other", "parse"),
    [
        ("sumulat", "s<um>ulat", "bumilog", "b<um>ilog"),
        ("tatakbo", "ta~takbo", "bibilog", "bi~bilog"),
        ("takbo-takbo", "takbo~takbo", "bilog-bilog", "bilog~bilog"),
        ("memakat", "mem-bakat", "memilog", "mem-bilog"),
        ("takuton", "takot-on", "biluggon", None),
        ("takuton", "takot-on", "bilugon", "bilog-on"),
    ],
)
def test_one_lesson_teaches_a_process(language, word, lesson, other, parse):
    learner = copy.deepcopy(language("none")[0])
    learner.learn_one("bilog")
    assert learner.analyze(other).root != "bilog"
    learner.teach(word, parse=lesson)
    found = learner.analyze(other)
    assert found.parse == parse if parse else found.root != "bilog"
    learner.forget(word)
    assert learner.analyze(other).root != "bilog"


def test_variants_in_harmony_are_one_morpheme(roots, learned):
    back, front = roots(70, vowels="aou"), roots(50, 1, vowels="eiü")
    words = [root + ending for root in back for ending in ("", "lar", "da", "dan")]
    learner = learned(words + [root + end for root in front for end in ("", "ler", "de", "den")])
    found = learner.analyze(front[0] + "ler")
    assert (found.morphs[-1], found.morphemes[-1].form) == ("ler", "lar")
    assert learner.inflect("zimbik", like=back[0] + "lar").word == "zimbikler"
