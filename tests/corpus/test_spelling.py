import unicodedata

import pytest

from learner.corpus.blocks import split_block
from learner.corpus.graphemes import closed_offsets, cut_positions
from learner.corpus.marking import mark_text
from learner.corpus.orthography import read_graphemes
from learner.corpus.reader import Reader, ReadOptions
from learner.corpus.spelling import Spelling, change_of_spelling
from learner.corpus.words import split_words, stored_form
from learner.errors import SettingsError
from tests.corpus.reading import open_reader, pushed, read

PLAIN = Spelling()


@pytest.mark.parametrize(
    ("spelling", "text", "words"),
    [
        (PLAIN, "ma˥˩ ˥ma ˥ ka³¹⁻⁵⁵la ¹In ꜛa", "ma˥˩ ˥ma ka³¹⁻⁵⁵la in ꜛa"),
        (PLAIN, "Col·legi coŀlegi a· b 卡尔·马克", "col·legi col·legi a b 卡尔 马克"),
        (PLAIN, 'ג׳ורג׳ ארה״ב ארה"ב "שלום" מס\'', "ג׳ורג׳ ארה״ב ארה\"ב שלום מס'"),
        (PLAIN, "na‿ki ‿a a:b a.b a_b", "na‿ki a a b a b a b"),
        (PLAIN, "ինչո՞ւ վա՜յ մի՛ ـ كتـاب ﻛﺘﺎﺏ ﻻ ﬃx Ｗｉ", "ինչու վայ մի كتاب كتاب لا ffix wi"),
        (PLAIN, "ʼina tanaʼ tanaʼku", "ʼina tanaʼ tanaʼku"),
        (PLAIN, "see https://x.org/dogs?a=b, (www.x.org) Ann.B+c@x.co.uk. a@b", "see a b"),
        (PLAIN, "walk@@ ed awww. so ://no 见http://x.cn，好", "walk ed awww so no 见 好"),
        (Spelling(letters="'3"), "’Ina tana’ 3oo 3 '' 33' a3", "'ina tana' 3oo a3"),
        (Spelling(letters="-]^\\"), "a-b -c a]^\\ - d", "a-b -c a]^\\ d"),
        (Spelling(letters="་ـ"), "ཁང་པ كتـاب", "ཁང་པ كتـاب"),
        (Spelling("tr", keep_case=True), "Hamal hamal IŞIK É 'Q'", "Hamal hamal IŞIK É Q"),
        (Spelling(graphemes=("tl'", "ch")), "aTL’ 'a' tl'a", "atl' a tl'a"),
    ],
)
def test_words_are_read_as_their_writers_spell_them(spelling, text, words):
    assert split_words(text, spelling) == words.split()
    assert split_block(f"{text}\n" * 300, spelling).words == words.split() * 300


@pytest.mark.parametrize(
    ("word", "graphemes", "positions"),
    [
        ("देशों", (), [1, 2, 3]),
        ("पेड़ों", (), [1, 2, 4]),
        ("क्षा", (), [3]),
        ("ka³¹la˥", (), [1, 4, 5]),
        ("angha", ("ng", "gh"), [1, 4]),
        ("Chatl'a", ("CH", "tl’"), [2, 3, 6]),
        ("éya", (unicodedata.normalize("NFD", "éy"),), [2]),
    ],
)
def test_where_a_cut_may_fall(word, graphemes, positions):
    assert list(cut_positions(word, graphemes)) == positions
    closed = closed_offsets(f"ab\n{word}\n", graphemes)
    assert [at for at in range(1, len(word)) if at + 3 not in closed] == positions


def test_a_cut_before_a_vowel_sign_is_marked_in_any_normal_form():
    for form in ("NFC", "NFD"):
        marked = mark_text(unicodedata.normalize(form, "কো"), lambda words: [[1]], "-")
        assert unicodedata.normalize("NFC", marked) == "ক-ো"


@pytest.mark.parametrize(
    ("typed", "stored"),
    [("Tanaʼku", "tana'ku"), ("Ｗｉ", "ｗｉ"), ("كتـاب", "كتـاب"), ("aﬁB", "aﬁb")],
)
def test_a_word_stored_under_earlier_rules_is_found_and_marked(typed, stored):
    assert stored_form(typed, None, {stored}) == stored
    assert stored_form(typed, None, set()) == split_words(typed)[0] != stored

    def last_letter(words):
        return [[len(word) - 1] * (word == stored) for word in words]

    assert mark_text(typed, last_letter, "-", None, {stored}) == f"{typed[:-1]}-{typed[-1]}"


@pytest.mark.parametrize("live", [False, True])
@pytest.mark.parametrize(
    ("text", "utterances"),
    [
        ("she was walk-\ning home\n", "she was walking|home"),
        ("was walk\u00ad \r\n  ing.\nWALK-\nING ON", "was walking||walking|on"),
        ("a well-\nknown and hy-\nphen", "a wellknown|and hyphen|"),
        ("I was go-\nYes\nso -\nno x-\n\ny z-", "i was go|yes|so|no x||y z"),
        ("wa-\ntoto\n", "wa|toto"),
    ],
)
def test_a_word_hyphenated_over_a_line_end_is_whole(text, utterances, live):
    for size in (1, None):
        assert read(text, size=size, live=live).utterances == utterances.split("|")


def test_a_hyphen_that_is_a_letter_stays_at_a_line_end():
    assert read("ang anak-\nanak\n", letters="-").words == ["ang", "anak-anak"]


def test_a_line_that_waits_for_the_next_is_not_lost_and_not_kept_from_a_listener():
    reader, result = open_reader(live=True)
    assert result.add(reader.feed(b"so go-\n")).words == []
    assert result.add(reader.flush()).words == ["so", "go"]
    reader, result = open_reader(live=True, line_by_line=True)
    assert result.add(reader.feed(b"so go-\n")).utterances == ["so go"]


@pytest.mark.parametrize(
    ("text", "option"),
    [
        ("tana' tana moku' moku", '--letters "\'"'),
        ("wa:ke wa:kes t+ka t+kas", '--letters "+:"'),
        ("ni3 hao3 ma5 wo3 hen3", '--letters "35"'),
        ("ta$ka mi$to", "--letters '$'"),
        (" ".join(f"mag-{letter}ral" for letter in "abcdefghijk"), '--letters="-"'),
    ],
)
def test_marks_that_look_like_letters_are_named_once_for_all_files(text, option):
    options, notices = ReadOptions(), []
    for _ in range(2):
        list(pushed(Reader("x", options, notices.append, live=False), text))
    assert [notice.message[-len(option) :] for notice in notices] == [option]
    assert read(text, letters=option[11:-1]).notices == []


@pytest.mark.parametrize(
    "text",
    [
        "'Hello,' she said. 'It's the dogs' dinner, and the boys' too.' He said 'maybe' twice.",
        "‘Come here,’ said Alice; ‘we call it ‘tea’ and ‘supper’ here’. The ladies’ hats.",
        "'Tis goin' and comin' to 'em, rock 'n' roll in the '90s, 'cause o' that.",
        "He wrote a long line about what they all called the 'great\nescape' and 'the end'.",
        "'well, it goes on\nand on,' he said. 'and so\nit does.'",
        "In 1990 the 3rd of 12,000 men paid $5 at 10:30 for 2x4s, an mp3, A4 and H2O. 3+4=7",
        "A well-known, old-fashioned, up-to-date man.\nl' homme jusqu' ici un po' dell' arte",
        "I am a cat. It is so. We go to it if he is up, or a day on.",
        "see http://a.example/b3c?d=e and http://a.example/x3y?f=g",
    ],
)
def test_ordinary_prose_sets_off_no_hint(text):
    assert read(text).notices == []


@pytest.mark.parametrize("text", ["w ɔː k t\nt͡ʃ ɪ pʰ s\n", "W AO1 K T\nCH IH1 P S\nK AE1 T\n"])
def test_phones_parted_by_spaces_get_a_warning(text):
    assert "phones" in read(text).reasons


@pytest.mark.parametrize(
    "text",
    [
        "これ バナナ たべる の\nありがとう\nいただきます\n",
        "我 哋 今日 去 香港大學 飲 茶 啦 好 唔 好\n",
    ],
)
def test_spaced_japanese_and_cantonese_get_no_warning(text):
    assert read(text * 30).notices == []


@pytest.mark.parametrize(
    "content",
    [
        "Grapheme\tIPA\nch\ttʃ\n^ng\tŋ\n(x)\tNULL\na b\tx\ntl'$\ttɬʼ\n",
        "My profile\nIPA,Grapheme\nx,ch\ny,ng\nz,tl'\n",
        "ch\nng, tl'\n",
    ],
)
def test_graphemes_come_from_a_list_or_a_file(tmp_path, content):
    (tmp_path / "profile").write_text(content, "utf-16")
    assert read_graphemes(str(tmp_path / "profile")) == read_graphemes("ch, ng,tl',ch")
    with pytest.raises(SettingsError, match="no such file"):
        read_graphemes(str(tmp_path / "lost.tsv"))


@pytest.mark.parametrize(
    "spelling", [Spelling(letters="' 3"), Spelling(letters="\n"), Spelling(graphemes=("c h",))]
)
def test_white_space_is_no_letter(spelling):
    with pytest.raises(SettingsError, match="no spaces"):
        spelling.check()


def test_a_change_of_spelling_is_explained():
    assert change_of_spelling(Spelling(letters="'3"), Spelling("en", "3'")) is None
    message = change_of_spelling(PLAIN, Spelling(None, "3", True, ("ch",)))
    assert all(part in message for part in ("--letters", "--keep-case", "--graphemes", "new state"))
