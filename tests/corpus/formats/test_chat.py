import pytest

from learner.corpus.formats.chat_header import format_age, parse_age
from learner.errors import InputError
from tests.corpus.reading import open_reader, read, transcript

TALK = transcript("*ANN:\tmine .\n*MOT:\tyours .\n*CHI:\this .\n*INV:\ttheirs .")


@pytest.mark.parametrize("live", [False, True])
@pytest.mark.parametrize(
    ("tier", "words"),
    [
        ("<I want> [/-] go .", "go"),
        ("<I want> [//] <I need> [///] I I [/] like it .", "i like it"),
        ("the cup [/] the cup [/] the cup xxx .", "the the the cup"),
        ("&-um &+fr &=laughs &~ba &uh um@fp [/] yes .", "yes"),
        ("xxx yyy www xxx@a gexxx 0is 0 here .", "here"),
        ("look , (.) there (1.5) +... \x15100_200\x15", "look there"),
        ('look . \x15%snd:"tape"_1_2\x15', "look"),
        ("(be)cause no:: doggie@c goed [: went] ice+cream .", "because no doggie went icecream"),
        ("Santa_Claus's hat ?", "santa claus's hat"),
        (
            "ba^nana ↫b-b↫boy ↑u↓p °soft° ˈloud ball$n hola@s:spa .",
            "banana boy up soft loud ball hola",
        ),
        ("[- spa] sí [= yes] [% nods] [*] [=! cries] . [+ bch]", "sí"),
        ("lauἩgh ΫyawnΫ ξένος .", "laugh yawn ξένος"),
        ("one <two\n\tthree> [/] four\n  five .\n\t[+ bch]", "one four five"),
        ("xxx .", ""),
        ("", ""),
    ],
)
def test_only_the_spoken_words_are_kept(tier, words, live):
    assert read(f"*MOT:\t{tier}\n*MOT:\tnext .", live=live).utterances == [words, "next"]


def test_other_tiers_and_their_continuations_are_not_speech():
    body = "@Comment:\tlong\n\tnote\n*MOT:\thello .\n%com:\twaves\n\tslowly"
    assert read(transcript(body)).words == ["hello"]


def test_a_misaligned_mor_tier_costs_no_word():
    body = "*MOT:\tthree whole words .\n%mor:\tnum|three n|word-PL ."
    assert read(transcript(body)).words == ["three", "whole", "words"]


@pytest.mark.parametrize(
    ("speakers", "words"),
    [
        (None, "mine yours his theirs"),
        (("-Target_Child",), "yours his theirs"),
        (("MOT", "investigator"), "yours theirs"),
        (("Target Child",), "mine"),
        (("CHI",), "his"),
        (("-ANN", "-Brother"), "yours theirs"),
    ],
)
def test_speakers_are_chosen_by_code_or_role(speakers, words):
    assert read(TALK, speakers=speakers).words == words.split()


def test_without_headers_the_usual_code_marks_the_target_child():
    assert read("*CHI:\tmine .\n*MOT:\tyours .", speakers=("-Target_Child",)).words == ["yours"]


def test_joined_transcripts_each_have_their_own_headers():
    second = transcript("*MOT:\tIŞIK İyi .\n*MOT:\t[- eng] I do .", age="3;1.", language="tur")
    result = read(transcript("*MOT:\tI do .") + "\ufeff" + second, live=True)
    assert result.utterances == ["i do", "ışık iyi", "i do"]
    assert sorted({batch.transcript.age for batch in result.batches}) == [24, 37]


@pytest.mark.parametrize(
    ("written", "age"),
    [
        ("1;09.08", "1;09.08"),
        ("1;9.", "1;09.00"),
        ("2;", "2;00.00"),
        ("2", "2;00.00"),
        ("2;6.3-2;7", "2;06.03"),
    ],
)
def test_ages_are_read_in_every_style(written, age):
    assert format_age(parse_age(written)) == age


@pytest.mark.parametrize(
    ("headers", "months"),
    [
        ("@Age of ANN:\t1;6.", 18),
        ("@Birth of ANN:\t01-JAN-2000\n@Date:\t01-JAN-2002", 24),
        ("@Birth of ANN:\t31-FEB-2000\n@Date:\tspring", None),
    ],
)
def test_an_age_missing_from_the_id_comes_from_other_headers(headers, months):
    (batch,) = read(transcript(f"{headers}\n*MOT:\thello .", age="unknown")).batches
    assert batch.words == ["hello"]
    assert batch.transcript.age == pytest.approx(months, abs=0.1)


def test_a_stream_yields_an_utterance_at_its_terminator():
    reader, result = open_reader(live=True)
    assert result.add(reader.feed(b"*MOT:\tnot yet\n")).words == []
    assert result.add(reader.feed(b"\tdone . \x151_2\x15\n")).utterances == ["not yet done"]


def test_an_endless_tier_is_passed_over():
    result = read("*MOT:\tword\n" + "\t<more words\n" * 5000 + "*MOT:\tnext .\n")
    assert (result.words, result.reasons) == (["next"], ["malformed"])


def test_prose_is_not_taken_for_chat_on_request():
    with pytest.raises(InputError, match="is not CHAT"):
        read("just some prose\n", format="chat")
