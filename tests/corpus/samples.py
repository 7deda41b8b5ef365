"""One small made-up text in every format, with the glosses and markup that each carries."""

import io
import json
from xml.sax.saxutils import escape

from tests.corpus.reading import zipped

UTTERANCES = ["watoto walisoma", "mtoto alilála"]


def eaf(tiers, types=""):
    """`tiers` maps the attributes of each tier to its texts."""
    body = "".join(
        f"<TIER {attributes}>\n"
        + "".join(
            "<ANNOTATION><ALIGNABLE_ANNOTATION ANNOTATION_ID='a1'><ANNOTATION_VALUE>"
            f"{escape(text)}</ANNOTATION_VALUE></ALIGNABLE_ANNOTATION></ANNOTATION>\n"
            for text in texts
        )
        + "</TIER>\n"
        for attributes, texts in tiers.items()
    )
    return (
        '<?xml version="1.0" encoding="UTF-8"?>\n<ANNOTATION_DOCUMENT>\n'
        f"<HEADER><PROPERTY>urn</PROPERTY></HEADER>\n{body}{types}</ANNOTATION_DOCUMENT>\n"
    )


def textgrid(tiers, long=True):
    def line(label, value):
        return f"  {label} = {value} \n" if long else f"{value}\n"

    text = 'File type = "ooTextFile"\nObject class = "TextGrid"\n\n'
    span = line("xmin", 0) + line("xmax", 2.5e-05)
    text += span + "tiers? " * long + "<exists>\n" + line("size", len(tiers)) + "item []:\n" * long
    parts = [text]
    for number, (name, labels) in enumerate(tiers.items(), 1):
        parts += f"item [{number}]:\n" * long, line("class", '"IntervalTier"')
        parts += line("name", f'"{name}"'), span, line("intervals: size", len(labels))
        for label in labels:
            quoted = '"{}"'.format(label.replace('"', '""'))
            parts += "intervals [1]:\n" * long, span, line("text", quoted)
    return "".join(parts)


def flextext(utterances):
    def word(text):
        return (
            f'<word><item type="txt" lang="sw">{escape(text)}</item>'
            '<item type="txt" lang="sw-fonipa">ipa</item><morphemes><morph type="stem">'
            '<item type="txt" lang="sw">morph</item><item type="gls" lang="en">gloss</item>'
            "</morph></morphemes></word>\n"
        )

    phrases = "".join(
        f'<phrase><item type="segnum" lang="en">1a</item><words>{"".join(map(word, u.split()))}'
        '<word><item type="punct" lang="sw">.</item></word></words>'
        '<item type="gls" lang="en">Free translation</item></phrase>\n'
        for u in utterances
    )
    return (
        '<document version="2">\n<interlinear-text><item type="title" lang="en">Title</item>\n'
        f"<paragraphs><paragraph><phrases>\n{phrases}</phrases></paragraph></paragraphs>\n"
        "</interlinear-text></document>\n"
    )


def xlsx_parts(sheets):
    strings, parts = {}, {"[Content_Types].xml": "<Types/>"}
    for number, rows in enumerate(sheets.values()):
        body = "".join(
            f'<row r="{at}">'
            + "".join(
                f'<c r="{chr(65 + column)}{at}" t="s"><v>{strings.setdefault(cell, len(strings))}'
                "</v></c>"
                for column, cell in enumerate(row)
                if cell
            )
            + "</row>"
            for at, row in enumerate(rows, 1)
        )
        parts[f"xl/s{number}.xml"] = f"<worksheet><sheetData>{body}</sheetData></worksheet>"
    listed = "".join(f'<sheet name="{name}" r:id="r{n}"/>' for n, name in enumerate(sheets))
    related = "".join(f'<Relationship Id="r{n}" Target="s{n}.xml"/>' for n in range(len(sheets)))
    shared = "".join(f"<si><t>{escape(s)}</t><rPh><t>guide</t></rPh></si>" for s in strings)
    return parts | {
        "xl/workbook.xml": f"<workbook><sheets>{listed}</sheets></workbook>",
        "xl/_rels/workbook.xml.rels": f"<Relationships>{related}</Relationships>",
        "xl/sharedStrings.xml": f"<sst>{shared}</sst>",
    }


def ods_parts(sheets):
    def cell(text):
        return (
            "<table:table-cell><office:annotation><text:p>comment</text:p></office:annotation>"
            f"<text:p>{escape(text).replace(' ', '<text:s/>')}</text:p></table:table-cell>"
        )

    padding = '<table:table-cell table:number-columns-repeated="16000"/>'
    tables = "".join(
        f'<table:table table:name="{name}">'
        + "".join(
            f"<table:table-row>{''.join(map(cell, row))}{padding}</table:table-row>" for row in rows
        )
        + '<table:table-row table:number-rows-repeated="1048000"/></table:table>'
        for name, rows in sheets.items()
    )
    return {
        "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
        "content.xml": f"<office:document-content>{tables}</office:document-content>",
    }


def table(utterances):
    return [["Gloss", "Text"], *(["free, translation", utterance] for utterance in utterances)]


def parquet(utterances):
    import pyarrow.parquet

    columns = {"id": range(len(utterances)), "text": utterances, "gloss": ["x"] * len(utterances)}
    pyarrow.parquet.write_table(pyarrow.table(columns), file := io.BytesIO(), row_group_size=5000)
    return file.getvalue()


def each(pattern, utterances, quote=str):
    return "".join(pattern.format(quote(u), n=n) for n, u in enumerate(utterances, 1))


def tiers_of(utterances):
    return {"gloss": ["free translation"] * len(utterances), "speech": utterances}


# Each gives a file that holds these utterances.
WRITERS = {
    "eaf": lambda u: eaf({f'TIER_ID="{name}"': texts for name, texts in tiers_of(u).items()}),
    "flextext": flextext,
    "bible": lambda u: (
        "<cesDoc>\n<cesHeader><h.title>Bible</h.title></cesHeader><text><body>\n"
        + each('<seg id="b.{n}" type="verse">\n\t{}\n</seg>\n', u, escape)
        + "</body></text></cesDoc>\n"
    ),
    "tei": lambda u: (
        '<?xml version="1.0"?>\n<!DOCTYPE TEI [<!ENTITY dot ".">]>\n<TEI xmlns="urn:tei">'
        "<teiHeader><title>Title</title></teiHeader><text><body>\n"
        + each("<p><hi>{}</hi>&dot;<note>A note</note></p>\n", u, escape)
        + "</body></text></TEI>\n"
    ),
    "xml": lambda u: (
        '<?xml version="1.0"?>\n<corpus><header><about>About</about></header>\n'
        + each("<item><sentence>{}</sentence><gloss>a gloss</gloss></item>\n", u, escape)
        + "</corpus>\n"
    ),
    "lift": lambda u: (
        '<lift version="0.13">\n'
        + each(
            '<entry><lexical-unit><form lang="sw"><text>{}</text></form></lexical-unit>'
            '<sense><gloss lang="en"><text>gloss</text></gloss></sense></entry>\n',
            u,
            escape,
        )
        + "</lift>\n"
    ),
    "html": lambda u: (
        "<!DOCTYPE html>\n<html><head><title>Title</title><style>p {}</style></head><body>\n"
        + each('<p title="a > b"><b>{}</b><!-- <p>no --><script>a<b</script>\n', u, escape)
    ),
    "textgrid": lambda u: textgrid(tiers_of(u)),
    "short textgrid": lambda u: textgrid(tiers_of(u), long=False),
    "toolbox": lambda u: (
        "\\_sh v3.0 400 Text\n\n"
        + each("\\ref story.{n}\n\\tx {}\n\\ge a gloss\n\\ft Free\ntranslation\n\n", u)
    ),
    "srt": lambda u: each("{n}\n00:00:01,000 --> 00:00:02,000\n{{\\an8}}<i>{}</i>\n\n", u, escape),
    "vtt": lambda u: (
        "WEBVTT\nKind: captions\n\nNOTE no words\n\n"
        + each("cue\n00:01.000 --> 00:02.000 align:start\n<v Ann>{} [music]\n\n", u, escape)
    ),
    "jsonl": lambda u: each('{{"id": "n{n}", "text": {}, "meta": {{"a": "b"}}}}\n', u, json.dumps),
    "json": lambda u: json.dumps([{"gloss": "a b", "text": text} for text in u], indent=1),
    "cldf": lambda u: "ID,Primary_Text,Gloss\n" + each("a{n},{},a\\tgloss\n", u),
    "cldf forms": lambda u: "ID,Parameter_ID,Value,Form\n" + each("a{n},hand,value,{}\n", u),
    "unimorph": lambda u: each("lemma\t{}\tV;PST\n", u),
    "leipzig": lambda u: each("{n}\t{}\t7\n", u),
    "xlsx": lambda u: zipped(xlsx_parts({"Words": table(u)})),
    "ods": lambda u: zipped(ods_parts({"Words": table(u)})),
    "parquet": parquet,
}
BINARY = ("xlsx", "ods", "parquet")
