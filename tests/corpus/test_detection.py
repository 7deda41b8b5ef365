import pytest

from learner.errors import InputError
from tests.corpus.reading import SAMPLES, read

GOLD = [
    "walked\twalk ed\ncats\tcat s\n",
    "cats\tcat s\n",
    "a\ta\nstopped\tstop ped, stopp ed\n",
    "walked\twalk:walk_V ed:+PAST\n",
    "walked\twalk @@ed\t100\n",
]


@pytest.mark.parametrize("kind", SAMPLES)
@pytest.mark.parametrize("live", [False, True])
def test_each_format_is_told_by_its_content(kind, live):
    assert read(SAMPLES[kind], "corpus.txt", live=live) == read(SAMPLES[kind], format=kind)


def test_content_overrules_a_name():
    assert read(SAMPLES["chat"], "corpus.csv") == read(SAMPLES["chat"])


def test_a_name_settles_what_content_leaves_open():
    assert read("text\nhello there\n", "corpus.csv.gz").utterances == ["hello there"]


@pytest.mark.parametrize("live", [False, True])
@pytest.mark.parametrize(
    "text",
    [
        "Well, yes\nNo, thanks\nOh, dear\n",
        "Read the text, word for word\nand then, stop\n",
        "Yes, text, please\nno more\n",
        "and/or\nthis is prose\n",
        "1 In the first place\n2 And then some more\n",
        "1. apples\n2. pears\n",
        "# Heading\nSome prose here\n",
        "@ann hello there\n*waves*: hi\n",
        "one\ntwo\nthree\n",
        "a a\nno no no\n",
        "see http://a.example/b now\n",
    ],
)
def test_prose_that_resembles_a_format_is_prose(text, live):
    result = read(text, live=live)
    assert result == read(text, format="text")
    assert result.notices == []


def test_a_heading_with_a_number_does_not_make_a_word_list():
    text = "Chapter 1\nIt was a wet day\nWe stayed in\n"
    assert read(text).counts == []
    stream = read(text, live=True)
    assert stream.utterances == ["chapter", "it was a wet day", "we stayed in"]
    assert "--format text from line 2" in stream.notices[-1].message


@pytest.mark.parametrize("kind", ["chat", "conllu", "csv"])
def test_a_stream_finds_its_format_below_a_title(kind):
    result = read("My corpus\n" + SAMPLES[kind], live=True)
    assert result.utterances == ["my corpus", *read(SAMPLES[kind]).utterances]
    assert result.reasons == ["format", "choice"][: 1 + (kind == "csv")]


@pytest.mark.parametrize("live", [False, True])
@pytest.mark.parametrize("text", GOLD)
def test_a_gold_file_is_refused(text, live):
    with pytest.raises(InputError, match=r"gold file.*--format text"):
        read(text, live=live)


@pytest.mark.parametrize(
    "text",
    [
        "went\tgo\nmice\tmouse\nwas\tbe\n",
        "walked walk ed\ncats cat s\n",
        "word\tmorphs\nwalked\twalk ed\ncats\tcat s\n",
    ],
)
def test_other_gold_notations_are_refused_in_a_file(text):
    with pytest.raises(InputError, match="gold file"):
        read(text, "list.txt")


@pytest.mark.parametrize("text", ["went\tgo\nmice\tmouse\n", "walked walk ed\n"])
def test_what_may_be_gold_on_a_stream_gets_a_warning(text):
    assert "gold file" in read(text, live=True).notices[0].message


def test_the_words_of_a_gold_file_can_be_asked_for():
    assert read(GOLD[0], column="1").words == ["walked", "cats"]


@pytest.mark.parametrize("text", [GOLD[0], SAMPLES["chat"], SAMPLES["conllu"]])
def test_reading_gold_or_annotation_as_prose_on_request_still_warns(text):
    result = read(text, format="text")
    assert result.words
    assert result.reasons == ["format"]


def test_json_as_prose_and_a_transcript_late_in_prose_get_a_warning():
    assert read('{"text": "hello"}\n', format="text").reasons == ["format"]
    assert read("some prose\n" * 3000 + SAMPLES["chat"]).reasons == ["format"]
