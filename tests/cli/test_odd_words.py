"""Words that are too long, and words that are several."""

import json

from hypothesis import given
from hypothesis import strategies as st

from tests.corpus.reading import read

LONG = "a" * 101


def test_a_word_too_long_to_learn_is_emitted_whole(cli):
    text = f"{LONG}\nshe {LONG}b ran\n\n{LONG}\n"
    assert cli("learn", "--emit", "text", input=text).stdout.replace("@@ ", "") == text


@given(st.lists(st.lists(st.sampled_from(["a", "b", LONG]), max_size=4)), st.integers(0, 3))
def test_long_words_keep_their_places_however_a_batch_is_split(utterances, size):
    text, out = "".join(" ".join(words) + "\n" for words in utterances), ""
    for batch in read(text, format="text").batches:
        for part in batch.split(min(size, len(batch.words))):
            for words, ends in part.with_long_words().pieces():
                out += "".join(f"{word} " for word in words) + "\n" * ends
    assert out.replace(" \n", "\n") == text


def test_analyze_parts_an_argument_of_two_words_and_warns_of_such_a_line(cli, learned_state):
    rows = cli("analyze", "two words", "--state", learned_state).stdout.splitlines()
    assert [json.loads(row)["word"] for row in rows] == ["two", "words"]
    text = f"two words\n{'ab' * 500_000}\n"
    done = cli("analyze", "--best", "3", "--state", learned_state, input=text)
    assert "more than one word" in done.stderr
    assert len(json.loads(done.stdout.splitlines()[1])["alternatives"]) == 1
