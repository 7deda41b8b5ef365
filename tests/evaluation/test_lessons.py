import io
import sys

import pytest
from hypothesis import given
from hypothesis import strategies as st

from learner.corpus.graphemes import cut_positions
from learner.corpus.notation import lesson
from learner.corpus.spelling import Spelling
from learner.corpus.words import split_words
from learner.errors import InputError
from learner.evaluation.gold import read_gold
from learner.grammar.hypothesis import cut_word
from learner.state.lesson_files import read_lessons
from learner.store.annotations import Annotations
from tests.corpus.test_words import languages, seeded, texts

NOTATIONS = [
    "walked\twalk ed\nunkindly\tun kind ly\ndog\tdog\n",
    "Walked\tWalk-ed\nunkindly\tun-kind-ly\ndog\tdog\n",
    "walked\twalk + ed\nunkindly\tun + kind + ly\ndog\tdog\n",
    "walked\twalk=ed\nunkindly\tun- kind -ly\ndog\tdog-∅\n",
    "walked\twalk@@ ed\nunkindly\tun @@kind @@ly\t110\ndog\tdog\n",
    "```tsv\nwalk-ed\twalked\nun kind ly\tunkindly\ndog\tdog\n```\n",
    "walk-ed\nun+kind=ly\ndog\n",
    "walk + ed\nun- kind -ly\ndog\n",
    "# Output from Morfessor\n9 walk + ed\n1 un + kind + ly\n2 dog\n",
    "# notes\nwalked walk ed, wal ked\nunkindly un kind ly,unkind ly\n\ndog dog\n",
    "walked,walk ed\nunkindly,un-kind-ly\ndog,dog\n",
    'sep=;\n"walked";"walk ed, wal ked";\n;;\nunkindly; un kind ly\ndog;dog\n',
    "My lessons\nID,Morphs,Gloss,Word\n1,walk ed,x,walked\n2,un kind ly,y,unkindly\n3,dog,z,dog\n",
    "1\twalked\twent on foot\twalk-ed\n2\tunkindly\tin no kind way\tun-kind-ly\n3\tdog\tdog\n",
]
CUTS = {"walked": (4,), "unkindly": (2, 6), "dog": ()}


def cuts_in(lessons):
    return Annotations(lessons.words).boundaries


@pytest.fixture
def write(tmp_path):
    def written(text, encoding="utf-8"):
        (tmp_path / "lessons").write_text(text, encoding)
        return tmp_path / "lessons"

    return written


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
@pytest.mark.parametrize("text", NOTATIONS)
def test_lessons_and_gold_are_read_alike_in_every_notation(write, text, encoding):
    lessons, gold = read_lessons(write(text, encoding), None), read_gold(write(text, encoding))
    assert (cuts_in(lessons), lessons.refused) == (CUTS, [])
    assert {word: analyses[0] for word, analyses in gold.cuts.items()} == CUTS
    assert gold.unusable == []


def test_lessons_come_from_standard_input(monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(NOTATIONS[0].encode())))
    assert cuts_in(read_lessons("-", None)) == CUTS


@pytest.mark.parametrize("line", ["just some prose", "dog", "dog\t", "walk ed", "?!"])
def test_a_line_that_cannot_be_understood_is_an_error_with_its_number(write, line):
    with pytest.raises(InputError, match="line 3: cannot understand"):
        read_lessons(write(f"walked\twalk ed\n\n{line}\n"), None)


def test_a_list_of_words_is_not_taught_as_whole_words(write):
    with pytest.raises(InputError, match="line 1: cannot understand"):
        read_lessons(write("walked\njumped\n"), None)


@pytest.mark.parametrize("gap", ["\t", " ", ","])
def test_morphemes_need_not_spell_their_word(write, gap):
    lessons = read_lessons(write(f"cats{gap}cat s\nbabies{gap}baby s\n"), None)
    assert [str(parses[0]) for parses in lessons.words.values()] == ["cat-s", "baby-s"]
    assert lessons.refused == lessons.warnings == []


@pytest.mark.parametrize("gap", ["\t", ";", ","])
def test_a_column_of_glosses_is_read_whatever_parts_the_columns(write, gap):
    lessons = read_lessons(write(gap.join(["babies", "baby-s", "baby-PL\n"])), None)
    assert lessons.words["babies"][0].gloss == "baby-PL"


def test_a_lesson_that_hardly_resembles_its_word_is_taught_with_a_warning(write):
    lessons = read_lessons(write("went\tgo-ed\n"), None)
    assert str(lessons.words["went"][0]) == "go-ed"
    assert "line 1: 'go-ed' hardly resembles the word 'went'" in lessons.warnings[0]


def test_a_file_with_no_lesson_that_can_be_taught_is_an_error(write):
    with pytest.raises(InputError, match="has 2 morphemes, but its glosses"):
        read_lessons(write("babies\tbaby-s\tbaby\n"), None)
    assert read_lessons(write("\n"), None).words == {}


def test_a_third_column_that_is_no_line_of_glosses_is_named_and_the_morphs_are_taught(write):
    lessons = read_lessons(write("walked\twalk ed\tVERB\n"), None)
    assert (cuts_in(lessons), lessons.words["walked"][0].gloss) == ({"walked": (4,)}, None)
    assert "'VERB'" in lessons.warnings[0]


def test_a_later_line_of_boundaries_replaces_the_earlier_one_and_says_so(write):
    lessons = read_lessons(write("cats\tca ts\ncats\tcat s\n"), None)
    assert cuts_in(lessons) == {"cats": (3,)}
    assert "line 2: this replaces 'ca ts'" in lessons.warnings[0]


@pytest.mark.parametrize(
    ("word", "morphs", "cuts"),
    [
        ("mag-aral", "mag-aral", ()),
        ("mag-aral", "mag- aral", (4,)),
        ("mag-aral", "mag + -aral", (3,)),
        ("mag-aralan", "mag-aral-an", (8,)),
        ("mag-aralan", "mag-aral=an", (8,)),
        ("t+ka", "t+ + ka", (2,)),
        ("t+ka", "t + +ka", (1,)),
        ("wa:kes", "wa:ke-s", (5,)),
        ("a=b", ["a=", "b"], (2,)),
        ("tana’ku", "tana'-ku", (5,)),
        ("ΚΟΣΜΟΣ", "ΚΟΣ ΜΟΣ", (3,)),
        ("می\u200cروم", "می روم", (3,)),
        ("देशों", "देश-ों", (3,)),
    ],
)
def test_a_sign_that_is_a_letter_of_the_word_is_no_cut(word, morphs, cuts):
    assert lesson(word, morphs, Spelling(letters="-+=:"))[1] == cuts


def test_an_analysis_alone_keeps_the_signs_that_are_letters(write):
    lessons = read_lessons(write("mag-aral + an\nbye + bye\n"), Spelling(letters="-"))
    assert cuts_in(lessons) == {"mag-aralan": (8,), "byebye": (3,)}


@pytest.mark.parametrize(
    ("word", "morphs", "problem"),
    [
        ("well-known", "well- known", "not one word"),
        ("", "", "not one word"),
        ("a" * 101, "a" * 101, "over 100"),
        ("chat", "c hat", "inside a group"),
        ("q\u0303a", "q \u0303a", "inside a letter"),
        ("cats", ["cat-s"], "does not spell"),
        ("cats", ["cat", 5], "strings"),
    ],
)
def test_a_lesson_that_cannot_be_taught_says_why(word, morphs, problem):
    with pytest.raises(InputError, match=problem):
        lesson(word, morphs, Spelling(graphemes=("ch",)))


@seeded
@given(texts, languages, st.randoms(use_true_random=False))
def test_what_is_printed_as_a_lesson_reads_back(text, spelling, choose):
    for word in split_words(text, spelling):
        open_offsets = cut_positions(word, getattr(spelling, "graphemes", ()))
        cuts = tuple(offset for offset in open_offsets if choose.random() < 0.5)
        assert lesson(word, " ".join(cut_word(word, cuts)), spelling) == (word, cuts)
