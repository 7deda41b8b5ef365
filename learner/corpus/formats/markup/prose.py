"""Running text with markup in it: TEI, HTML and the other vocabularies of the table below."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass

from learner.corpus.batch import Batch
from learner.corpus.formats import scripture
from learner.corpus.formats.base import Source, excerpt, listed, one_line
from learner.corpus.formats.tiers import MAX_TIERS
from learner.corpus.xml_events import Record
from learner.errors import InputError

_TRANSLATIONS = ("translation", "transl", "trans", "gloss", "gls", "ft")


@dataclass(frozen=True, slots=True)
class Vocabulary:
    """What elements do. Any that is not named here ends an utterance."""

    # Not the language's own text.
    left_out: frozenset[str]
    # May stand inside a word.
    styles: frozenset[str]
    # Stand inside an utterance, and part words.
    spacers: frozenset[str]
    # The element that holds the text, for the line that names the choice.
    body: str = ""
    # Where an attribute says what an element is, the name by which to leave it out or ask for it.
    aside: Callable[[str, dict[str, str]], str | None] = lambda name, attributes: None


def _names(text: str) -> frozenset[str]:
    return frozenset(text.split())


TEI = Vocabulary(
    _names("""
        teiHeader cesHeader facsimile standOff note gloss fw figDesc desc speaker bibl biblStruct
        listBibl foreign del rdg spanGrp interpGrp linkGrp fs timeline idno def etym gramGrp
        formula binaryObject castList
    """),
    _names("""
        hi emph c g m add supplied unclear damage choice sic corr abbr expan ex am orig reg subst
        app lem pb cb milestone anchor ptr ref name persName placeName orgName rs num date term
        title mentioned soCalled distinct q said surplus
    """),
    _names("w tok pc lb phr cl pause vocal kinesic incident gap space forename surname"),
    "text",
)
HTML = Vocabulary(
    _names("head nav noscript template svg math rt rp code select iframe"),
    _names("""
        a abbr b bdi bdo big cite data dfn em font i ins kbd mark nobr q rb ruby s small span
        strike strong sub time tt u var wbr
    """),
    _names("br img sup input label"),
)


def _usx_aside(name: str, attributes: dict[str, str]) -> str | None:
    style = attributes.get("style", "p")
    if name == "para":
        return None if style in scripture.TEXT_MARKERS else style
    return style if name == "char" and style in scripture.ASIDES else None


USX = Vocabulary(
    _names("book note figure sidebar"),
    _names("char ms ref"),
    _names("optbreak"),
    "para",
    _usx_aside,
)


def _usfx_aside(name: str, attributes: dict[str, str]) -> str | None:
    return _usx_aside("para", {"style": attributes.get("sfm", "p")}) if name == "p" else None


USFX = Vocabulary(
    _names("languageCode rem id ide h toc s cl cp ca va vp f fe ef x ex fig rq generated"),
    _names("w wj nd add qt tl bk pn it bd bdit em sc sls k ord qs ref"),
    _names("optionalLineBreak"),
    "p",
    _usfx_aside,
)
OSIS = Vocabulary(
    _names("header note title figure reference rdg speaker"),
    _names("hi q seg name divineName transChange foreign inscription milestone"),
    _names("w lb"),
    "verse",
)
TRANSCRIBER = Vocabulary(_names("Speakers Topics"), _names(""), _names("Event Comment Background"))


def is_translation(attributes: dict[str, str]) -> bool:
    return attributes.get("type", "").lower() in _TRANSLATIONS


class Prose:
    """With `--tier`, only the text inside elements of that name is taken."""

    def __init__(self, source: Source, vocabulary: Vocabulary) -> None:
        self._source = source
        self._vocabulary = vocabulary
        wanted = source.options.tier or source.options.column
        self._wanted = {
            n.strip(" <>").rpartition(":")[2].lower() for n in (wanted or "").split(",")
        }
        self._wanted.discard("")
        self._seen: dict[str, None] = {}
        self._passed_over: dict[str, None] = {}
        # For each open element: its name, whether its text is taken, and whether it is in a word.
        self._open = [("", not self._wanted, False)]
        self._line = Record()
        self._joins_next = False
        self._lines: list[str] = []
        self.first_line = ""

    def start(self, name: str, attributes: dict[str, str]) -> None:
        parent, is_taken, in_word = self._open[-1]
        aside = self._vocabulary.aside(name, attributes)
        name = aside or name
        if len(self._seen) < MAX_TIERS:
            self._seen[name] = None
        if name.lower() in self._wanted:
            is_taken = True
            if not self._open[-1][1]:
                self._end_line()
        elif (
            aside
            or name in self._vocabulary.left_out
            or is_translation(attributes)
            # Of two spellings, the editor's.
            or (parent == "choice" and name in ("sic", "abbr", "orig"))
        ):
            if is_taken and len(self._passed_over) < MAX_TIERS:
                self._passed_over[name] = None
            is_taken = False
        elif attributes.get("break") == "no":
            self._line.drop_ending("-")
            self._joins_next = True
            name = "pb"
        if is_taken and not in_word:
            self._part(name)
        self._open.append((name, is_taken, in_word or name == "w"))

    def end(self, name: str) -> None:
        name, was_taken, _ = self._open.pop()
        _, is_taken, in_word = self._open[-1]
        if was_taken and not is_taken:
            self._end_line()
        elif was_taken and not in_word:
            self._part(name)
        elif is_taken and name in ("note", "foreign", "gloss", "code"):
            self._line.add(" ")

    def text(self, text: str) -> None:
        name, is_taken, in_word = self._open[-1]
        if not is_taken or name in ("choice", "subst", "app"):
            return
        if self._joins_next:
            text = text.lstrip()
            self._joins_next = not text
        # Inside a word, white space only lays out its morphs.
        self._line.add("".join(text.split()) if in_word else text)

    def take(self) -> Iterator[Batch]:
        lines, self._lines = self._lines, []
        self.first_line = self.first_line or next(iter(lines), "")
        yield self._source.split_fields(lines)

    def close(self) -> Iterator[Batch]:
        self._end_line()
        yield from self.take()
        if self._wanted and self._wanted.isdisjoint(map(str.lower, self._seen)):
            raise InputError(
                f"{self._source.name} has no element {excerpt(','.join(sorted(self._wanted)))}; "
                f"its elements are {listed(list(self._seen))}"
            )
        if self._passed_over and self._vocabulary.body and not self._wanted:
            body, others = [self._vocabulary.body], list(self._passed_over)
            self._source.tell_choice("element", body, "--tier", others)

    def _part(self, name: str) -> None:
        if name in self._vocabulary.spacers:
            self._line.add("\n" if name in ("lb", "br") else " ")
        elif name not in self._vocabulary.styles:
            self._end_line()

    def _end_line(self) -> None:
        if line := "\n".join(filter(None, map(str.strip, self._line.take().split("\n")))):
            self._lines.append(one_line(line, self._source.options.letters))
