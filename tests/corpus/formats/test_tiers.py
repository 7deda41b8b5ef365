import json

import pytest

from learner.errors import InputError
from tests.corpus.reading import open_reader, read
from tests.corpus.samples import UTTERANCES, WRITERS, eaf, textgrid


def named(*names):
    return {name: [f"w{chr(97 + number)} x"] for number, name in enumerate(names)}


def taken(result, names):
    return [names[ord(word[1]) - 97] for word in result.words if word != "x"]


@pytest.mark.parametrize(
    ("names", "chosen"),
    [
        (["ref", "ft", "tx", "mb", "ge"], ["tx"]),
        (["ref@A", "tx@A", "ft@A", "tx@B"], ["tx@A", "tx@B"]),
        (["A_Transcription", "A_Translation", "M_Transcription"], [0, 2]),
        (["Mary - words", "Mary - phones", "John - words"], [0, 2]),
        (["A_phrase-gls-en", "A_word-txt-sw", "A_morph-txt-sw"], [1]),
        (["words", "utterance"], [1]),
        (["English", "Swahili"], [1]),
        (["text_en", "text_sw", "textId"], [1]),
        (["notes", "Mary"], [1]),
        (["text-ipa", "text-ortho"], [1]),
    ],
)
def test_the_text_is_found_by_the_names_of_the_tiers(names, chosen):
    result = read(textgrid(named(*names)))
    chosen = [names[name] if isinstance(name, int) else name for name in chosen]
    assert taken(result, names) == chosen
    notice = result.notices[0]
    assert repr(chosen[0]) in notice.message.partition(";")[0] and "--tier" in notice.message


@pytest.mark.parametrize(
    "names", [["Mary", "John"], ["gloss", "translation"], ["ft"], ["text-sw", "text-zu"]]
)
def test_a_toss_up_stops_and_lists_the_tiers_with_a_sample(names):
    with pytest.raises(InputError, match=rf"--tier.*'{names[0]}' \('wa x'\)"):
        read(textgrid(named(*names)))


@pytest.mark.parametrize(
    ("tier", "chosen"),
    [("FT@a", [1]), ("tx", [0, 2]), ("*@B", [2]), ("ft, tx@B", [1, 2]), ("a, b", [3])],
)
def test_tiers_are_chosen_by_name_list_or_pattern(tier, chosen):
    names = ["tx@A", "ft@A", "tx@B", "a, b"]
    result = read(textgrid(named(*names)), tier=tier)
    assert (taken(result, names), result.notices) == ([names[n] for n in chosen], [])


@pytest.mark.parametrize("kind", ["eaf", "flextext", "textgrid", "toolbox", "jsonl", "tei", "xlsx"])
def test_an_unknown_tier_is_an_error_that_lists_the_known_ones(kind):
    with pytest.raises(InputError, match=r"has no \w+ 'lost'; its \w+ are '"):
        read(WRITERS[kind](UTTERANCES), tier="lost")


def test_a_tier_that_does_not_apply_is_named():
    assert read("plain text\n", tier="tx").reasons == ["no_tier"]
    assert read(textgrid(named("tx")), tier="tx,lost").reasons == ["no_tier"]


@pytest.mark.parametrize(
    ("tiers", "types", "chosen"),
    [
        (['TIER_ID="K"', 'TIER_ID="L" PARENT_REF="K"'], "", [0]),
        (['TIER_ID="Ann" PARTICIPANT="Ann"', 'TIER_ID="Bo" PARTICIPANT="Bo"'], "", [0, 1]),
        (['TIER_ID="K"', 'TIER_ID="L" LINGUISTIC_TYPE_REF="utterance"'], "", [1]),
        (
            ['TIER_ID="K" LINGUISTIC_TYPE_REF="k"', 'TIER_ID="L"'],
            '<LINGUISTIC_TYPE LINGUISTIC_TYPE_ID="k" CONTROLLED_VOCABULARY_REF="v"/>',
            [1],
        ),
    ],
)
def test_elans_own_description_of_its_tiers_counts(tiers, types, chosen):
    assert taken(read(eaf(named(*tiers), types)), tiers) == [tiers[n] for n in chosen]


@pytest.mark.parametrize("labels", [["story.001", "story.002"], ["C", "V"], ["on", "off"] * 10])
def test_ids_and_codes_are_no_text(labels):
    assert read(textgrid({"K": labels, "L": UTTERANCES})).utterances == UTTERANCES


def test_a_textgrid_label_may_hold_quotes_line_ends_and_what_looks_like_syntax():
    labels = ['say "hi"\nxmin = 3 ! now', "IntervalTier"]
    for long in (True, False):
        result = read(textgrid({"tx": labels}, long) * 2, size=7)
        assert result.utterances == ["say hi xmin now", "intervaltier"] * 2


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (lambda text: text[:-6], "cut short"),
        (lambda text: text.replace('"TextGrid"', '"Pitch 1"'), "line 2 is not a TextGrid"),
        (lambda text: text.replace("size = 2", "size = 1"), r"line \d+"),
    ],
)
def test_a_damaged_textgrid_is_refused(damage, message):
    with pytest.raises(InputError, match=message):
        read(damage(textgrid({"tx": UTTERANCES})))


def test_praats_backslash_codes_get_a_warning():
    assert read(textgrid({"tx": ["w\\ctkt"]})).reasons == ["format"]


@pytest.mark.parametrize(
    ("text", "utterances"),
    [
        ("\\t one\ntwo\n\\m o-ne\n\\l free\n", ["one two"]),
        ("\\lx kitabu\n\\ps n\n\\ge book\n\\xv a b\n\\xe c d\n", ["kitabu"]),
        ("\\ref 1\n\\tx a |fv{b}\n\\mb c\n\\tx d\n", ["a b", "d"]),
        ("\\ref 1\n\\or one\n\\ft free\n", ["one"]),
        (
            '\\id MAT x\n\\c 1\n\\v 1 A \\w b|lemma="l"\\w*\\f + \\ft note\\f* c\n\\q1 d\n',
            ["a b c", "d"],
        ),
    ],
)
def test_toolbox_has_usual_markers(text, utterances):
    assert read(text).utterances == utterances


def test_a_marker_is_named_with_or_without_its_backslash():
    for tier in ("ft", "\\ft"):
        assert read(WRITERS["toolbox"](["a"]), tier=tier).utterances == ["free translation"]


def test_latex_is_no_toolbox_file():
    text = "\\documentclass{article}\n\\item one\n\\item two\n"
    assert read(text) == read(text, format="text")


def records(*values):
    return "".join(f"{json.dumps(value)}\n" for value in values)


def test_a_json_field_is_named_by_its_path_or_in_a_list():
    text = records({"a": "one x", "b": {"c": ["two", "three"]}, "d": [{"e": "f g"}, {"e": "h i"}]})
    assert read(text, column="b.c").utterances == ["two three"]
    assert read(text, column="a,d.e", live=True).utterances == ["one x", "f g", "h i"]
    with pytest.raises(InputError, match="cannot tell which field"):
        read(text)


def test_json_words_beside_counts_are_a_word_list():
    result = read(records({"word": "cats", "count": 3}, {"word": "no", "count": 0}))
    assert (result.words, result.counts) == (["cats"], [3])
    with pytest.raises(InputError, match="15 digits"):
        read('{"word": "cats", "count": %s}\n' % ("9" * 5000))


def test_records_without_the_field_are_counted():
    result = read(records({"text": "a"}, {"text": None}, {"id": 3}))
    assert [(n.reason, n.passed_over) for n in result.notices] == [("no_field", 2)]


@pytest.mark.parametrize(
    ("line", "problem"),
    [
        ('{"text": "cut', "not JSON"),
        ('{"text": "a",', "not JSON"),
        ('{"a":' * 60 + "1" + "}" * 60, "50 deep"),
        ('{"a":' + "[" * 100_000, "50 deep"),
        (json.dumps({"text": "word " * 300_000}), "1,048,576"),
    ],
    ids=range(5),
)
def test_a_bad_record_stops_a_file_and_is_passed_over_in_a_stream(line, problem):
    text = records({"text": "one"}) + f"{line}\n" + records({"text": "two"})
    with pytest.raises(InputError, match=f"line 2.*{problem}"):
        read(text)
    result = read(text, live=True)
    assert (result.words, result.reasons) == (["one", "two"], ["malformed"])


def test_a_stream_of_json_is_answered_line_by_line():
    reader, result = open_reader(live=True)
    assert result.add(reader.feed(b'{"text": "one"}\n')).words == ["one"]


def test_comments_around_json_and_styles_inside_it_are_no_text():
    text = records({"text": "<b>wal</b>ked<br />\x1b[31mhome"}, {"text": "s<i>ulat"})
    assert read(f"# exported\n```json\n{text}```\n").utterances == ["walked home", "s i ulat"]
    with pytest.raises(InputError, match=r"line 1.*not JSON"):
        read(f"A title\n{text}")
