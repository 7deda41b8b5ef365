import copy
import unicodedata
from dataclasses import replace
from importlib.metadata import EntryPoint

import pytest

from learner import Learner, LearnerError, Morpheme, Parse, Sentence, Token, load, registry, save
from learner.morphology.leipzig import read_parse
from learner.morphology.taught.counts import Counts, Table
from learner.store.annotations import Annotations


def glosses(sentence):
    return " ".join(t.parse.gloss or "?" if t.parse else t.word for t in sentence.tokens)


def forms(sentence):
    return " ".join(str(token.parse or token.word) for token in sentence.tokens)


def approved(word, morphemes, gloss=None):
    return Token(word, read_parse(word, morphemes, gloss), approved=True)


def test_the_next_word_decides_a_suffix_and_the_translation_a_root(taught):
    assert glosses(taught.gloss("Kuman sakoke baguta.", "the dog's fishes see")) == (
        "dog-GEN fish-PL see-PST"
    )
    assert glosses(taught.gloss("Sakon baguta.", "the stone sees")) == "stone-TOP see-PST"
    assert glosses(taught.gloss("Sakon baguta.", "the fish sees")) == "fish-TOP see-PST"


def test_a_guess_has_a_probability_alternatives_and_a_part_of_speech(taught):
    noun, verb = taught.gloss("Sakon baguta.").tokens
    assert (noun.part_of_speech, verb.part_of_speech) == ("n", "v")
    assert not noun.approved
    assert {noun.parse.gloss, noun.alternatives[0].gloss} == {"stone-TOP", "fish-TOP"}
    assert noun.alternatives[0].probability <= noun.parse.probability < 0.8
    assert verb.parse.probability > 0.9
    assert sum(own.probability for own in (noun.parse, *noun.alternatives)) <= 1


def test_a_new_root_gets_a_marked_guess_from_the_translation_or_no_gloss(taught):
    root, suffix = taught.gloss("Zolun baguta.", "the horse sees").tokens[0].parse.morphemes
    assert (root.form, root.gloss, root.gloss_is_guess) == ("zolu", "horse", True)
    assert (suffix.gloss, suffix.gloss_is_guess) == ("TOP", False)
    unknown = taught.gloss("Zolun baguta.").tokens[0].parse
    assert unknown.gloss == "?-TOP"
    assert unknown.probability < 0.1


def test_marks_are_letters_where_the_analyses_say_so_and_punctuation_elsewhere(taught):
    sentence = taught.gloss("“Ne’an fu3ari!” …")
    assert forms(sentence) == "ne'a-n fu3a-ri …"
    assert [m.spans for m in sentence.tokens[0].parse.morphemes] == [((1, 5),), ((5, 6),)]
    learner = Learner()
    learner.teach_text("a", [Sentence((approved("bee',", "bee-'", "red-0S"),))])
    assert glosses(learner.gloss("(bee')")) == "red-0S"


def test_decomposed_accents_find_the_taught_word():
    learner = Learner()
    learner.teach("cafés", parse="café-s", gloss="coffee-PL")
    parse = learner.gloss(unicodedata.normalize("NFD", "Cafés,")).tokens[0].parse
    assert (parse.gloss, [m.spans for m in parse.morphemes]) == (
        "coffee-PL",
        [((0, 5),), ((5, 6),)],
    )


def test_approved_tokens_stay_and_given_morphemes_get_glosses(taught):
    mine, bare = approved("kuman", "kuman", "Kuman"), approved("pelonke", "pelo-n-ke")
    first, second = taught.gloss(Sentence((mine, bare))).tokens
    assert first is mine
    assert (str(second.parse), second.approved) == ("pelo-n-ke", False)
    assert second.parse.gloss in ("house-GEN-PL", "house-TOP-PL")


def test_with_no_lessons_the_line_of_morphemes_is_filled(corpus):
    learner = Learner()
    learner.learn_many(corpus.splitlines()[:300])
    learner.consolidate()
    sentence = learner.gloss("They walked, 'jumping' .")
    assert forms(sentence) == "they walk-ed jump-ing ."
    assert glosses(sentence) == "? ? ? ."


def test_a_corrected_sentence_counts_at_once(taught, sentences):
    learner = copy.deepcopy(taught)
    assert learner.gloss("zoluke").tokens[0].parse.gloss == "?-PL"
    learner.teach_text("story", [*sentences, Sentence((approved("zolun", "zolu-n", "horse-TOP"),))])
    assert glosses(learner.gloss("zoluke")) == "horse-PL"
    learner.teach_text("story", sentences)
    assert learner.gloss("zoluke").tokens[0].parse.gloss == "?-PL"


def counts_in(table):
    parts = vars(table).items()
    return {
        name: counts_in(part) if isinstance(part, Table) else part.rows
        for name, part in parts
        if isinstance(part, Counts | Table)
    }


def test_replacing_a_text_leaves_no_trace_of_it(taught, sentences, read, glossed_text):
    learner = Learner()
    odd = [approved("sumulat", "s<um>ulat", "<AV>write"), approved("babies", "baby-s", "baby-PL")]
    learner.teach_text("story", [Sentence(tuple(odd), "babies write"), *read(glossed_text(9, 1))])
    learner.gloss("kuman")
    learner.teach_text("story", sentences)
    kept, anew = learner.model.annotations, Annotations(texts=learner.model.annotations.texts)
    assert kept.parses == anew.parses
    assert counts_in(kept.morphemes) == counts_in(anew.morphemes)
    assert counts_in(kept.usage) == counts_in(anew.usage)
    learner.consolidate()
    assert repr(learner.gloss("Sakon zolun dileri")) == repr(taught.gloss("Sakon zolun dileri"))


def test_three_lessons_tell_two_prefixes_apart_by_what_follows():
    learner = Learner()
    learner.teach("watoto", parse="wa-toto", gloss="PL-child")
    learner.teach("walisoma", parse="wa-li-soma", gloss="3PL-PST-read")
    learner.teach("anacheza", parse="a-na-cheza", gloss="3SG-PRS-play")
    assert glosses(learner.gloss("watoto wanacheza")) == "PL-child 3PL-PRS-play"


def test_guesses_are_not_taught(taught):
    learner = Learner()
    learner.teach_text("guessed", [taught.gloss("Kuman baguta.")])
    assert not learner.analyze("kuman").taught
    assert glosses(learner.gloss("kuman")) == "?"


def test_a_saved_learner_glosses_alike(taught, tmp_path):
    save(taught, tmp_path / "state")
    asked = "Sakon zoluke romita.", "the fish's horses want"
    assert repr(load(tmp_path / "state").gloss(*asked)) == repr(taught.gloss(*asked))


def test_sentences_teach_boundaries_roles_and_families(taught):
    known, new = taught.analyze("kuman"), taught.analyze("kumanke")
    assert (known.taught, known.morphs, known.roles) == (True, ("kuma", "n"), ("stem", "suffix"))
    assert (new.taught, new.morphs, new.root) == (False, ("kuma", "n", "ke"), "kuma")
    assert known.family == taught.analyze("kumake").family == new.family


@pytest.mark.parametrize(
    ("lessons", "word", "parse", "gloss"),
    [
        (["babies baby-s baby-PL", "lady lady woman"], "ladies", "lady-s", "woman-PL"),
        (["sumulat s<um>ulat <AV>write", "bili bili buy"], "bumili", "b<um>ili", "<AV>buy"),
        (["tatakbo ta~takbo IPFV~run", "lakad lakad walk"], "lalakad", "la~lakad", "IPFV~walk"),
        (
            ["watoto wa-toto-∅ PL-child-NOM", "mtu m-tu-∅ SG-person-NOM"],
            "watu",
            "wa-tu-∅",
            "PL-person-NOM",
        ),
    ],
)
def test_word_lessons_carry_over_to_other_words(lessons, word, parse, gloss):
    learner = Learner()
    for own, morphemes, line in map(str.split, lessons):
        learner.teach(own, parse=morphemes, gloss=line)
    analysis = learner.analyze(word)
    assert (analysis.parse, analysis.gloss, analysis.taught) == (parse, gloss, False)


def test_a_taught_affix_does_not_cut_a_word_that_only_looks_so(corpus):
    learner = Learner()
    learner.learn_many(corpus.splitlines()[:300])
    learner.consolidate()
    learner.teach("watoto", parse="wa-toto", gloss="PL-child")
    learner.teach("dogs", parse="dog-s", gloss="dog-PL")
    assert (learner.analyze("wagon").parse, learner.analyze("cats").gloss) == ("wagon", "?-PL")


class Proposing:
    def propose(self, context):
        if context.sentence and context.word == "zolu":
            yield Parse((Morpheme("zol", "root", "ride", ((0, 4),)),))


class Voting:
    def vote(self, hypotheses, context):
        is_first = context.sentence and context.position == 0
        return [20.0 * bool(is_first and "GEN" in (h.parse.gloss or "")) for h in hypotheses]


class Uneven:
    def features(self, hypotheses, context):
        return [{"odds": float("nan")} for _ in hypotheses]


@pytest.fixture
def with_plugin(monkeypatch, sentences):
    def learner(kind, plugin):
        point = EntryPoint("extra", f"{__name__}:{plugin.__name__}", kind)
        monkeypatch.setitem(registry.entries(kind), "extra", registry.Entry("tests", point))
        found = Learner(settings={f"{kind}.extra": {}})
        found.teach_text("story", sentences)
        return found

    return learner


def test_outside_plugins_take_part_in_glossing(with_plugin):
    token = with_plugin("generators", Proposing).gloss("zolu", "ride", alternatives=9).tokens[0]
    assert ("zol", "ride") in [(str(p), p.gloss) for p in (token.parse, *token.alternatives)]
    assert glosses(with_plugin("voters", Voting).gloss("Kuman baguta.")) == "dog-GEN see-PST"
    with pytest.raises(LearnerError, match="voter 'extra' failed on 'kuman'"):
        with_plugin("voters", Uneven).gloss("kuman")


def test_odd_tokens_are_answered(taught):
    words = [
        "kuma" * 16,
        "kuma" * 25,
        "a" * 5000,
        "12",
        "İş",
        "a\u0301\u0301",
        "\ud800x",
        "-",
        "a b",
        "",
    ]
    tokens = taught.gloss(Sentence(tuple(map(Token, words)), "x " * 5000)).tokens
    assert [bool(token.parse) for token in tokens] == [True] * 7 + [False, True, False]


def test_bad_arguments_are_refused(taught):
    outside = replace(approved("kuman", "kuma-n"), word="ku")
    with pytest.raises(LearnerError, match="lies outside"):
        Learner().teach_text("a", [Sentence((outside,))])
    with pytest.raises(TypeError, match="Sentence"):
        taught.gloss(["kuman"])


def test_the_sentences_worth_glossing_have_common_new_words_and_differ(taught):
    lines = ["Kuman baguta.", "Zolun baguta.", "Zolun dileri.", "Wixon dileri.", "."]
    sentences = [Sentence(tuple(map(Token, line.split()))) for line in lines]
    asked = taught.ask_sentences(sentences, 9)
    assert asked[0] in (1, 2)
    assert asked[1] == 3
    assert sorted(asked) == [0, 1, 2, 3]
