"""Whatever the bytes, a reader gives sound batches or one clear line, however they are chunked."""

import bz2
import gzip
import lzma
import os
from itertools import pairwise

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from learner.corpus.reader import FORMATS
from learner.evaluation.mor_gold import MorGold
from tests.corpus.formats.test_table import CHILDES_DB
from tests.corpus.fuzzing import TARGETS, outcome, seeds
from tests.corpus.reading import SAMPLES, decode, zipped

EXAMPLES = int(os.environ.get("MORPH_LEARNER_FUZZ_EXAMPLES", 300))
seeded = settings(derandomize=True, database=None, deadline=5000, max_examples=EXAMPLES)

TEXTS = [*SAMPLES.values(), CHILDES_DB, "word\tcount\ncats\t3\n", "cats\tcat s\n"]
NOTATION = [
    *'\n\r\t ",;|/*%@#:<>[]()&+-_.09\0\x15\x1a\ufeff\u2028\x85²',
    *"\\{}'=!",
    "&amp;",
    "<a>",
    "-->",
    "[/]",
    "[: ",
    "*X:\t",
    "@Begin\n",
]
noise = st.sampled_from(NOTATION).map(str.encode) | st.binary(max_size=4)


@st.composite
def damaged(draw, originals):
    data = draw(originals)
    for _ in range(draw(st.integers(0, 6))):
        start = draw(st.integers(0, len(data)))
        end = start + draw(st.sampled_from([0, 0, 1, 1, 5, 1000]))
        data = data[:start] + draw(noise) * draw(st.sampled_from([1, 1, 1, 2, 300])) + data[end:]
    return data


encoded = st.builds(str.encode, st.sampled_from(TEXTS), st.sampled_from(["utf-8"] * 5 + ["utf-16"]))
plain = damaged(encoded) | st.lists(noise, max_size=30).map(b"".join)
packers = [lambda d: gzip.compress(d, mtime=0), bz2.compress, lambda d: lzma.compress(d, preset=0)]
packers += [lambda data, method=method: zipped({"a": data}, method) for method in (0, 8, 12)]
packed = damaged(st.builds(lambda pack, data: pack(data), st.sampled_from(packers), encoded))
options = st.fixed_dictionaries(
    {
        "live": st.booleans(),
        "name": st.sampled_from(["input", "input", "a.csv", "a.cha"]),
        "encoding": st.sampled_from([None] * 5 + ["cp1252", "utf-16", "shift_jis"]),
    }
)
formats = st.sampled_from([{"format": name} for name in FORMATS] + [{}] * 4 + [{"column": "2"}])


@seeded
@given(plain, st.integers(1, 9), options, formats)
def test_damaged_text_gives_the_same_outcome_in_any_chunks(data, size, options, format):
    small, whole = (outcome(data, chunk, **options, **format) for chunk in (size, None))
    assert small == whole


@seeded
@given(packed, st.integers(1, 9), options)
def test_a_damaged_archive_is_read_or_refused_in_any_chunks(data, size, options):
    small, whole = outcome(data, size, **options), outcome(data, None, **options)
    assert small == whole or small[1] is whole[1] is True


@seeded
@given(damaged(st.just(b"un#v|tie-PAST n|+n|ice+n|cream-PL pro|it~cop|be&3S verb|go-Fin-S3 .")))
def test_a_damaged_mor_tier_gives_only_cuts_inside_words(tier):
    gold = MorGold()
    gold.add([("untied icecreams it's goes .", tier.decode(errors="replace"))], None)
    for word, analyses in gold.cuts().items():
        for cuts in analyses:
            assert all(a < b for a, b in pairwise((0, *cuts, len(word))))


@seeded
@given(st.text(st.sampled_from("ab é\r\n\u2028😀")), st.integers(1, 5), st.booleans())
def test_decoded_text_is_the_text_that_was_written(text, size, live):
    for encoding in ("utf-8", "utf-16", "utf-32"):
        assert "".join(decode(text.encode(encoding), size, live)) == text


@pytest.mark.parametrize("target", TARGETS)
def test_each_fuzzing_target_stands_seeded_damage(target):
    @settings(seeded, max_examples=EXAMPLES // 3)
    @given(st.integers(0, 255), damaged(st.sampled_from(seeds(target))))
    def check(choice, data):
        TARGETS[target](bytes([choice]) + data)

    check()
