import codecs
import random
import tracemalloc

import pytest

from learner.corpus.decoding import MAX_LINE_LENGTH
from learner.corpus.reader import ReadOptions, read_lines
from learner.errors import InputError, SettingsError
from tests.corpus.reading import SAMPLES, decode, open_reader, read

ENCODINGS = [
    (b"", "utf-8"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (b"", "utf-16-le"),
    (b"", "utf-16-be"),
]


@pytest.mark.parametrize("kind", SAMPLES)
@pytest.mark.parametrize("live", [False, True])
def test_marks_wide_encodings_and_line_ends_give_the_result_of_clean_utf8(kind, live):
    clean = read(SAMPLES[kind], format=kind)
    assert clean.words
    for mark, encoding in ENCODINGS:
        for end in ("\n", "\r\n", "\r"):
            data = mark + SAMPLES[kind].replace("\n", end).encode(encoding)
            for size in (1, 3, None):
                assert read(data, size=size, live=live) == clean, (encoding, end, size)


@pytest.mark.parametrize("live", [False, True])
@pytest.mark.parametrize(
    ("text", "utterances"),
    [
        ("hello world", ["hello world"]),
        ("a b\n\nc\n", ["a b", "", "c"]),
        ("\n\na\n...\n", ["", "", "a", ""]),
        ("a\u2028b\x0cc\x85d\n", ["a b c d"]),
        ("dos\r\n\x1a", ["dos"]),
        ("", []),
        ("\ufeff", []),
        ("B", ["b"]),
        ("\x1b[01;31m\x1b[Kred\x1b[m\x1b[K hat", ["red hat"]),
    ],
)
def test_each_line_is_one_utterance(text, utterances, live):
    assert read(text, live=live).utterances == utterances


@pytest.mark.parametrize(
    ("text", "encoding"),
    [("the café is naïve", "cp1252"), ("собаки гуляли", "cp1251"), ("ışık söndü", "iso-8859-9")],
)
def test_a_code_page_is_refused_until_it_is_named(text, encoding):
    data = f"first\n{text}\n".encode(encoding)
    reader, result = open_reader("old.txt")
    with pytest.raises(InputError, match=r"old.txt, line 2 is not utf-8: .*--encoding"):
        result.add(reader.feed(data)).add(reader.close())
    assert result.words == []
    assert read(data, encoding=encoding).utterances == ["first", text]


def test_a_bad_byte_late_in_a_file_is_refused_by_its_line():
    with pytest.raises(InputError, match="line 20001 is not utf-8"):
        read(b"plain words\r\n" * 20_000 + b"caf\xe9\n")


def test_a_file_that_ends_inside_a_character_is_refused():
    with pytest.raises(InputError, match="line 1 is not utf-8"):
        read("café".encode()[:-1])


def test_a_byte_order_mark_overrules_the_option_with_a_notice():
    result = read("café".encode("utf-16"), encoding="cp1252")
    assert (result.words, result.reasons) == (["café"], ["encoding"])


def test_utf8_read_as_a_code_page_gets_a_warning():
    assert "looks like utf-8" in read("café", encoding="latin-1").notices[0].message


def test_utf16_may_be_named_without_its_byte_order():
    assert read("café".encode("utf-16-be"), encoding="utf-16").words == ["café"]


@pytest.mark.parametrize("size", [1, None])
def test_a_stream_passes_over_an_undecodable_line_and_hands_it_back(size):
    result = read(b"caf\xe9 one\ngood\n\xff\0bad\nlast", live=True, size=size)
    assert result.utterances == ["good", "last"]
    assert [(n.reason, n.passed_over, n.raw) for n in result.notices] == [
        ("undecodable", 1, b"caf\xe9 one\n"),
        ("undecodable", 1, b"\xff\0bad\n"),
    ]
    assert "line 3" in result.notices[1].message


@pytest.mark.parametrize("live", [False, True])
def test_a_line_with_a_stray_nul_is_passed_over(live):
    result = read("one\0 two\nthree\n", live=live)
    assert (result.words, result.reasons) == (["three"], ["undecodable"])


def test_a_stream_with_no_readable_line_is_an_error():
    with pytest.raises(InputError, match="--encoding"):
        read("собаки\nгуляли\n".encode("cp1251"), live=True)


@pytest.mark.parametrize("live", [False, True])
@pytest.mark.parametrize(
    "data",
    [bytes(70_000), b"\x89PNG\r\n\x1a\n" + bytes(70_000), b"%PDF-1.7\n" + b"obj\n" * 20_000]
    + [random.Random(seed).randbytes(70_000) for seed in range(20)],
    ids=lambda data: data[:4].hex(),
)
def test_binary_input_is_refused_before_it_ends(data, live):
    reader, _ = open_reader(live=live)
    with pytest.raises(InputError, match=r"not text|PDF"):
        list(reader.feed(data))


@pytest.mark.parametrize("end", ["\n", "\r", "\r\n"])
def test_a_stream_yields_each_line_as_soon_as_it_ends(end):
    reader, result = open_reader(live=True)
    for number in range(1, 15):
        assert result.add(reader.feed(f"a{end}".encode())).utterances == ["a"] * number


@pytest.mark.parametrize("gap", [" ", ",", "\u3001"])
def test_a_very_long_line_is_one_utterance_with_no_word_broken(gap):
    times = MAX_LINE_LENGTH // 4
    result = read(f"walking{gap}" * times + "\nend", size=50_001)
    assert set(result.words) == {"walking", "end"}
    assert result.ends == [times, times + 1]


@pytest.mark.parametrize(
    "filling", [(b"word" * 20 + b" ") * 700, b"ab" * 27_000], ids=["words", "word"]
)
def test_memory_does_not_grow_with_the_length_of_a_line(filling):
    reader, _ = open_reader()
    tracemalloc.start()
    for _ in range(600):
        for _batch in reader.feed(filling):
            pass
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 600 * len(filling) * 0.7


@pytest.mark.parametrize("live", [False, True])
@pytest.mark.parametrize("size", [1, 2, None])
def test_decoded_text_keeps_its_line_ends(size, live):
    text = "One\r\ntwo\r\rcafé\u2028x\n\nlast"
    assert "".join(decode(text.encode("utf-16"), size, live)) == text
    assert "".join(decode(text, size, live, keep_ends=False)) == "One\ntwo\n\ncafé\u2028x\n\nlast\n"


def test_an_undecodable_line_is_given_back_in_decoded_text():
    assert "".join(decode(b"a\n\xe9\r\nb\n", live=True)) == "a\n\udce9\r\nb\n"


def test_lines_are_read_with_the_same_decoding(tmp_path):
    path = tmp_path / "gold.tsv"
    path.write_bytes("cafés\tcafé s\r\n\r\nb\tb".encode("utf-16"))
    assert list(read_lines(path)) == ["cafés\tcafé s", "", "b\tb"]
    path.write_bytes(b"caf\xe9\n")
    assert list(read_lines(path, "cp1252")) == ["café"]
    with pytest.raises(InputError, match="line 1"):
        list(read_lines(path))


@pytest.mark.parametrize(
    ("option", "message"),
    [
        ({"format": "pdf"}, "auto, text, counts, chat, conllu, tagged, csv"),
        ({"encoding": "klingon"}, "cp1252"),
        ({"encoding": "base64"}, "cp1252"),
        ({"language": "Turkish"}, "tr or tur"),
        ({"column": "0"}, "from 1"),
        ({"column": "text", "format": "chat"}, "csv"),
        ({"speakers": ("",)}, "MOT"),
    ],
)
def test_a_bad_option_names_the_valid_choices(option, message):
    with pytest.raises(SettingsError, match=message):
        ReadOptions(**option)
