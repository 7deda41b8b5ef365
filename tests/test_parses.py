"""Generators propose parses under the default profile, and the voters choose among them."""

import re
from dataclasses import replace
from importlib.metadata import EntryPoint
from itertools import product
from pydoc_data.topics import topics

import numpy as np
import pytest

from learner import Learner, Morpheme, Parse, registry
from learner.errors import PluginError
from learner.grammar.ends import DOUBLED
from learner.grammar.hypothesis import PREFIX, STEM, cuts_of
from learner.morphology.lexicon import Morphemes
from learner.morphology.restoring import restorations
from learner.store.analyses import Analyses
from learner.store.packing import to_entry
from learner.tasks import rescoring
from tests.models import role_codes

PAIRS = {
    "ed": "stop:stopp plan:plann drop:dropp hug:hugg beg:begg rob:robb tug:tugg nod:nodd "
    "carry:carri marry:marri hurry:hurri copy:copi study:studi worry:worri",
    "es": "baby:babi lady:ladi city:citi pony:poni body:bodi story:stori",
}


@pytest.fixture(scope="module")
def english():
    learner = Learner()
    learner.learn_many("\n".join(topics.values()).splitlines())
    for affix, pairs in PAIRS.items():
        for base, stem in (pair.split(":") for pair in pairs.split()):
            learner.learn_one(f"{base} {base} {base} {stem}{affix}")
    learner.learn_one("carrie")
    learner.consolidate()
    return learner


@pytest.mark.parametrize(
    ("word", "parse", "root"),
    [
        ("stopped", "stop-ed", "stop"),
        ("babies", "baby-es", "baby"),
        ("carried", "carry-ed", "carry"),
        ("defining", "define-ing", "define"),
        ("wugged", "wug-ed", "wug"),
        ("called", "call-ed", "call"),
        ("define", "define", "define"),
    ],
)
def test_a_stem_change_is_undone_in_the_parse_and_the_morphs_still_spell_the_word(
    english, word, parse, root
):
    analysis = english.analyze(word)
    assert (analysis.parse, analysis.root, "".join(analysis.morphs)) == (parse, root, word)
    assert [word[slice(*m.spans[0])] for m in analysis.morphemes] == list(analysis.morphs)


def test_a_doubled_letter_that_was_cut_off_goes_back_to_its_stem_once(english):
    is_word = {"hop", "hope"}.__contains__
    (draft,) = english.model.lexicon.restorations("hopped", role_codes("hop>p>ed"), is_word)
    assert str(draft.parse()) == "hop-ed"


def test_a_changed_letter_makes_no_affix_of_its_own(english):
    analyses = english.analyze_many(list(english.words()))
    suffixes = {m.form for each in analyses for m in each.morphemes if m.kind == "suffix"}
    assert {"ed", "ing"} < suffixes
    assert suffixes.isdisjoint({"ped", "ting", "ied", "ies"})


def test_description_length_decides_between_two_stems_that_are_both_words(english):
    votes = {h["parse"]: h["votes"]["lexicon_length"] for h in english.hypotheses("carried")}
    assert max(votes, key=votes.get) == "carry-ed"


class Infixing:
    def propose(self, context):
        if context.word[1:3] == "um" and context.frequency(root := context.word.replace("um", "")):
            host = Morpheme(root, "root", spans=((0, 1), (3, len(context.word))))
            yield Parse((host, Morpheme("um", "infix", "AV", ((1, 3),))))


class InfixingWhereConcerned(Infixing):
    def concerns(self, words, role_codes, lexicon):
        return [place for place, word in enumerate(words) if "um" in word]


class Raising:
    def propose(self, context):
        raise RuntimeError("always")


class Uncovering:
    def propose(self, context):
        return [Parse((Morpheme("a", "root", spans=((0, 1),)),))]


@pytest.fixture
def with_generator(monkeypatch):
    def learner(plugin, profile=None):
        point = EntryPoint("extra", f"{__name__}:{plugin.__name__}", "generators")
        monkeypatch.setitem(registry.entries("generators"), "extra", registry.Entry("tests", point))
        return Learner(profile, settings={"generators.extra": {}})

    return learner


@pytest.mark.parametrize("plugin", [Infixing, InfixingWhereConcerned])
def test_an_outside_generator_changes_an_analysis_under_the_default_profile(
    with_generator, plugin, corpus
):
    found = []
    for learner in (Learner(), with_generator(plugin)):
        learner.learn_many([*corpus.splitlines()[:100], "sulat sulat sumulat"])
        in_stream = learner.analyze("sumulat")
        learner.consolidate()
        found.append({(a.parse, a.gloss, a.root) for a in (in_stream, learner.analyze("sumulat"))})
        assert learner.analyze("walking").parse == "walk-ing"
    assert found == [{("sumulat", None, "sumulat")}, {("s<um>ulat", "<AV>?", "sulat")}]


@pytest.mark.parametrize("profile", ["default", "precise", "paper"])
def test_a_generator_that_raises_is_named_under_every_profile(with_generator, profile):
    with pytest.raises(PluginError, match="generator 'extra' failed on 'word'"):
        with_generator(Raising, profile).learn_one("word")


def test_a_parse_that_does_not_cover_its_word_is_refused(with_generator):
    with pytest.raises(PluginError, match="do not cover 'word'"):
        with_generator(Uncovering).learn_one("word")


def test_a_form_that_a_merged_signature_predicts_is_a_candidate():
    from tests.tasks.test_collapse import collapsed, language

    settings = Learner().settings
    learner = Learner.of(settings, collapsed(language()))
    proposers = {
        word: {h["parse"] for h in learner.hypotheses(word) if "predicted_form" in h["proposed_by"]}
        for word in ("graks", "snaked")
    }
    assert proposers == {"graks": {"grak-s"}, "snaked": set()}


def test_in_mid_stream_a_long_term_analysis_gives_way_only_to_a_sure_one(english):
    store = english.model.store
    # Every word is stored whole and long term, as if the evidence had once said so.
    model = english.model.revised(Analyses.whole(store.words))
    model.store.long_term[:] = True
    cut = {}
    for is_interim in (False, True):
        found = rescoring.run(replace(model, is_interim=is_interim), english.settings).revision
        is_cut = np.array([bool(cuts_of(codes)) for codes in found.analyses.role_codes])
        cut[is_interim] = found.analyses.confidence[is_cut]
    assert 100 < len(cut[True]) < len(cut[False])
    assert cut[False].min() < 0.5 < cut[True].min()


@pytest.mark.parametrize("word", ["subbing", "hopped", "babies", "ressorted", "carries"])
def test_every_reading_of_any_segmentation_has_a_stem_and_can_be_stored(word):
    rules = [
        *(["", DOUBLED, affix, affix, True] for affix in ("ed", "ing", "er")),
        *(["", "", letter + affix, affix, True] for letter, affix in [("p", "ed"), ("b", "ing")]),
        *(["y", "i", "es", "es"], ["y", "", "ies", "es", True], ["e", "", "ing", "ing"]),
    ]
    state = {"respelling": rules}
    lexicon = Morphemes({"suffix": state, "prefix": state})
    is_word = {"sub", "hop", "hope", "baby", "carry", "sort", "sorted"}.__contains__
    readings = 0
    for rest in product(b"\0\1\2\3", repeat=len(word) - 1):
        for codes in (bytes([PREFIX, *rest]), bytes([STEM, *rest])):
            if re.fullmatch(b"\1*\2+\3*", codes.replace(b"\0", b"")):
                for draft in restorations(word, codes, lexicon.changes, is_word):
                    readings += 1
                    assert draft.role_codes == to_entry(word, draft.parse())[0], codes
    assert readings
