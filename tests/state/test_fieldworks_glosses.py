"""What was taught comes back in the exports for FieldWorks."""

import pytest
from lxml import etree

from learner import Learner
from learner.state.exports import export
from learner.store.annotations import Annotations, Lesson, Text
from tests.interlinear.samples import SAMPLES, analyses, document
from tests.interlinear.test_every_format import EAF_SCHEMA

LESSONS = [
    ("babies", "baby-s", "baby-PL"),
    ("sumulat", "s<um>ulat", "<AV>write"),
    ("tatakbo", "ta~takbo", "IPFV~run"),
    ("akong", "ako=ng", "1SG=LNK"),
    ("sheep", "sheep-∅", "sheep-PL"),
]


@pytest.fixture(scope="module")
def learner():
    learner, story = Learner(), document(SAMPLES["flextext"])
    learner.learn_one("walked")
    learner.take_lesson(Lesson(texts={"story.flextext": Text.of(story.sentences, story.about)}))
    for word, parse, gloss in LESSONS:
        learner.teach(word, parse=parse, gloss=gloss)
    learner.teach("unheard", ["un", "heard"])
    return learner


def exported(learner, form):
    return "".join(export(learner, form)).encode()


def test_flextext_has_titles_translations_punctuation_and_glosses(learner):
    data = exported(learner, "flextext")
    own = document(data)
    assert (own.heading.title, own.heading.language) == ("Shule", "swh")
    assert own.sentences[0].tokens == document(SAMPLES["flextext"]).sentences[0].tokens
    assert own.sentences[0].translation == "the children read"
    found = [each for sentence in analyses(data) for each in sentence]
    assert {(*lesson, True) for lesson in LESSONS} <= set(found)
    assert [approved for word, *_, approved in found if word == "walked"] == [False]


def test_each_analysed_word_has_the_gloss_that_fieldworks_needs(learner):
    words = etree.XML(exported(learner, "flextext")).findall(".//word[morphemes]")
    for word in words:
        gloss = word.find("item[@type='gls']")
        assert gloss.get("analysisStatus") == word.find("morphemes").get("analysisStatus")
    (cut,) = (word for word in words if word.findtext("item") == "unheard")
    assert [(m.findtext("item"), m.get("type")) for m in cut.iter("morph")] == [
        ("un", None),
        ("heard", None),
    ]


def test_lift_has_glosses_variants_and_types(learner):
    lift = etree.XML(exported(learner, "lift"))
    entries = {
        entry.findtext("lexical-unit/form/text"): (
            entry.find("trait").get("value"),
            entry.xpath("sense/gloss/text/text()"),
            entry.xpath("variant/form/text/text()"),
        )
        for entry in lift
    }
    assert entries["baby"] == ("stem", ["baby"], ["babi"])
    assert entries["wa"] == ("prefix", ["PL", "3PL"], [])
    assert entries["um"][:2] == ("infix", ["AV"]) and entries["ng"][:2] == ("enclitic", ["LNK"])
    if (schema := EAF_SCHEMA.with_name("lift-0.13.rng")).exists():
        etree.RelaxNG(etree.parse(schema)).assertValid(lift)


def test_a_correction_replaces_one_sentence_and_is_journaled_alone():
    story = document(SAMPLES["flextext"])
    text = Text.of(story.sentences, story.about)
    correction = Lesson(corrections={"story": {1: text.packed[0]}})
    known = Annotations().after(Lesson.from_state(Lesson(texts={"story": text}).to_state()))
    after = known.after(Lesson.from_state(correction.to_state())).texts["story"]
    assert after.sentences == (story.sentences[0],) * 2 and after.about["title"] == "Shule"
