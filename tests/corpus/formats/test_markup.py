import pytest

from learner.errors import InputError
from tests.corpus.reading import read
from tests.corpus.samples import UTTERANCES, WRITERS


def tei(body, doctype=""):
    return f'<?xml version="1.0"?>\n{doctype}<TEI><text><body>{body}</body></text></TEI>\n'


@pytest.mark.parametrize(
    ("body", "utterances"),
    [
        ("<p>wal<hi>k</hi>ed<note>no</note>home</p><l>next</l>", ["walked home", "next"]),
        ('<p>wal-\n <lb break="no"/>\n ked far<lb/>off</p>', ["walked far off"]),
        ("<p>she walk-<lb/>ed home</p>", ["she walked home"]),
        ("<s><w>\n<m>wa</m>\n<m>toto</m></w><w>na</w><pc>.</pc></s>", ["watoto na"]),
        ("<p><choice><sic>teh</sic> <corr>the</corr></choice>m <del>x</del></p>", ["them"]),
        ('<seg>own</seg><seg type="translation">free</seg><gloss>g</gloss>', ["own"]),
        ("<sp><speaker>Ann</speaker><p><![CDATA[a<b]]></p></sp>", ["a b"]),
    ],
)
def test_tei_gives_its_running_text(body, utterances):
    assert read(tei(body)).utterances == utterances


def test_any_element_can_be_asked_for():
    assert read(WRITERS["tei"](["a"]), tier="note").utterances == ["a note"]
    assert read(WRITERS["xml"](["a"]), tier="gloss").utterances == ["a gloss"]
    assert read(WRITERS["html"](["a"]), tier="title").utterances == ["title"]
    assert read(WRITERS["flextext"](["a"]), tier="phrase-gls-*").words == ["free", "translation"]


@pytest.mark.parametrize(
    ("text", "utterances"),
    [
        ("<c><p><i>One</i> t<b>wo</b></p>\n<p><i>three</i></p></c>", ["one two", "three"]),
        ("<TEXT><S><FORM>own</FORM><TRANSL>free</TRANSL></S></TEXT>", ["own"]),
        ("<c>\n<s><w>a</w><w>b</w></s></c>", ["a", "b"]),
        ("<c><header><text>about</text></header><u>own <note>no</note></u></c>", ["own"]),
    ],
)
def test_unknown_xml_gives_the_element_that_holds_the_text(text, utterances):
    assert read(text).utterances == utterances


def test_a_flextext_phrase_without_words_gives_its_own_text():
    text = WRITERS["flextext"]([""]).replace('"segnum" lang="en">1a', '"txt" lang="sw">own words')
    assert read(text).utterances == ["own words"]


@pytest.mark.parametrize(
    ("text", "utterances"),
    [
        (
            "<html><head><title>t</title><p>caf&eacute; &#233;<br>x<li>a<li>b",
            ["café é x", "a", "b"],
        ),
        ("<p>a < b <nav><a>menu</a></nav><![endif]><P\nid='>'>c</p>", ["a b", "c"]),
        ("<p><ruby>ab<rt>guide</rt></ruby>c&#" + "9" * 5000 + "</p>", ["abc"]),
        ('<doc id="1">\none\n</doc>\n<doc id="2">\ntwo\n</doc>\n', ["one", "two"]),
        ("<html>" + "<b>" * 5000 + "deep", ["deep"]),
    ],
    ids=range(5),
)
def test_html_need_not_be_well_formed(text, utterances):
    assert read(text).utterances == read(text, size=3).utterances == utterances


@pytest.mark.parametrize("text", ["<unk> the cat\n", "<I want> to go\n", "<3 you\n"])
def test_prose_that_starts_with_a_bracket_is_prose(text):
    assert read(text) == read(text, format="text")


@pytest.mark.parametrize("written", ["cp1251", "utf-8"])
@pytest.mark.parametrize(
    "text",
    [
        '<?xml version="1.0" encoding="windows-1251"?>\n<s>дети</s>',
        '<html><meta charset="windows-1251"><p>дети',
    ],
)
def test_a_declared_encoding_is_followed_unless_the_file_is_utf8(text, written):
    assert read(text.encode(written)).words == ["дети"]


@pytest.mark.parametrize("declaration", ['<!ENTITY x SYSTEM "{}">', '<!ENTITY % p SYSTEM "{}">%p;'])
def test_nothing_outside_the_file_is_read(tmp_path, declaration):
    (outside := tmp_path / "outside.txt").write_text('<!ENTITY x "outside">')
    text = tei("<p>&x;</p>", f"<!DOCTYPE TEI [{declaration.format(outside.as_uri())}]>")
    with pytest.raises(InputError, match=r"external entity|does not declare"):
        read(text)


def test_an_external_dtd_is_not_needed_for_the_usual_entities():
    assert read(tei("<p>caf&eacute;</p>", '<!DOCTYPE TEI SYSTEM "none.dtd">')).words == ["café"]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (tei("&b;", '<!DOCTYPE TEI [<!ENTITY a "x"><!ENTITY b "&a;&a;">]>'), "refers to another"),
        (tei("", f'<!DOCTYPE TEI [<!ENTITY a "{"x" * 201}">]>'), "over 200 characters"),
        (tei("&a;" * 9000, f'<!DOCTYPE TEI [<!ENTITY a "{"x" * 200}">]>'), "text of over"),
        (tei("<p>" * 300), "200 deep"),
        (tei("word " * 300_000), "text of over 1,048,576"),
        (tei(f'<p a="{"word " * 500_000}"/>'), "tag or comment of over"),
        (tei("<p>a</q>"), "line 2 is not well-formed XML"),
        (WRITERS["eaf"](UTTERANCES)[:-40], "not well-formed"),
        ('<html><p a="' + "word " * 300_000, "tag of over"),
        ("<html><p>a<!-- never closed", "ends inside"),
    ],
    ids=range(10),
)
def test_what_is_beyond_a_limit_or_broken_is_refused(text, message):
    with pytest.raises(InputError, match=message):
        read(text)


def test_subtitles_keep_a_cue_together_and_lose_no_line():
    text = "1\n0:00:01,0 --> 0:00:02,0\nshe walk-\ned home\n\nstray\n2\n0:00:03 --> 0:00:04\nx\n"
    assert read(text).utterances == ["she walked home", "stray", "x"]
