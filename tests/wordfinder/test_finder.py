import random
from collections import Counter

import numpy as np
import pytest

from learner.corpus.spelling import Spelling
from learner.evaluation.word_scores import WordScores
from learner.kernels.word_lattice import WordLattice
from learner.state.codec import pack, unpack
from learner.wordfinder.finder import WordFinder
from learner.wordfinder.letters import Alphabet


def invented(lines, seed=0, letters=("ptkmnslr", "aiuo")):
    """Utterances of one to four words, of which a few are common."""
    choose = random.Random(seed)
    words = [
        "".join(choose.choice(kind) for _ in range(choose.randint(1, 3)) for kind in letters)
        + choose.choice(["", letters[0][4]])
        for _ in range(60)
    ]
    shares = [1 / (rank + 2) for rank in range(len(words))]
    return [choose.choices(words, shares, k=choose.randint(1, 4)) for _ in range(lines)]


def hear(finder, phrases, counts=None):
    counts, answers = Counter() if counts is None else counts, []
    for phrase in phrases:
        answers.append(finder.hear(phrase))
        counts.update(answers[-1])
        if finder.pass_is_over:
            counts.update(finder.end_pass())
    return answers


def token_f1(finder, gold):
    scores = WordScores()
    for words in gold:
        scores.add(words, finder.find("".join(words)))
    return scores.scores["tokens"].f1


GOLD = invented(600)
PHRASES = ["".join(words) for words in GOLD]


@pytest.fixture(scope="module")
def trained():
    finder, counts = WordFinder(Spelling(), 100_000), Counter()
    hear(finder, PHRASES, counts)
    counts.update(finder.settle())
    return finder, counts


def test_the_words_of_an_invented_language_are_found_also_in_new_utterances(trained):
    assert token_f1(trained[0], GOLD) > 80
    assert token_f1(trained[0], invented(800)[600:]) > 80


def test_the_moves_leave_the_counts_of_the_final_words(trained):
    finder, counts = trained
    assert +counts == Counter(word for phrase in PHRASES for word in finder.find(phrase))
    assert not -counts


def test_finding_leaves_no_trace(trained):
    before = pack(trained[0].to_state())
    first = trained[0].find("sorimukazyxatu")
    assert trained[0].find("sorimukazyxatu") == first
    assert pack(trained[0].to_state()) == before


def test_memory_is_bounded_and_a_restored_finder_goes_on_alike():
    whole, broken = (WordFinder(Spelling(), 1000) for _ in range(2))
    expected, answers = hear(whole, PHRASES[:300]), []
    for start in range(0, 300, 23):
        answers += hear(broken, PHRASES[start : min(start + 23, 300)])
        broken = WordFinder(Spelling(), 1000, unpack(pack(broken.to_state())))
        assert len(broken.to_state()["utterances"]) < 2 * 1700
    assert answers == expected
    assert pack(broken.to_state()) == pack(whole.to_state())


@pytest.mark.parametrize("phrase", ["".join(PHRASES[:150]), "a" * 900, "a" + "\u0301" * 700, "x"])
def test_a_phrase_of_any_length_gives_words_that_spell_it_and_can_be_stored(phrase):
    words = WordFinder(Spelling(), 100_000).hear(phrase)
    assert "".join(words) == phrase
    assert all(0 < len(word) <= 100 for word in words)


def test_a_taught_utterance_holds_and_outlasts_forgetting():
    finder = WordFinder(Spelling(), 1000)
    finder.teach([("p", "atuk", "a")])
    hear(finder, PHRASES[:200])
    finder.settle()
    assert finder.hear("patuka") == ["p", "atuk", "a"]


def test_teaching_carries_over_to_other_utterances():
    # Two words that always go together are one word to the statistics.
    gold = [
        [p for w in words for p in (["zo", "be"] if w == GOLD[0][0] else [w])] for words in GOLD
    ]
    finder = WordFinder(Spelling(), 100_000)
    hear(finder, map("".join, gold[:300]))
    finder.settle()
    with_pair = [words for words in gold[:300] if "zo" in words]
    before = token_f1(finder, with_pair[8:])
    finder.teach(with_pair[:8])
    finder.settle()
    assert token_f1(finder, with_pair[8:]) > before + 20


@pytest.mark.parametrize(
    ("spelling", "heard", "phrase", "letters"),
    [
        (Spelling(graphemes=("tʃ", "aɪ")), [], "tʃaɪld", "tʃ aɪ l d"),
        (Spelling(), ["tʃ aɪ l d", "w aɪ l d"], "waɪldtʃ", "w aɪ l d tʃ"),
        (Spelling(), ["tʃ aɪ l d"], "t ʃ aɪ", "t ʃ aɪ"),
        (Spelling(), ["what is this", "it is a ball"], "is it", "i s i t"),
        (Spelling(), ["我们 是 人", "他 是 学生"], "我们是", "我 们 是"),
        (Spelling(), [], "เด็กมา", "เด็ ก มา"),
        (Spelling(), [], "きょう", "きょ う"),
        (Spelling(), [], "it'sɔːl", "i t 's ɔː l"),
    ],
)
def test_no_word_boundary_falls_inside_a_letter(spelling, heard, phrase, letters):
    alphabet = Alphabet(spelling)
    for each in heard:
        alphabet.observe(each)
    assert alphabet.letters(phrase) == letters.split()


def test_the_lattice_gives_the_probabilities_of_its_paths():
    arcs = np.array([[0, 1], [0, 2], [1, 2]], np.int32)
    nodes, words = np.log([2.0, 5.0]), np.log([3.0, 4.0, 2.0])
    WordLattice(arcs, 3).weigh(nodes, words)
    assert nodes == pytest.approx([0.75, 1])
    assert words == pytest.approx([0.75, 0.25, 0.75])


def test_a_state_whose_beliefs_do_not_fit_is_refused(trained):
    state = trained[0].to_state()
    with pytest.raises(ValueError, match="malformed"):
        WordFinder(Spelling(), 1000, state | {"beliefs": bytes(len(state["beliefs"]))})


def test_word_scores_count_tokens_boundaries_and_types():
    scores = WordScores()
    scores.add(["the", "dog", "barks"], ["thedog", "barks"])
    scores.add(["the", "dog"], ["the", "d", "og"])
    counted = {name: (s.right, s.wrong, s.missed) for name, s in scores.scores.items()}
    assert counted == {"tokens": (2, 3, 3), "boundaries": (2, 1, 1), "lexicon": (2, 3, 1)}
    assert set(scores.errors) == {(("thedog",), ("the", "dog")), (("d", "og"), ("dog",))}
