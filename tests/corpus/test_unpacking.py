import bz2
import gzip
import io
import lzma
import tarfile
import zipfile

import pytest

from learner.errors import InputError
from tests.corpus.reading import SAMPLES, open_reader, read, zipped

COMPRESSORS = [gzip.compress, bz2.compress, lzma.compress]
PACKERS = [*COMPRESSORS, lambda data: zipped({"inner": data})]


@pytest.mark.parametrize("pack", PACKERS)
@pytest.mark.parametrize("live", [False, True])
def test_packed_input_is_recognised_by_its_content(pack, live):
    for text in SAMPLES.values():
        for size in (1, None):
            assert read(pack(text.encode()), "misnamed.txt", size, live) == read(text)
    assert read(pack(b""), live=live).words == []


@pytest.mark.parametrize("pack", COMPRESSORS)
@pytest.mark.parametrize("size", [1, None])
def test_streams_joined_end_to_end_are_all_read(pack, size):
    assert read(pack(b"one\n") + pack(b"two\n") + bytes(8), size=size).words == ["one", "two"]


@pytest.mark.parametrize("pack", PACKERS)
def test_truncated_and_damaged_input_is_refused(pack):
    data = pack(b"some words here\n" * 50)
    with pytest.raises(InputError, match="truncated"):
        read(data[:-10])
    with pytest.raises(InputError, match=r"damaged|cannot be unpacked"):
        read(data[:38] + bytes([data[38] ^ 0x55]) + data[39:])


@pytest.mark.parametrize("pack", PACKERS)
def test_a_compression_bomb_comes_out_in_small_batches(pack):
    reader, _ = open_reader()
    data = pack((b"word" + b" " * 59 + b"\n") * 50_000)
    sizes = [len(batch.words) for part in (reader.feed(data), reader.close()) for batch in part]
    assert sum(sizes) == 50_000
    assert max(sizes) < 3000


def test_a_zip_is_read_in_order_of_name_without_its_clutter():
    result = read(
        zipped(
            {
                "c/b.txt.gz": gzip.compress(b"second"),
                "c/a.txt": "first",
                "c/": "",
                "c/0metadata.cdc": "Title: made up",
                "c/sound.wav": bytes(100),
                "__MACOSX/c/._a.txt": "fork",
            },
            zipfile.ZIP_BZIP2,
        )
    )
    assert result.utterances == ["first", "second"]
    assert result.reasons == ["skipped_file"] * 2


def test_endless_nesting_is_refused():
    data = b"core"
    for _ in range(6):
        data = gzip.compress(data)
    with pytest.raises(InputError, match="packed more than"):
        read(data)


def test_a_spreadsheet_and_a_tar_are_refused_by_name():
    with pytest.raises(InputError, match="Office file"):
        read(zipped({"[Content_Types].xml": "<Types/>"}))
    buffer = io.BytesIO()
    with tarfile.open(fileobj=buffer, mode="w:gz") as archive:
        archive.addfile(tarfile.TarInfo("empty.txt"))
    with pytest.raises(InputError, match="tar archive"):
        read(buffer.getvalue())


def test_text_that_starts_like_a_signature_is_text():
    assert read("BZh is no bzip\nPK\n", size=1, live=True).utterances == ["bzh is no bzip", "pk"]
