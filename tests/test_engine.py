import json
from pydoc_data.topics import topics

import pytest

from learner import Learner, LearnerError, export, learn_file, load, read_sentences, save


@pytest.fixture(scope="module")
def english():
    learner = Learner()
    learner.learn_many("\n".join(topics.values()).splitlines())
    learner.consolidate()
    return learner


@pytest.mark.parametrize(
    "morphs", ["object s", "call ed", "mov ing", "un bind ing", "bind ing s", "the", "other"]
)
def test_real_text_teaches_suffixes_prefixes_and_chains(english, morphs):
    assert english.analyze(morphs.replace(" ", "")).morphs == tuple(morphs.split())


def test_a_compound_of_known_words_is_cut(english):
    assert english.analyze("classmethods").morphs == ("class", "method", "s")


def test_an_unseen_word_is_analysed_and_teaches_nothing(english):
    analysis = english.analyze("Blicking")
    assert (analysis.word, analysis.morphs, analysis.known) == ("blicking", ("blick", "ing"), False)
    assert english.analyze("blicking") == analysis


def test_a_word_heard_a_moment_ago_is_evidence_at_once(corpus):
    learner = Learner()
    learner.learn_many(corpus.splitlines())
    learner.consolidate()
    before = learner.analyze("florps")
    learner.learn_one("florp florps")
    after = learner.analyze("florps")
    assert after.morphs == ("florp", "s")
    assert after.confidence > before.confidence or before.morphs != after.morphs


def test_segment_keeps_the_writers_text(english):
    assert english.segment("She  CALLED.\n") == "She  CALL@@ ED.\n"


def test_the_library_gives_the_commands_results(cli, corpus, learned_state, tmp_path):
    learner = Learner()
    for line in corpus.splitlines():
        learner.learn_one(line)
    learner.consolidate()
    save(learner, tmp_path / "state")
    exports = [
        json.loads(cli("export", "--state", state, "--format", "json").stdout)
        for state in (tmp_path / "state", learned_state)
    ]
    assert exports[0] == exports[1]
    assert load(learned_state).analyze("jumpers") == learner.analyze("jumpers")


def test_a_learner_that_knows_nothing_leaves_words_whole():
    learner = Learner()
    learner.consolidate()
    assert learner.segment("walking home") == "walking home"


def test_an_overlong_word_is_passed_over():
    learner = Learner()
    learner.learn_one(f"one {'x' * 101} two")
    assert learner.model.store.words == ["one", "two"]
    assert learner.analyze("x" * 101).morphs == ("x" * 101,)


def test_misuse_is_named():
    with pytest.raises(TypeError, match="learn_one"):
        Learner().learn_many("one string")
    with pytest.raises(TypeError, match="string, not bytes"):
        Learner().learn_one(b"bytes")
    with pytest.raises(LearnerError, match="empty word"):
        Learner().analyze("")


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_the_library_reads_files_samples_and_exports_as_the_commands_do(
    cli, corpus_file, learned_state, tmp_path
):
    learner = Learner()
    learn_file(learner, corpus_file)
    learner.consolidate()
    state, text = ("--state", learned_state), "the farmers walked proudly " * 20
    assert (
        export(learner, "csv").replace("\r", "") == cli("export", *state, "--format", "csv").stdout
    )
    assert (
        learner.segment(text, seed=3)
        == cli("segment", *state, "--sample", "--seed", 3, input=text).stdout
    )
    assert learner.segment(text, seed=3) != learner.segment(text)
    assert learner.alternatives("walked", 2)[0][0] == ("walk", "ed")
    (tmp_path / "story.txt").write_text("\\t dogs bark\n\\m dog-s bark\n\\g dog-PL bark\n")
    (sentence,) = read_sentences(tmp_path / "story.txt")
    assert [token.parse.gloss for token in sentence.tokens] == ["dog-PL", "bark"]
