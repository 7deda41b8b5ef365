import pytest

from learner.corpus.decoding import MAX_LINE_LENGTH
from tests.corpus.reading import read


@pytest.mark.parametrize("letters", [101, 70_000, 2 * MAX_LINE_LENGTH + 5])
@pytest.mark.parametrize("letter", ["a", "я"])
def test_a_long_word_is_passed_over_with_one_warning(letters, letter):
    result = read(f"before {letter * letters} after\nnext")
    assert result.utterances == ["before after", "next"]
    assert [(notice.reason, notice.passed_over) for notice in result.notices] == [("long_word", 1)]
    assert len(result.notices[0].message) < 200


@pytest.mark.parametrize("letter", ["a", "я", "e\u0301"])
def test_a_word_of_a_hundred_letters_is_learned(letter):
    assert [len(word) for word in read(letter * 100).words] == [100]


def test_counts_and_tags_stay_with_their_words():
    long = "ab" * 60
    assert read(f"3 cats\n4 {long}\n5 dogs\n").counts == [3, 5]
    assert read(f"cats/n {long}/x run/v\n").tags == ["n", "v"]
    assert read(f"*MOT:\tthe {long[:60]}+{long[60:]} ran .\n").words == ["the", "ran"]


@pytest.mark.parametrize("text", ["今天天气很好。", "わたしはがくせいです", "ฉันกินข้าว", "ខ្ញុំទៅផ្សារ"])
def test_a_script_without_spaces_gets_one_warning_that_says_why(text):
    result = read(f"{text}\n" * 3, live=True)
    assert result.reasons == ["no_spaces"]
    assert "without spaces" in result.notices[0].message


def test_scripts_with_spaces_get_no_warning():
    assert read("나는 학생입니다 कुत्ते चले the sign 中 means middle").notices == []


def test_a_pile_of_combining_marks_is_a_long_word():
    result = read("before a" + "\u0301\u0323" * 300_000 + " after")
    assert (result.words, result.reasons) == (["before", "after"], ["long_word"])
