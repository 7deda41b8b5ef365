from collections import Counter
from xml.etree import ElementTree

import pytest

from learner import Learner
from learner.state.exports import export
from tests.corpus.reading import read
from tests.state.test_other_tools import load_tokenizer, pieces

LINES = ["She walked home.", "", 'a<b> x&amp;y \'ina "q" ]]>z', "unwalked babies"]
SPOKEN = ["she walked home", 'a<b> x&amp;y \'ina "q" ]]>z', "unwalked babies"]


@pytest.fixture(scope="module")
def learner(corpus):
    learner = Learner(language="sw_KE", settings={"letters": "<>&;'\"]"})
    learner.learn_many([*LINES, *corpus.splitlines()[:300]])
    learner.consolidate()
    learner.teach("unwalked", parse="un- walk -ed")
    learner.teach("unheards", parse="unheard -s")
    return learner


def exported(learner, form):
    return "".join(export(learner, form))


def test_flextext_has_each_utterance_with_its_words_and_their_morphs(learner):
    document = ElementTree.XML(exported(learner, "flextext"))
    phrases = document.findall("interlinear-text/paragraphs/paragraph/phrases/phrase")
    assert [phrase.findtext("item[@type='txt']") for phrase in phrases[:3]] == SPOKEN
    assert len({phrase.get("guid") for phrase in phrases}) == len(phrases)
    for word in (word for phrase in phrases[:40] for word in phrase.findall("words/word")):
        analysis = learner.analyze(word.findtext("item[@type='txt']"))
        morphs = word.findall("morphemes/morph")
        assert tuple(morph.get("type") for morph in morphs) == analysis.roles
        assert tuple(morph.findtext("item").strip("-") for morph in morphs) == analysis.morphs
        is_approved = word.find("morphemes").get("analysisStatus") == "humanApproved"
        assert is_approved == (analysis.word == "unwalked")
    assert document.find(".//language[@vernacular='true']").get("lang") == "sw-KE"


def test_flextext_reads_back_as_what_was_learned(learner):
    result = read(exported(learner, "flextext"), letters="<>&;'\"]")
    assert Counter(result.words) == learner.words() | {"unheards": 1}


def test_every_morph_of_the_text_has_its_entry_in_the_lexicon(learner):
    forms = {"prefix": "{}-", "stem": "{}", "suffix": "-{}"}
    entries = ElementTree.XML(exported(learner, "lift")).findall("entry")
    shapes = {}
    for entry in entries:
        form = forms[entry.find("trait[@name='morph-type']").get("value")].format
        own = [entry.find("lexical-unit/form/text"), *entry.findall("variant/form/text")]
        shapes[form(own[0].text)] = {form(text.text) for text in own}
    assert len(shapes) == len(entries) == len({entry.get("guid") for entry in entries})
    assert {"-ed", "walk", "unheard"} <= set(shapes)
    for morph in ElementTree.XML(exported(learner, "flextext")).iter("morph"):
        assert morph.findtext("item[@type='txt']") in shapes[morph.findtext("item[@type='cf']")]


def test_words_that_are_no_longer_on_the_tape_follow_as_a_list():
    learner = Learner(settings={"tape_tokens": 100})
    learner.learn_many(["early words", *["a b"] * 50])
    _, words = ElementTree.XML(exported(learner, "flextext"))
    assert [word.findtext("item") for word in words.iter("word")] == ["early", "words"]


def test_an_empty_state_gives_empty_documents():
    assert len(ElementTree.XML(exported(Learner(), "lift"))) == 0
    assert len(ElementTree.XML(exported(Learner(), "flextext")).find("*/paragraphs")) == 0


@pytest.mark.parametrize("letters", ["'3-]^\\&", "<>0123456789"])
def test_the_tokenizer_follows_the_spelling_and_gives_back_any_text(letters):
    words = ["Qap", f"a{letters.strip('<')}", "ma˥˩", "ka³¹", "col·legi"]
    learner = Learner(settings={"letters": letters, "keep_case": True})
    learner.learn_many(words)
    tokenizer = load_tokenizer(exported(learner, "tokenizer"))
    for word in words:
        assert tuple(pieces(tokenizer, word)) == learner.analyze(word).morphs
    assert tokenizer.decode(tokenizer.encode("<0x41> qap ☃").ids) == "<0x41> qap ☃"
