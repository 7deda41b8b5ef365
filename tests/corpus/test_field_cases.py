"""The dialects of field linguists' files, and the warning that comes with every guess."""

import re

import pytest

from learner.errors import InputError
from tests.corpus.fuzzing import CASES
from tests.corpus.reading import read, transcript
from tests.corpus.samples import eaf

FIVE = "watoto walisoma vitabu | watoto wanacheza"
SEVEN = (
    "watoto walisoma vitabu | ndiyo walisoma sana | mama anapika chakula | hapana sijui hiyo"
    " | tunaenda sokoni leo | kesho tutarudi nyumbani | wao walicheza mpira"
)
TRANSLATED = "watoto walisoma{0}the children were reading{1}mama anapika{0}she is cooking{1}"


def case(name, **options):
    return read((CASES / name).read_bytes(), name, **options)


def warnings(result):
    return " ".join(notice.message for notice in result.notices if notice.reason != "choice")


@pytest.mark.parametrize(
    ("name", "utterances", "warning"),
    [
        ("word-per-line.usfm", FIVE, ""),
        ("aligned.usfm", "watoto walisoma", ""),
        ("notes.usx", FIVE, ""),
        ("pangloss.xml", "watoto walisoma | watoto wanacheza", ""),
        ("xigt.xml", FIVE, ""),
        ("exmaralda.exb", FIVE, ""),
        ("maus-phones.TextGrid", "dogs | barked", ""),
        ("aligned-silence.TextGrid", "watoto | walisoma | vitabu", "'sil', 'sp', 'spn'"),
        ("speaker-word.TextGrid", "watoto | watoto | walisoma | wanacheza", ""),
        ("webmaus.TextGrid", "hunde | bellten", ""),
        ("chrono.TextGrid", FIVE, ""),
        ("t-fn-fe.eaf", FIVE, ""),
        ("or-trs.eaf", FIVE, ""),
        ("aclew.eaf", "watoto walisoma | vitabu | watoto", ""),
        ("two-speakers.eaf", SEVEN, ""),
        ("speakers-by-name.eaf", SEVEN, ""),
        (
            "translation-named-text.eaf",
            "watoto walisoma vitabu | mama anapika chakula | tunaenda sokoni leo"
            " | wao walicheza mpira",
            "",
        ),
        ("word-tier.eaf", "watoto walisoma vitabu | mama anapika", ""),
        ("pause-label.eaf", FIVE, ""),
        ("elan-export.txt", FIVE, ""),
        ("two-writing-systems.flextext", "watoto wanacheza", ""),
        ("rolling.vtt", "watoto walisoma vitabu | walimu wanacheza | mpira leo", ""),
        ("plus.conllup", "watoto walisoma", ""),
        ("stray-byte.txt", "ŋombe wanakula | watoto walisoma", "line 7 has bytes"),
        ("gb4e.tex", "watoto walisoma vitabu", "LaTeX"),
        ("scription.txt", f"{FIVE} | walimu walisoma", "interlinear"),
    ],
)
@pytest.mark.parametrize("size", [None, 7])
def test_each_case_gives_its_utterances_in_order(name, utterances, warning, size):
    result = case(name, size=size)
    assert " | ".join(filter(None, result.utterances)) == utterances
    assert warning in warnings(result) if warning else not warnings(result)


@pytest.mark.parametrize(
    ("name", "word"), [("pua.txt", "wa\uf1a3oto"), ("plus-and-tones.txt", "ka3l+3")]
)
def test_following_the_advice_on_letters_keeps_the_words_whole(name, word):
    (advice,) = re.findall(r"--letters \$?['\"](.*)['\"]$", warnings(case(name)))
    result = case(name, letters=advice.encode().decode("unicode_escape"))
    assert result.words == (CASES / name).read_text("utf-8").split()
    assert word in result.words and not result.notices


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        ('<?xml version="1.0"?><db><rec><a>watoto walisoma</a></rec></db>', "--tier"),
        ("\\documentclass{article}\n\\begin{document}\nwatoto\n\\end{document}\n", "LaTeX"),
        ("wa-toto wa-li-soma\nPL-child 3PL-PST-read\n\n" * 3, "lines of glosses"),
        (TRANSLATED.format("\n", "\n\n"), "translations"),
        (TRANSLATED.format(" ‘", "’\n"), "translations"),
        ("<html><p>" + TRANSLATED.format("</p><p>", "</p><p>"), "translations"),
        ("\\u watoto walisoma\n\\t they were reading\n", "'u' ('watoto walisoma') is left out"),
        ("<doc>\n" + "watoto\tNOUN\tmtoto\n" * 5 + "</doc>\n", "its annotations"),
        ("ana_001 watoto walisoma\nana_002 mama anapika\n" * 2, "an id on each line"),
        ("text,word\n" + "a b,a\n" * 3 + "c d,c\n" * 3, "several times"),
        ("ANA: watoto walisoma\nJUMA: ndiyo sana\n" * 3, "speakers' names"),
        ("MAT 1:1 watoto walisoma\nMAT 1:2 mama anapika\n" * 2, "verse references"),
        ("{{Infobox}}\n[[watoto]] walisoma\n", "wiki"),
        (
            eaf({"TIER_ID='tx'": ["watoto"], "TIER_ID='notes'": ["mama anapika chakula"] * 99}),
            "most of the file's text",
        ),
        (eaf({"TIER_ID='tx'": ["PL-child 3PL-PST-read"]}), "seems to hold glosses"),
    ],
)
def test_a_guess_comes_with_a_warning_and_an_example(text, warning):
    (guess,) = (notice.message for notice in read(text).notices if notice.reason == "guess")
    assert warning in guess and "as in '" in guess


def test_naming_the_format_or_the_tier_ends_the_warning():
    assert not read(TRANSLATED.format("\n", "\n"), format="text").notices
    assert not read('<?xml version="1.0"?><db><a>watoto</a></db>', tier="a").notices


@pytest.mark.parametrize(
    "text",
    [
        '<usfx><book><id>A remark</id><s>Kichwa</s><p sfm="mt">Mathayo</p><p><v id="1"/>watoto '
        "<wj>walisoma</wj><f><ft>a note</ft></f></p></book></usfx>",
        '<?xml version="1.0"?><TEXT><HEADER>A title</HEADER><FORM>watoto walisoma</FORM></TEXT>',
        "--- \ntitle: x \n--- \n\n\\trs watoto walisoma \n\\tln they read \n",
        "WEBVTT\n\n00:00.000 --> 00:01.000\nwatoto\xa0walisoma\n\n"
        "00:01.000 --> 00:01.010\nwatoto walisoma\n",
    ],
    ids=["usfx", "pangloss without sentences", "trailing spaces", "no-break space"],
)
def test_further_ways_to_write_the_same_text(text):
    assert read(text).words == ["watoto", "walisoma"]


def test_a_code_page_is_still_refused_rather_than_mended():
    with pytest.raises(InputError, match="--encoding"):
        read("café déjà\nnaïve\nplain\n".encode("cp1252"))


SHUFFLED_EAF = """<?xml version="1.0" encoding="UTF-8"?>
<ANNOTATION_DOCUMENT AUTHOR="" DATE="2020-01-01T00:00:00Z" FORMAT="3.0" VERSION="3.0">
<HEADER TIME_UNITS="milliseconds"/>
<TIME_ORDER>
<TIME_SLOT TIME_SLOT_ID="t1" TIME_VALUE="0"/><TIME_SLOT TIME_SLOT_ID="t2" TIME_VALUE="900"/>
<TIME_SLOT TIME_SLOT_ID="t3" TIME_VALUE="1000"/><TIME_SLOT TIME_SLOT_ID="t4"/>
<TIME_SLOT TIME_SLOT_ID="t5" TIME_VALUE="10000"/>
</TIME_ORDER>
<TIER TIER_ID="words@A" LINGUISTIC_TYPE_REF="parts" PARENT_REF="ref@A">
<ANNOTATION><REF_ANNOTATION ANNOTATION_ID="a3" ANNOTATION_REF="a1" PREVIOUS_ANNOTATION="a2">
<ANNOTATION_VALUE>walisoma</ANNOTATION_VALUE></REF_ANNOTATION></ANNOTATION>
<ANNOTATION><REF_ANNOTATION ANNOTATION_ID="a2" ANNOTATION_REF="a1">
<ANNOTATION_VALUE>watoto</ANNOTATION_VALUE></REF_ANNOTATION></ANNOTATION>
</TIER>
<TIER TIER_ID="words@B" LINGUISTIC_TYPE_REF="timed" PARENT_REF="ref@B">
<ANNOTATION><ALIGNABLE_ANNOTATION ANNOTATION_ID="b2" TIME_SLOT_REF1="t3" TIME_SLOT_REF2="t4">
<ANNOTATION_VALUE>mama</ANNOTATION_VALUE></ALIGNABLE_ANNOTATION></ANNOTATION>
<ANNOTATION><ALIGNABLE_ANNOTATION ANNOTATION_ID="b3" TIME_SLOT_REF1="t4" TIME_SLOT_REF2="t5">
<ANNOTATION_VALUE>anapika</ANNOTATION_VALUE></ALIGNABLE_ANNOTATION></ANNOTATION>
</TIER>
<TIER TIER_ID="ref@B" LINGUISTIC_TYPE_REF="top">
<ANNOTATION><ALIGNABLE_ANNOTATION ANNOTATION_ID="b1" TIME_SLOT_REF1="t3" TIME_SLOT_REF2="t5">
<ANNOTATION_VALUE>002</ANNOTATION_VALUE></ALIGNABLE_ANNOTATION></ANNOTATION>
</TIER>
<TIER TIER_ID="ref@A" LINGUISTIC_TYPE_REF="top">
<ANNOTATION><ALIGNABLE_ANNOTATION ANNOTATION_ID="a1" TIME_SLOT_REF1="t1" TIME_SLOT_REF2="t2">
<ANNOTATION_VALUE>001</ANNOTATION_VALUE></ALIGNABLE_ANNOTATION></ANNOTATION>
</TIER>
<LINGUISTIC_TYPE LINGUISTIC_TYPE_ID="top" TIME_ALIGNABLE="true"/>
<LINGUISTIC_TYPE LINGUISTIC_TYPE_ID="parts" CONSTRAINTS="Symbolic_Subdivision"/>
<LINGUISTIC_TYPE LINGUISTIC_TYPE_ID="timed" CONSTRAINTS="Time_Subdivision"/>
<CONSTRAINT STEREOTYPE="Symbolic_Subdivision"/><CONSTRAINT STEREOTYPE="Time_Subdivision"/>
</ANNOTATION_DOCUMENT>
"""


def test_elan_may_list_tiers_and_words_in_any_order_and_leave_times_out():
    assert read(SHUFFLED_EAF).utterances == ["watoto walisoma", "mama anapika"]


def test_that_order_is_one_that_elans_schema_allows(shared):
    from lxml import etree

    schema = etree.XMLSchema(etree.parse(shared / "schemas/EAFv3.0.xsd"))
    schema.assertValid(etree.XML(SHUFFLED_EAF.encode()))


CHILD = transcript(
    "*ANN:\tI gived [: gave] [*] it .\n%pho:\taɪ ˈgɪvd ɪt\n*MOT:\tyou did ?\n"
    "*ANN:\t<two foots [:: feet]> [/] two foots [: feet] .\n%xpho:\ttu fʊts"
)


@pytest.mark.parametrize(
    ("options", "utterances"),
    [
        ({}, ["i gave it", "you did", "two feet"]),
        ({"as_spoken": True}, ["i gived it", "you did", "two foots"]),
        ({"tier": "pho"}, ["aɪ gɪvd ɪt", "tu fʊts"]),
        ({"tier": "%pho", "speakers": ("MOT",)}, []),
    ],
)
def test_chat_gives_what_was_meant_or_said_or_pronounced(options, utterances):
    result = read(CHILD, **options)
    assert result.utterances == utterances and not result.notices


def test_a_dependent_tier_that_is_missing_is_named_with_those_there_are():
    assert "its dependent tiers are 'pho', 'xpho'" in warnings(read(CHILD, tier="ort"))


def test_a_dry_run_shows_every_file_and_stores_nothing(cli, tmp_path):
    files = [CASES / name for name in ("hyphen.gold", "or-trs.eaf", "gb4e.tex")]
    done = cli("learn", "--dry-run", *files, "--state", tmp_path / "state", status=1)
    for part in ("--format xml, --encoding utf-8", "tier 'or@A'", "> watoto walisoma vitabu"):
        assert part in done.stdout
    assert "LaTeX" in done.stderr and "gold file" in done.stderr
    assert not (tmp_path / "state").exists()
