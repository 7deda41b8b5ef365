import subprocess
import sys
import unicodedata

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from learner.corpus.blocks import split_block
from learner.corpus.graphemes import cut_positions
from learner.corpus.spelling import Spelling, casing
from learner.corpus.words import normalise, split_lines, split_words

AWKWARD = (
    "aIİıiéΣσßẞǅ'’‘ʼ -_1.\n\t\u0301\u0307\u0323"
    "\u200b\u200c\u200d\u00ad\ufeff\u2028क्ा\u1100\u1161ก😀𐐀"
    '3:˥³⁻·ŀl‿א׳״"ـ՞ﬁﻻ'
)
texts = st.text(st.sampled_from(AWKWARD), max_size=12) | st.text(max_size=12)
languages = st.sampled_from(
    [
        None,
        "tr",
        Spelling(keep_case=True),
        Spelling("tr", letters="'3-"),
        Spelling(letters=":", graphemes=("a'", "1l")),
    ]
)
seeded = settings(derandomize=True, database=None, deadline=None, max_examples=400)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Hello, WORLD!", "hello world"),
        ("well-known a1b snake_case x—y 3.5", "well known a b snake case x y"),
        ("क्या आपके", "क्या आपके"),
        ("كَتَبَ שָׁלוֹם தமிழ்", "كَتَبَ שָׁלוֹם தமிழ்"),
        ("ශ්\u200dරී", "ශ්\u200dරී"),
        ("می\u200cروم അവന്\u200d", "می\u200cروم അവന്\u200d"),
        ("\u200dcat\u200d 👩\u200d👩\u200d👧 \u0301", "cat"),
        ("don’t don't don‘t", "don't don't don't"),
        ("'quoted' dogs' ‘tis’ a''b rock'n'roll", "quoted dogs tis a b rock'n'roll"),
        ("caf\u00e9 cafe\u0301 CAFE\u0301", "caf\u00e9 caf\u00e9 caf\u00e9"),
        ("wal\u00adked \ufeffwalked\u200e wal\u200bked wal\u2060ked\ufe0f", "walked " * 4),
        ("ภาษา\u200bไทย", "ภาษา ไทย"),
        ("Straße STRASSE ΟΔΟΣ", "straße strasse οδος"),
        ("İstanbul I\u0307stanbul IŞIK", "istanbul istanbul işik"),
        ("a\u00a0b\u2028c\u3000d\x0ce\x85f", "a b c d e f"),
    ],
)
def test_text_splits_into_normalised_words(text, words):
    assert split_words(text) == words.split()
    assert split_block(f"{text}\n" * 1000).words == words.split() * 1000


@pytest.mark.parametrize("language", ["tr", "tur", "TR-tr", "az"])
def test_turkish_rules_keep_dotted_and_dotless_i_apart(language):
    text = "IŞIK İstanbul I\u0307stanbul KIZ Irmak'I"
    assert split_words(text, language) == ["ışık", "istanbul", "istanbul", "kız", "ırmak'ı"]
    assert casing(language) == "turkic"


def test_other_languages_share_the_standard_rules():
    assert {casing(language) for language in (None, "", "en", "fin", "trv")} == {"standard"}


@pytest.mark.parametrize(
    ("word", "positions"),
    [
        ("cats", [1, 2, 3]),
        ("a", []),
        ("дом", [1, 2]),
        ("q\u0303ua", [2, 3]),
        ("आपके", [1, 2, 3]),
        ("စာပေ", [1, 2, 3]),
        ("ශ්\u200dරීක", [4, 5]),
        ("می\u200cرو", [1, 3, 4]),
    ],
)
def test_no_cut_falls_inside_a_grapheme(word, positions):
    assert list(cut_positions(word)) == positions


@seeded
@given(texts, languages)
def test_normalising_twice_changes_nothing(text, language):
    once = normalise(text, language)
    assert normalise(once, language) == once


@seeded
@given(texts, languages)
def test_a_word_splits_into_itself(text, language):
    for word in split_words(text, language):
        assert split_words(word, language) == [word] == [normalise(word, language)]


@seeded
@given(texts, languages)
def test_composed_and_decomposed_text_give_the_same_words(text, language):
    assert split_words(unicodedata.normalize("NFD", text), language) == split_words(text, language)


@seeded
@given(texts, languages)
def test_a_large_block_splits_as_its_lines_do(text, language):
    block = text + " " * 3000 + text
    assert split_block(block, language) == split_lines(block, language)


def test_ascii_text_is_read_without_heavy_imports():
    code = (
        "import sys; from learner.corpus.reader import *;"
        "reader = Reader('x', ReadOptions(), print, live=True);"
        "print([b.words for b in reader.feed(b'Two words\\n')],"
        "{'regex', 'pylangacq', 'charset_normalizer'} & set(sys.modules))"
    )
    output = subprocess.check_output([sys.executable, "-c", code], text=True)
    assert output.strip() == "[['two', 'words']] set()"
