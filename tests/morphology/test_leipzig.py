import pytest
from hypothesis import given, seed, settings
from hypothesis import strategies as st

from learner import LearnerError
from learner.morphology.leipzig import assemble, likeness, read_parse
from learner.morphology.surface import role_codes_of
from learner.types import Parse


def shown(word, parse):
    return " ".join(
        f"{m.form}/{m.kind}/{'…'.join(word[a:b] for a, b in m.spans)}" for m in parse.morphemes
    )


@pytest.mark.parametrize(
    ("word", "analysis", "glosses", "expected"),
    [
        ("stopped", "stop-ed", None, "stop/root/stopp ed/suffix/ed"),
        ("moved", "move-ed", None, "move/root/mov ed/suffix/ed"),
        ("babies", "baby-s", "baby-PL", "baby/root/babi s/suffix/es"),
        ("menulis", "meN-tulis", "AV-write", "meN/prefix/men tulis/root/ulis"),
        ("sumulat", "s<um>ulat", "<AV>write", "sulat/root/s…ulat um/infix/um"),
        ("umalis", "<um>alis", "<AV>leave", "alis/root/alis um/infix/um"),
        ("tatakbo", "ta~takbo", "IPFV~run", "ta/reduplicant/ta takbo/root/takbo"),
        ("akong", "ako=ng", "1SG=LNK", "ako/root/ako ng/clitic/ng"),
        ("watoto", "wa-toto-Ø", "PL-child-NOM", "wa/prefix/wa toto/root/toto Ø/suffix/"),
        ("watoto", "0-watoto", None, "0/prefix/ watoto/root/watoto"),
        ("øen", "Ø-en", "island-DEF", "Ø/root/ø en/suffix/en"),
        ("went", "went", "go.PST", "went/root/went"),
        ("x", "x", "=1+1", "x/root/x"),
        ("ilaki", "i-laki", "go out-PST", "i/root/i laki/suffix/laki"),
    ],
)
def test_an_analysis_is_aligned_and_written_back(word, analysis, glosses, expected):
    parse = read_parse(word, analysis, glosses)
    assert shown(word, parse) == expected
    assert (str(parse), parse.gloss) == (analysis, glosses)
    unwritten = Parse(parse.morphemes)
    assert (str(unwritten), unwritten.gloss) == (analysis, glosses)


def test_the_direction_of_a_hyphen_gives_the_kinds():
    given_ = read_parse("ehtoko", "eh -to -ko")
    assert shown("ehtoko", given_) == "eh/root/eh to/suffix/to ko/suffix/ko"
    assert str(given_) == "eh-to-ko"
    assert not any(m.kind_is_guess for m in given_.morphemes)
    assert all(m.kind_is_guess for m in read_parse("ehtoko", "eh-to-ko").morphemes)


def test_listed_morphemes_are_assembled_with_an_infix_inside_its_host():
    parse = assemble("sumulatna", ["-um-", "sulat", "=na"], ["-AV-", "write", "=now"])
    assert (str(parse), parse.gloss) == ("s<um>ulat=na", "<AV>write=now")
    assert [m.kind for m in parse.morphemes] == ["root", "infix", "clitic"]


@pytest.mark.parametrize(
    ("analysis", "glosses"), [("--", None), ("a-b", "X"), ("a<b", None), ("a" * 999, None)]
)
def test_a_malformed_analysis_is_refused(analysis, glosses):
    with pytest.raises(LearnerError):
        read_parse("ab", analysis, glosses)


def test_likeness_tells_a_wrong_line_from_a_change():
    assert likeness("table", read_parse("table", "run-s")) < 0.3
    assert likeness("babies", read_parse("babies", "baby-s")) > 0.6


@seed(0)
@settings(max_examples=400, deadline=None, database=None)
@given(st.text("abø", min_size=1, max_size=8), *[st.text("abØ0∅-=~<> +X", max_size=12)] * 2)
def test_any_line_is_refused_or_covers_each_letter_at_most_once(word, analysis, glosses):
    try:
        parse = read_parse(word, analysis, glosses)
    except LearnerError:
        return
    covered = sorted(n for m in parse.morphemes for span in m.spans for n in range(*span))
    assert covered == list(range(len(word)))
    codes = role_codes_of(word, parse)
    assert codes[0] and 2 in codes


def test_an_infix_that_is_listed_apart_is_kept_as_it_is_written():
    parse = read_parse("sulatmin", "sulat-<m>-in", "write-AV-PV")
    assert [(m.form, m.gloss) for m in parse.morphemes][1] == ("<m>", "AV")
    assert (str(parse), parse.gloss) == ("sulat-<m>-in", "write-AV-PV")
