import random
import unicodedata

import pytest
from hypothesis import given

from learner.corpus import marking
from learner.corpus.graphemes import cut_positions
from learner.corpus.marking import Marker, mark_text
from learner.corpus.words import normalise, split_words
from tests.corpus.test_words import languages, seeded, texts

CUTS = {"walked": [4], "cafés": [4], "ışıklar": [4], "dog's": [3], "한국어": [2], "istanbulda": [8]}


def known_cuts(words):
    return [CUTS.get(word, []) for word in words]


@pytest.mark.parametrize(
    ("text", "marked"),
    [
        ("She walked.", "She walk@@ ed."),
        (
            "  WALKED,\twalked-Walked \r\n\n\rwalked",
            "  WALK@@ ED,\twalk@@ ed-Walk@@ ed \r\n\n\rwalk@@ ed",
        ),
        ("Cafe\u0301s CAFÉS", "Cafe\u0301@@ s CAFÉ@@ S"),
        ("wa\u00adlked\u200e", "wa\u00adlk@@ ed\u200e"),
        ("“dog’s”", "“dog@@ ’s”"),
        ("İstanbulda", "İstanbul@@ da"),
        ("a\u2028walked", "a\u2028walk@@ ed"),
        (unicodedata.normalize("NFD", "한국어"), unicodedata.normalize("NFD", "한국@@ 어")),
    ],
)
def test_cuts_are_marked_in_the_writers_spelling(text, marked):
    assert mark_text(text, known_cuts) == marked


def test_turkish_rules_and_another_marker_apply():
    assert mark_text("IŞIKLAR", known_cuts, "+", "tr") == "IŞIK+LAR"


def test_each_word_is_asked_for_once_and_a_long_one_never():
    asked = []
    marker = Marker(lambda words: asked.append(sorted(words)) or known_cuts(words))
    marker.mark(f"Walked walked, dogs {'a' * 101}\n")
    marker.mark("walked dogs.\n")
    assert marker.mark("cats WALKED") == "cats WALK@@ ED"
    assert asked == [["dogs", "walked"], ["cats"]]


def test_tokens_that_share_a_slot_or_a_beginning_keep_their_own_cuts(monkeypatch):
    monkeypatch.setattr(marking, "_SLOT_BITS", 2)
    monkeypatch.setattr(marking, "_MAX_CACHED_BYTES", 500)
    choose = random.Random(0)
    words = [stem * size + end for stem in "aя" for size in range(1, 20) for end in "xy"]
    marker = Marker(lambda words: [[len(w) - 1] if w[-1] == "x" else [] for w in words], "-")
    for _ in range(20):
        text = " ".join(choose.choices(words, k=100))
        assert marker.mark(text) == text.replace("x", "-x")


def test_a_full_cache_is_emptied(monkeypatch):
    monkeypatch.setattr(marking, "_MAX_CACHED_BYTES", 10)
    asked = []
    marker = Marker(lambda words: asked.extend(words) or known_cuts(words))
    marker.mark("they walked home")
    assert marker.mark("WALKED") == "WALK@@ ED"
    assert asked.count("walked") == 2


@seeded
@given(texts, languages)
def test_every_cut_is_marked_and_nothing_else_changes(text, language):
    marked = mark_text(text, lambda words: [cut_positions(w) for w in words], "<cut>", language)
    assert marked.replace("<cut>", "") == text
    # No marker fits inside a ligature.
    if "\n" not in text and all(len(normalise(letter, language)) < 2 for letter in text):
        cuts = sum(len(cut_positions(word)) for word in split_words(text, language))
        assert marked.count("<cut>") == cuts
