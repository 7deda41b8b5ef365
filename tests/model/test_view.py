"""The public view against plain counts over strings."""

import random

import numpy as np
import pytest

from learner.grammar.layout import Layout
from learner.pickling import decode, encode
from learner.view.cut_view import CutView
from learner.view.lexicon import Lexicon
from learner.view.slots import WHOLE, Stage

DICE = random.Random(0)
WORDS = sorted({"".join(DICE.choices("aя𐌰", k=DICE.randint(1, 6))) for _ in range(120)})
PROBES = [WORDS[7], "aяzя", WORDS[50], "𐌰" * 8]


def view(words=PROBES):
    return CutView(Layout(words), Stage(Lexicon(WORDS, np.arange(1, len(WORDS) + 1))))


def contexts(word, near, far, side):
    """At each slot, the letters on the side, nearest first, and those across; `#` is none."""
    for cut in range(len(word) + 1):
        own, other = (word[:cut][::-1], word[cut:])[:: -1 if side else 1]
        yield own if near == WHOLE else own.ljust(near, "#")[:near], other.ljust(far, "#")[:far]


@pytest.mark.parametrize(("near", "far"), [(WHOLE, 0), (WHOLE, 1), (1, 0), (2, 1), (2, 2), (4, 1)])
def test_totals_count_the_lexicon_slots_with_the_same_context(near, far):
    cuts = view()
    for side in range(2):
        everywhere = [found for word in WORDS for found in contexts(word, near, far, side)]
        expected = [everywhere.count(own) for w in PROBES for own in contexts(w, near, far, side)]
        inside = cuts.inside
        assert cuts.total(near, far)[side, inside].tolist() == np.array(expected)[inside].tolist()
        left_out = (np.array(expected) - cuts.known)[inside]
        assert cuts.others(near, far)[side, inside].tolist() == left_out.tolist()


def test_frequency_is_that_of_each_side_as_a_word():
    count = {word: number for number, word in enumerate(WORDS, 1)}
    halves = [(word[:cut], word[cut:]) for word in PROBES for cut in range(len(word) + 1)]
    assert view().frequency.T.tolist() == [[count.get(half, 0) for half in pair] for pair in halves]


def test_letters_and_shifts_stop_at_a_words_edge():
    cuts = view(["ab", "c"])
    assert cuts.letter(2).tolist() == [[0, 0, 97, 0, 0], [98, 0, 0, 0, 0]]
    assert cuts.longer(cuts.length).tolist() == [[1, 2, 0, 1, 0], [0, 2, 1, 0, 1]]


@pytest.mark.parametrize("name", ["length", "inside", "word", "information", "frequency", "count"])
def test_a_voter_cannot_write_to_the_view(name):
    with pytest.raises(ValueError, match="read-only"):
        getattr(view(), name)[0] = 1


def test_a_first_turn_voter_that_reads_beliefs_is_told_why_it_cannot():
    with pytest.raises(ValueError, match="second"):
        _ = view().belief


def test_a_table_under_a_lambda_is_left_behind_when_tables_travel():
    cuts = view()
    cuts.table(lambda lexicon: len(lexicon))
    parts = [memoryview(bytearray(part)) for part in encode(cuts._lexicon)[1:]]
    copy = CutView(Layout(PROBES), Stage(decode(parts)))
    assert copy.others(2, 1).tolist() == cuts.others(2, 1).tolist()
