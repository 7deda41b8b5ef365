"""One made-up Swahili text in each format and layout: a glossed sentence, then a bare one."""

import io
from dataclasses import replace
from itertools import count

from learner.interlinear.document import Document
from learner.interlinear.options import InterlinearOptions
from learner.morphology.leipzig import read_parse

LEXICON = {
    "watoto": ("wa-toto", "PL-child"),
    "walisoma": ("wa-li-soma", "3PL-PST-read"),
    "wanacheza": ("wa-na-cheza", "3PL-PRS-play"),
    "vitabu": ("vi-tabu", "PL-book"),
}
TEXTS = ["watoto walisoma", "watoto wanacheza"]
TRANSLATIONS = ["the children read", "the children are playing"]
MORPHS = [[("wa-", "PL-"), ("toto", "child")], [("wa-", "3PL-"), ("li-", "PST-"), ("soma", "read")]]


def document(data, **options):
    data = data if isinstance(data, bytes) else data.encode()
    return Document(data, "sample", InterlinearOptions(**options))


def guessed(sentences, lexicon=LEXICON, *, approved=False):
    """Stands in for the learner: a word that has no glosses gets those of the lexicon."""

    def token(own):
        word = own.word.strip(".,").lower()
        if word not in lexicon or (own.approved and own.parse.gloss and not approved):
            return own
        return replace(own, parse=read_parse(own.word, *lexicon[word]), approved=approved)

    return [replace(own, tokens=tuple(map(token, own.tokens))) for own in sentences]


def filled(data, to=None, lexicon=LEXICON, **options):
    own = document(data, **options)
    return own.written(guessed(own.sentences, lexicon), to=to)


def analyses(data, **options):
    return [
        [(t.word, str(t.parse), t.parse.gloss, t.approved) for t in sentence.tokens if t.parse]
        for sentence in document(data, **options).sentences
    ]


class Eaf:
    """Builds an ELAN file. A tier's type is named for its constraint."""

    def __init__(self):
        self.tiers, self.slots, self.ids = {}, [], count(1)

    def tier(self, name, parent=None, constraint="Symbolic_Association"):
        link = f' PARENT_REF="{parent}"' if parent else ""
        kind = constraint if parent else "top"
        self.tiers[name] = [f'<TIER TIER_ID="{name}" LINGUISTIC_TYPE_REF="{kind}"{link}>']

    def add(self, tier, text, parent=None, previous=None, times=None):
        own = f"a{next(self.ids)}"
        tag, link = "REF_ANNOTATION", f'ANNOTATION_REF="{parent}"'
        link += f' PREVIOUS_ANNOTATION="{previous}"' if previous else ""
        if times:
            self.slots += times
            tag = "ALIGNABLE_ANNOTATION"
            link = f'TIME_SLOT_REF1="ts{len(self.slots) - 1}" TIME_SLOT_REF2="ts{len(self.slots)}"'
        self.tiers[tier].append(
            f'<ANNOTATION><{tag} ANNOTATION_ID="{own}" {link}>'
            f"<ANNOTATION_VALUE>{text}</ANNOTATION_VALUE></{tag}></ANNOTATION>"
        )
        return own

    def parts(self, tier, texts, parent):
        ids = [None]
        for text in texts:
            ids.append(self.add(tier, text, parent, ids[-1]))
        return ids[1:]

    def __str__(self):
        constraints = ("Symbolic_Association", "Symbolic_Subdivision", "Included_In")
        return "\n".join(
            [
                '<?xml version="1.0" encoding="UTF-8"?>',
                '<ANNOTATION_DOCUMENT xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" '
                'AUTHOR="" DATE="2020-01-01T00:00:00+00:00" FORMAT="3.0" VERSION="3.0" '
                'xsi:noNamespaceSchemaLocation="http://www.mpi.nl/tools/elan/EAFv3.0.xsd">',
                '<HEADER><MEDIA_DESCRIPTOR MEDIA_URL="s.wav" MIME_TYPE="audio/x-wav"/></HEADER>',
                "<TIME_ORDER>",
                *(
                    f'<TIME_SLOT TIME_SLOT_ID="ts{number}" TIME_VALUE="{time}"/>'
                    for number, time in enumerate(self.slots, 1)
                ),
                "</TIME_ORDER>",
                *(line for tier in self.tiers.values() for line in (*tier, "</TIER>")),
                '<LINGUISTIC_TYPE LINGUISTIC_TYPE_ID="top" TIME_ALIGNABLE="true"/>',
                *(
                    f'<LINGUISTIC_TYPE LINGUISTIC_TYPE_ID="{own}" CONSTRAINTS="{own}"/>'
                    for own in constraints
                ),
                *(f'<CONSTRAINT DESCRIPTION="" STEREOTYPE="{own}"/>' for own in constraints),
                "</ANNOTATION_DOCUMENT>\n",
            ]
        )


def _eaf(layout, names="tx ft mot mb ge", speaker="@A"):
    tx, ft, wd, mb, ge = (name + speaker for name in names.split())
    eaf, parts = Eaf(), "Included_In" if layout == "timed" else "Symbolic_Subdivision"
    eaf.tier(tx)
    eaf.tier(ft, None if layout == "apart" else tx)
    if layout in ("tree", "timed", "whole words"):
        eaf.tier(wd, tx, parts)
        eaf.tier(mb, wd, "Symbolic_Association" if layout == "whole words" else parts)
    else:
        eaf.tier(mb, None if layout == "apart" else tx, *[parts] * (layout == "flat"))
    eaf.tier(ge, None if layout == "apart" else mb)
    for number, (text, translation) in enumerate(zip(TEXTS, TRANSLATIONS, strict=True)):
        times = [1000 * number, 1000 * number + 900]
        beside = {"times": times} if layout == "apart" else {}
        top = eaf.add(tx, text, times=times)
        eaf.add(ft, translation, top, **beside)
        if number:
            continue
        if layout in ("lines", "apart"):
            line = eaf.add(mb, "wa-toto wa-li-soma", top, **beside)
            eaf.add(ge, "PL-child 3PL-PST-read", line, **beside)
        elif layout == "flat":
            _morphs(eaf, mb, ge, MORPHS[0] + MORPHS[1], top)
        elif layout == "timed":
            for start, word, morphs in zip((0, 400), text.split(), MORPHS, strict=True):
                eaf.add(wd, word, times=[start, start + 400])
                for place, (form, gloss) in enumerate(morphs):
                    span = [start + 100 * place, start + 100 * place + 100]
                    eaf.add(ge, gloss, eaf.add(mb, form, times=span))
        else:
            words = eaf.parts(wd, text.split(), top)
            for own, word, morphs in zip(words, text.split(), MORPHS, strict=True):
                _morphs(eaf, mb, ge, morphs if layout == "tree" else [LEXICON[word]], own)
    return str(eaf)


def _morphs(eaf, mb, ge, morphs, parent):
    for own, (_, gloss) in zip(eaf.parts(mb, [m[0] for m in morphs], parent), morphs, strict=True):
        eaf.add(ge, gloss, own)


def _flextext():
    def item(kind, text, language="swh"):
        return f'<item type="{kind}" lang="{language}">{text}</item>'

    def word(text, morphs=()):
        own = "".join(
            f'<morph type="{"prefix" if "-" in form else "root"}">{item("txt", form)}'
            f"{item('cf', form)}{item('gls', gloss.strip('-'), 'en')}</morph>"
            for form, gloss in morphs
        )
        return f"<word>{item('txt', text)}{f'<morphemes>{own}</morphemes>' * bool(own)}</word>\n"

    bodies = "".join(map(word, TEXTS[0].split(), MORPHS)), "".join(map(word, TEXTS[1].split()))
    phrases = "".join(
        f"<phrase><words>\n{body}<word>{item('punct', '.')}</word></words>"
        f"{item('gls', translation, 'en')}{item('note', 'keep me', 'en')}</phrase>\n"
        for body, translation in zip(bodies, TRANSLATIONS, strict=True)
    )
    return (
        f'<document version="2"><interlinear-text>{item("title", "Shule")}<paragraphs><paragraph>'
        f"<phrases>\n{phrases}</phrases></paragraph></paragraphs></interlinear-text></document>\n"
    )


def _xlsx():
    import openpyxl

    book, data = openpyxl.Workbook(), io.BytesIO()
    book.active.append(["Recorded in Moshi"])
    sheet = book.create_sheet("Texts")
    for line in SAMPLES["spreadsheet"].splitlines():
        sheet.append([cell or None for cell in line.split(";")])
    book.save(data)
    return data.getvalue()


SAMPLES = {
    "toolbox in columns": "\\ref 1\r\n\\tx watoto    walisoma\r\n\\mb wa- toto  wa-  li-  soma\r\n"
    "\\ge PL- child 3PL- PST- read\r\n\\ft the children read\r\n\r\n"
    "\\ref 2\r\n\\tx watoto wanacheza\r\n\\ft the children are playing\r\n",
    "toolbox by words": "\\t watoto walisoma\n\\m wa-toto wa-li-soma\n\\g PL-child 3PL-PST-read\n"
    "\\l the children read\n\n\\t watoto wanacheza\n\\l the children are playing",
    "toolbox with odd markers": "\\aa watoto walisoma\n\\bb wa-toto wa-li-soma\n"
    "\\cc PL-child 3PL-PST-read\n\\dd the children read\n\n"
    "\\aa watoto wanacheza\n\\dd the children are playing\n",
    "flextext": _flextext(),
    **{
        f"eaf, {layout}": _eaf(layout)
        for layout in ("tree", "timed", "whole words", "flat", "lines", "apart")
    },
    "eaf with odd names": _eaf("tree", "Juma Kiingereza Maneno Mofimu Maana", ""),
    "eaf from FieldWorks": _eaf(
        "tree", "A_phrase-txt-sw A_phrase-gls-en A_word-txt-sw A_morph-txt-sw A_morph-gls-en", ""
    ),
    "cldf": "ID,Primary_Text,Analyzed_Word,Gloss,Translated_Text,Comment\r\n"
    '1,"watoto walisoma",wa-toto\\twa-li-soma,PL-child\\t3PL-PST-read,the children read,\r\n'
    '2,watoto wanacheza,,,the children are playing,"slow, then fast"\r\n',
    "spreadsheet": "Shule;;;\nSentence;Morphemes;Gloss;English\n"
    "watoto walisoma;wa-toto wa-li-soma;PL-child 3PL-PST-read;the children read\n"
    "watoto wanacheza;;;the children are playing\n",
    "conllu": "# text_en = the children read\n"
    "1\twatoto\t_\tNOUN\t_\t_\t2\tnsubj\t_\tGloss=children|MGloss=PL-child|MSeg=wa-toto\n"
    "2\twalisoma\t_\tVERB\t_\t_\t0\troot\t_\tMGloss=3PL-PST-read|MSeg=wa-li-soma\n\n"
    "# text_en = the children are playing\n1\twatoto\t_\tNOUN\t_\t_\t2\tnsubj\t_\tGloss=PL-kid\n"
    "2\twanacheza\t_\tVERB\t_\t_\t0\troot\t_\tSpaceAfter=No\n\n",
    "pangloss": '<TEXT xml:lang="swh">\n<S id="s1"><FORM>watoto walisoma</FORM>'
    "<TRANSL>the children read</TRANSL>"
    + "".join(
        "<W>{}</W>".format(
            "".join(
                f"<M><FORM>{form.strip('-')}</FORM><TRANSL>{gloss.strip('-')}</TRANSL></M>"
                for form, gloss in morphs
            )
        )
        for morphs in MORPHS
    )
    + '</S>\n<S id="s2"><AUDIO start="1" end="2"/><FORM>watoto wanacheza</FORM>'
    "<TRANSL>the children are playing</TRANSL></S>\n</TEXT>\n",
    "xigt": """<xigt-corpus><igt id="i1">
<tier id="p" type="phrases"><item id="p1">watoto walisoma</item></tier>
<tier id="w" type="words" segmentation="p">
<item id="w1" segmentation="p1[0:6]"/><item id="w2" segmentation="p1[7:15]"/></tier>
<tier id="m" type="morphemes" segmentation="w"><item id="m1" segmentation="w1[0:2]"/>
<item id="m2" segmentation="w1[2:6]"/><item id="m3" segmentation="w2[0:2]"/>
<item id="m4" segmentation="w2[2:4]"/><item id="m5" segmentation="w2[4:8]"/></tier>
<tier id="g" type="glosses" alignment="m"><item id="g1" alignment="m1">PL</item>
<item id="g2" alignment="m2">child</item><item id="g3" alignment="m3">3PL</item>
<item id="g4" alignment="m4">PST</item><item id="g5" alignment="m5">read</item></tier>
<tier id="t" type="translations"><item id="t1">the children read</item></tier></igt>
<igt id="i2"><tier id="p" type="phrases"><item id="p1">watoto wanacheza</item></tier>
<tier id="t" type="translations"><item id="t1">the children are playing</item></tier></igt>
</xigt-corpus>
""",
}
SAMPLES["xlsx"] = _xlsx()
SAMPLES = {name: own if isinstance(own, bytes) else own.encode() for name, own in SAMPLES.items()}
