"""What holds for each format that has markup, glosses or ids beside its text."""

import gzip

import pytest
import zstandard
from hypothesis import given, settings
from hypothesis import strategies as st

from learner.corpus.words import split_words
from tests.corpus.reading import open_reader, read, zipped
from tests.corpus.samples import BINARY, UTTERANCES, WRITERS

TEXTUAL = [kind for kind in WRITERS if kind not in BINARY]
# Their tiers are chosen, or put in order of time, when the file has ended.
WAITING = ("xml", "eaf", "textgrid", "short textgrid")
words = st.text(st.sampled_from("abéŋɔЖ한𐐀"), min_size=1, max_size=6)
utterances = st.lists(st.lists(words, min_size=1, max_size=4).map(" & ".join), min_size=1)


def as_bytes(kind, texts=UTTERANCES):
    data = WRITERS[kind](texts)
    return data if kind in BINARY else data.encode()


@pytest.mark.parametrize("live", [False, True])
@pytest.mark.parametrize("kind", WRITERS)
def test_only_the_text_is_read_and_the_content_tells_the_format(kind, live):
    result = read(as_bytes(kind), "corpus.txt", live=live)
    assert [utterance for utterance in result.utterances if utterance] == UTTERANCES
    assert set(result.reasons) - {"guess"} <= ({"choice", "format"} if live else {"choice"})
    assert ("guess" in result.reasons) == (kind == "xml")
    assert result.reasons.count("choice") <= 1


@pytest.mark.parametrize("kind", WRITERS)
def test_any_wrapping_is_read_alike(kind):
    data = as_bytes(kind)
    for wrapped in (gzip.compress(data), zstandard.compress(data), zipped({"a": data})):
        assert read(wrapped) == read(data)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be"])
@pytest.mark.parametrize("kind", TEXTUAL)
def test_any_unicode_encoding_and_line_end_is_read_alike(kind, encoding):
    text = WRITERS[kind](UTTERANCES)
    assert read(f"\n{text}".replace("\n", "\r\n").encode(encoding)).words == read(text).words


@pytest.mark.parametrize("kind", WRITERS)
@settings(derandomize=True, database=None, deadline=None, max_examples=12)
@given(utterances, st.integers(1, 300))
def test_what_is_written_is_read_back_in_any_chunks(kind, texts, size):
    if kind == "leipzig":
        texts = [text.replace(" ", "") for text in texts]
    assert read(as_bytes(kind, texts), size=size).words == split_words(" ".join(texts))


@pytest.mark.parametrize("kind", [kind for kind in TEXTUAL if kind not in WAITING])
def test_words_come_before_the_input_ends(kind):
    reader, result = open_reader()
    data = as_bytes(kind, UTTERANCES * 2000)
    assert len(result.add(reader.feed(data[: len(data) * 9 // 10])).words) > 1000


@pytest.mark.parametrize("kind", ["eaf", "textgrid", "xml"])
def test_tiers_that_wait_on_disk_come_back_whole_and_in_order(kind):
    texts = [f"{'a' * (number % 50 + 1)} {'b' * (number % 7 + 1)}" for number in range(4000)]
    assert read(as_bytes(kind, texts)).utterances == texts
