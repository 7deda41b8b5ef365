"""HTML, and any other text with tags in it that need not be well formed.

The standard library's parser takes quadratic time over unclosed tags, and raises AssertionError
at some declarations.
"""

from __future__ import annotations

import re
from collections.abc import Iterator

from learner.corpus.batch import Batch
from learner.corpus.formats.base import Parser, Source
from learner.corpus.formats.markup.prose import HTML, Prose
from learner.corpus.formats.subtitles import unescaped
from learner.corpus.xml_events import MAX_DEPTH, MAX_RECORD_LENGTH, Refusal
from learner.errors import InputError

_OPENING = re.compile(r"<(?:!--|[!?]|/?[A-Za-z][^\s/>]*+)")
_REST_OF_TAG = re.compile(r"""(?:[^>=]++|=\s*+(?:"[^"]*+"|'[^']*+'|(?!["'])))*+>""")
_ENDS = {
    "<!--": re.compile("-->"),
    "<!": re.compile(">"),
    "<?": re.compile(">"),
    **{f"<{name}": re.compile(f"</{name}[^<>]*+>", re.IGNORECASE) for name in ("script", "style")},
}
_EMPTY = frozenset("area base br col embed hr img input link meta source track wbr".split())  # noqa: SIM905
# Their end tags may be left out, so each of these ends the one before.
_NOT_NESTED = frozenset(["p", "li", "dt", "dd", "td", "th", "tr", "option", "rt", "rp", "a"])
_IN_HEAD = frozenset(["title", "noscript", "template"])
_SIGNS_OF_HTML = frozenset(["html", "head", "body"])
_USUAL = re.compile(r"h[1-6]|div|[uod]l|t(?:able|head|body)|blockquote|article|section|main|s|doc")


class HtmlParser(Parser):
    def __init__(self, source: Source, lines_before: int = 0) -> None:
        super().__init__(source, lines_before)
        self._prose = Prose(source, HTML)
        self._open: list[str] = []
        self._unfinished = ""
        self._is_sure = source.options.format != "auto" or bool(source.options.tier)
        self._unknown_tag = ""
        # What ends the comment, script or style that is being passed over.
        self._awaited: re.Pattern[str] | None = None

    def feed(self, block: str) -> Iterator[Batch]:
        text, self._unfinished = self._unfinished + block, ""
        try:
            self._read(text)
        except Refusal as refusal:
            yield from self._prose.take()
            raise InputError(f"{self.source.name} {refusal}") from None
        yield from self._prose.take()

    def close(self) -> Iterator[Batch]:
        yield from self._prose.close()
        if self._unfinished or self._awaited:
            raise InputError(f"{self.source.name} ends inside a tag, a comment or a script")
        if self._unknown_tag and not self._is_sure:
            self.source.tell_guess(
                f"tags such as <{self._unknown_tag[:40]}> are not known, so the text inside all of "
                "them is taken",
                self._prose.first_line,
                "--tier names the tags to take",
            )

    def _read(self, text: str) -> None:
        done = 0
        while True:
            if self._awaited:
                if not (end := self._awaited.search(text, done)):
                    return
                done, self._awaited = end.end(), None
            opening = _OPENING.search(text, done)
            self._prose.text(unescaped(text[done : opening.start() if opening else len(text)]))
            if opening is None:
                return
            kind, done = opening[0].lower(), opening.end()
            if kind[1] not in "!?":
                rest = _REST_OF_TAG.match(text, done)
                if (rest.end() if rest else len(text)) - opening.start() > MAX_RECORD_LENGTH:
                    raise Refusal(f"has a tag of over {MAX_RECORD_LENGTH:,} characters")
                if rest is None:
                    self._unfinished = text[opening.start() :]
                    return
                done, is_empty = rest.end(), rest[0].endswith("/>")
                if kind not in _ENDS:
                    self._tag(kind[1:], is_empty=is_empty)
                if is_empty:
                    continue
            self._awaited = _ENDS.get(kind)

    def _tag(self, name: str, *, is_empty: bool) -> None:
        if name.startswith("/"):
            if name[1:] in self._open:
                self._close_up_to(name[1:])
            elif name == "/p":
                self._tag("hr", is_empty=True)
            return
        is_empty = is_empty or name in _EMPTY
        if not (self._is_sure or self._unknown_tag):
            self._is_sure = name in _SIGNS_OF_HTML
            known = (_EMPTY, _NOT_NESTED, _IN_HEAD, HTML.left_out, HTML.styles, HTML.spacers)
            if not (_USUAL.fullmatch(name) or any(name in names for names in known)):
                self._unknown_tag = name
        if name in _NOT_NESTED and self._open[-1:] == [name]:
            self._close_up_to(name)
        if "head" in self._open[-1:] and not is_empty and name not in _IN_HEAD:
            self._close_up_to("head")
        self._prose.start(name, {})
        # As in a browser, elements that are never closed stop nesting at some depth.
        if is_empty or len(self._open) >= MAX_DEPTH:
            self._prose.end(name)
        else:
            self._open.append(name)

    def _close_up_to(self, name: str) -> None:
        while True:
            self._prose.end(last := self._open.pop())
            if last == name:
                return
