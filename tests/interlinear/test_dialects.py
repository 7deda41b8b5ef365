"""What is particular to one format."""

import csv
import gzip
import io
import json
from dataclasses import replace
from pathlib import Path
from xml.etree import ElementTree

import pytest

from learner.errors import InputError, SettingsError
from learner.interlinear.document import Document
from learner.interlinear.files import write_atomically
from learner.interlinear.options import parse_tiers
from learner.morphology.leipzig import read_parse
from learner.types import Sentence
from tests.interlinear.samples import SAMPLES, Eaf, analyses, document, filled, guessed

CASES = Path(__file__).parents[1] / "corpus" / "cases"
HOSTILE = {"watoto": ("wa<t>oto", "<AV>child"), "wanacheza": ("wanacheza", "=1+1")}


def words(data, **options):
    return [" ".join(t.word for t in own.tokens) for own in document(data, **options).sentences]


def test_toolbox_gains_two_lines_in_columns_and_no_other_byte_changes():
    data = (CASES / "half-glossed.txt").read_bytes()
    lines = filled(data).splitlines(keepends=True)
    added = [line for line in lines if line.startswith((b"\\mb", b"\\ge"))][-2:]
    assert [line.rstrip() for line in added] == [
        b"\\mb wa- toto  wa-  na-  cheza",
        b"\\ge PL- child 3PL- PRS- play",
    ]
    assert b"".join(line for line in lines if line not in added) == data


def test_lines_that_disagree_are_reported_and_their_sound_words_are_used():
    data = "\\t watoto walisoma vitabu\n\\m wa-toto wa-li-soma vi-tabu\n"
    data += "\\g PL-child 3PL-read PL-book\n"
    own = document(data)
    assert [(p.place, "wa-li-soma" in p.message) for p in own.problems] == [("line 1", True)]
    assert [gloss for _, _, gloss, _ in analyses(data)[0]] == ["PL-child", None, "PL-book"]
    assert "The lines do not agree in 1 sentence." in " ".join(own.report())


@pytest.mark.parametrize("name", ["toolbox in columns", "eaf, tree", "flextext", "pangloss"])
def test_a_gloss_that_a_person_gave_survives_beside_a_guessed_one(name):
    gap = b"    " if name.startswith("toolbox") else b""
    data = SAMPLES[name].replace(b"PST-", gap).replace(b"PST", gap).replace(b"3PL", b"3.P")
    for tense in ("PST", "PFV"):
        own, parse = document(data), read_parse("walisoma", "wa-li-soma", f"3PL-{tense}-study")
        first, word, *rest = own.sentences[0].tokens
        tokens = (first, replace(word, parse=parse, approved=False), *rest)
        data = own.written([Sentence(tokens), own.sentences[1]], refresh=True)
        assert analyses(data)[0][1][2] == "3.P-?-read"
        assert analyses(data, accept_guesses=True)[0][1][2] == f"3.P-{tense}-read"


def test_times_and_speakers_are_carried_into_a_conversion():
    data = "\\ref 1\n\\ELANBegin 00:01:02.5\n\\ELANEnd 64.25\n\\ELANParticipant Juma\n\\tx watoto\n"
    phrase = ElementTree.XML(filled(filled(data, "eaf"), "flextext")).find(".//phrase")
    assert list(phrase.attrib.values()) == ["Juma", "62500", "64250"]


def test_sentences_that_lack_the_line_of_words_are_counted():
    data = "\\ref 1\n\\tx Watoto.\n\\gw watoto\n\\mph wa- toto\n\\mgl PL- child\n"
    data += "\\ref 2\n\\tx Vitabu.\n"
    assert analyses(data) == [[("watoto", "wa-toto", "PL-child", True)]]
    assert "1 more with \\tx and no \\gw" in " ".join(document(data).report())


def test_a_stray_byte_is_kept_and_named():
    data = (CASES / "stray-byte.txt").read_bytes()
    assert "Line 7 has a byte that is not UTF-8" in " ".join(document(data).report())
    assert set(data.splitlines()) < set(filled(data).splitlines())


@pytest.mark.parametrize("encoding", ["utf-16", "utf-8-sig", "cp1252"])
def test_a_file_keeps_its_encoding(encoding):
    text = SAMPLES["toolbox by words"].decode() + " café"
    written = filled(text.encode(encoding), encoding=encoding.removesuffix("-sig"))
    assert written == filled(text).decode().encode(encoding)


def test_options_choose_other_tiers():
    data = "\\tx watoto\n\\mb wa-toto\n\\ge PL-child\n\\gn PL-anak\n"
    assert analyses(data, tiers=parse_tiers("gloss=\\gn"))[0][0][2] == "PL-anak"
    with pytest.raises(InputError, match="has no tier 'or' for the text; it has tx, mb"):
        document(data, tiers=parse_tiers("text=or"))
    with pytest.raises(SettingsError, match="the roles are"):
        parse_tiers("tx")


def test_speakers_come_in_the_order_of_their_times_and_each_gets_tiers():
    data = (CASES / "two-speakers.eaf").read_bytes()
    tiers = [tier.get("TIER_ID") for tier in ElementTree.XML(filled(data)).iter("TIER")]
    assert len(words(data)) == 7 and words(filled(data)) == words(data)
    assert "mb@JK" in tiers and len(set(tiers)) == len(tiers)


def test_a_correction_keeps_what_other_tiers_say_of_a_morpheme():
    eaf = Eaf()
    eaf.tier("tx")
    eaf.tier("mb", "tx", "Symbolic_Subdivision")
    eaf.tier("ge", "mb")
    eaf.tier("graid", "mb")
    parts = eaf.parts("mb", ["#", "wa-", "to", "-to"], eaf.add("tx", "watoto", times=[0, 9]))
    for part, gloss in zip(parts, ["#", "PL-", "child", "-X"], strict=True):
        eaf.add("ge", gloss, part)
    eaf.add("graid", "np.h:s", parts[-1])
    own = document(str(eaf))
    written = own.written(guessed(own.sentences, approved=True))
    assert analyses(written) == [[("watoto", "wa-toto", "PL-child", True)]]
    assert b"np.h:s" in written and written.count(b">#<") == 2


def test_morphemes_with_annotations_of_their_own_are_glossed_beside_a_word_that_has_none():
    eaf = Eaf()
    eaf.tier("tx")
    eaf.tier("mb", "tx", "Symbolic_Subdivision")
    eaf.parts("mb", ["wa-", "toto"], eaf.add("tx", "watoto vitabu", times=[0, 9]))
    assert document(str(eaf)).problems
    assert analyses(filled(str(eaf)), accept_guesses=True) == [
        [("watoto", "wa-toto", "PL-child", True)]
    ]


def test_a_clitic_may_be_a_word_of_the_text():
    data = "\\tx ma di kiem\n\\mb ma di= kiem\n\\ge 3SG CAUS= basket\n"
    assert [own[:3:2] for own in analyses(data)[0]] == [
        ("ma", "3SG"),
        ("di", "CAUS"),
        ("kiem", "basket"),
    ]


def test_fieldworks_gets_a_word_gloss_and_the_mark_of_a_guess():
    word = ElementTree.XML(filled(SAMPLES["flextext"])).findall(".//word")[-2]
    gloss = word.find("item[@type='gls']")
    assert gloss.text == "3PL-PRS-play"
    assert gloss.get("analysisStatus") == "guessByStatisticalAnalysis"
    assert word.find("morphemes").get("analysisStatus") == "guessByStatisticalAnalysis"
    assert [morph.get("type") for morph in word.iter("morph")] == ["prefix", "prefix", "stem"]


def test_a_guess_of_fieldworks_is_not_approved():
    data = SAMPLES["flextext"].replace(b"<morphemes>", b'<morphemes analysisStatus="guess">', 1)
    assert [approved for *_, approved in analyses(data)[0]] == [False, True]


def test_a_word_is_read_in_the_usual_writing_system():
    data = (CASES / "two-writing-systems.flextext").read_bytes()
    assert words(data) == ["watoto wanacheza"]
    assert words(data, tiers={"words": "swh-fonipa"}) == ["watɔtɔ wanatʃɛza"]


def test_punctuation_is_a_token_of_its_own_where_the_format_wants_that():
    data = '\\t "Watoto, walisoma."\n'
    for to in ("flextext", "conllu"):
        assert words(filled(data, to)) == ['" Watoto , walisoma ."']


def test_other_libraries_read_what_is_written(tmp_path):
    import conllu
    import pycldf
    import pyigt

    token = conllu.parse(filled(SAMPLES["flextext"], "conllu").decode())[1][1]
    assert token["misc"]["MSeg"] == "wa-na-cheza" and token["misc"]["MGloss"] == "3PL-PRS-play"
    dataset = pycldf.Generic.in_dir(tmp_path)
    dataset.add_component("ExampleTable")
    (tmp_path / "examples.csv").write_bytes(filled(SAMPLES["eaf, tree"], "cldf"))
    assert dataset.validate()
    example = pyigt.Corpus.from_cldf(dataset)[1]
    assert example.is_valid(strict=True) and example.gloss == ["PL-child", "3PL-PRS-play"]


def test_a_gloss_stays_text_in_every_format():
    import openpyxl

    data = "\\t wanacheza watoto\n\\l 100% <i>sure</i> \\end{exe}\n"
    row = next(csv.DictReader(io.StringIO(filled(data, "cldf", HOSTILE).decode())))
    assert row["Gloss"] == "'=1+1\t<AV>child"
    page = filled(data, "html", HOSTILE).decode()
    assert "&lt;<abbr>AV</abbr>&gt;child" in page and "<i>" not in page
    for to in ("latex", "expex"):
        text = filled(data, to, HOSTILE).decode()
        assert r"\guess{\textless{}\textsc{av}\textgreater{}child}" in text
        assert r"100\% " in text and r"\textbackslash{}end\{exe\}" in text
    for to in ("cldf", "flextext", "eaf", "conllu", "toolbox"):
        assert [own[2] for own in analyses(filled(data, to, HOSTILE))[0]] == ["=1+1", "<AV>child"]
    assert json.loads(filled(data, "json", HOSTILE))["tokens"][0]["gloss"] == "=1+1"
    formula = {"watoto": ("watoto", "=1+1")}
    sheet = openpyxl.load_workbook(io.BytesIO(filled(SAMPLES["xlsx"], None, formula)))["Texts"]
    assert (sheet["C4"].data_type, sheet["C4"].value[:4]) == ("s", "=1+1")


def test_a_column_is_taken_for_what_it_holds_and_not_for_its_name():
    data = "Text,Gloss,Analysis\nwatoto walisoma,the children have read,said by Juma\n"
    assert document(data).tiers == {"text": "Text", "translation": "Gloss"}
    assert [own[2] for own in analyses(filled(data))[0]] == ["PL-child", "3PL-PST-read"]
    assert Document(b"Swahili;English\nwatoto;children\n", "a.csv").tiers["text"] == "Swahili"


@pytest.mark.parametrize("text", ["word\tmorphs\nwalked\twalk ed\n", "No, English\nwas, too\n"])
def test_lessons_on_words_and_prose_are_no_tables(text):
    assert document(text).format == "text"


def test_a_table_gains_the_columns_that_it_lacks():
    data = b'Text\tTranslation\r\n"watoto"\tchildren\r\n'
    assert filled(data).splitlines() == [
        b"Text\tTranslation\tMorphemes\tGlosses\tComment",
        b'"watoto"\tchildren\twa-toto\tPL-child\t[Guessed by morph-learner: all words]',
    ]


@pytest.mark.parametrize(
    "data, message",
    [
        ('<!DOCTYPE TEXT [<!ENTITY a SYSTEM "other.txt">]><TEXT>&a;</TEXT>', "not well-formed"),
        ("<TEXT>" + "<S>" * 500 + "</S>" * 500 + "</TEXT>", "not well-formed"),
        ("<html><p>watoto</p></html>", "starts with <html>"),
        (SAMPLES["eaf, tree"].replace(b'"top">', b'"top" PARENT_REF="ge@A">'), "in itself"),
        (SAMPLES["cldf"] + b"3,a,b,c,d,e,f\n", "line 4 has more cells than the header"),
        (SAMPLES["conllu"] + b"1\twatoto\n", "line 9 has 2 columns"),
    ],
    ids=lambda own: own[:20],
)
def test_what_cannot_be_read_is_refused_with_the_cause(data, message):
    with pytest.raises(InputError, match=message):
        document(data)


def test_a_long_word_is_reported_and_not_aligned():
    word = "ab" * 50_000
    own = document(f"\\t {word} watoto\n\\m {word}-x wa-toto\n\\g a-B PL-child\n")
    assert "over 400 characters" in own.problems[0].message
    assert [token.parse is None for token in own.sentences[0].tokens] == [True, False]


def test_writing_is_whole_or_nothing(tmp_path, monkeypatch):
    path = tmp_path / "text.eaf.gz"
    write_atomically(path, b"old")

    def fail(_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr("learner.interlinear.files.sync_file", fail)
    with pytest.raises(InputError, match="No space left"):
        write_atomically(path, b"new")
    assert gzip.decompress(path.read_bytes()) == b"old" and list(tmp_path.iterdir()) == [path]
