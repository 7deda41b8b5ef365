"""The routes of `--allow-teaching`: which words to ask about, the lessons so far, and new ones."""

from __future__ import annotations

import asyncio
import json
from collections.abc import Awaitable, Callable
from heapq import nlargest

from aiohttp import web

from learner.arrays import State
from learner.corpus.words import normalise
from learner.daemon.web.hosts import refuse_other_sites
from learner.daemon.web.page.routes import ask_worker
from learner.daemon.web.page.views import cut, doubts_view, editable
from learner.daemon.web.view import View
from learner.errors import InputError, LearnerError
from learner.grammar.hypothesis import Cuts, cut_word, cuts_of
from learner.morphology.lessons import doubt_about, lesson_of_morphs, read_lesson
from learner.store.annotations import Lesson, Parses

# Gives the old role codes of each word that is cut anew, once the lessons are on the disk.
Teach = Callable[[Lesson], Awaitable[dict[str, bytes]]]

MAX_BODY_BYTES = 1 << 16
_MAX_WORDS_SHOWN = 200
_FORM = (
    'send {"word": "walked", "morphs": ["walk", "ed"]}, or '
    '{"word": "babies", "parse": "baby-s", "gloss": "baby-PL"}, or a list of such'
)


def add_teaching(app: web.Application, daemon: View, teach: Teach | None) -> None:
    if teach is None:
        app.router.add_post("/api/teach", _refuse)
        return
    api = _Api(daemon, teach)
    app.router.add_get("/api/ask", api.ask)
    app.router.add_get("/api/lessons", api.lessons)
    app.router.add_post("/api/teach", api.teach)


async def _refuse(request: web.Request) -> web.Response:
    raise web.HTTPForbidden(text="this daemon is read-only; start it with --allow-teaching\n")


class _Api:
    def __init__(self, daemon: View, teach: Teach) -> None:
        self._daemon = daemon
        self._learner = daemon.learner
        self._teach = teach
        # However many pages are open, one copy of the grammar waits for the worker.
        self._turn = asyncio.Lock()

    async def ask(self, request: web.Request) -> web.Response:
        n = request.query.get("n", "10")
        if not (n.isascii() and n.isdigit() and len(n) < 9 and 1 <= int(n) <= _MAX_WORDS_SHOWN):
            raise web.HTTPBadRequest(text=f"n is a number from 1 to {_MAX_WORDS_SHOWN}\n")
        async with self._turn:
            view, settings = self._learner.model.to_state(context=False), self._learner.settings
            found = await ask_worker(self._daemon, doubts_view, view, settings, int(n))
        return web.json_response(found)

    async def lessons(self, request: web.Request) -> web.Response:
        lessons = self._learner.model.annotations.words
        latest = list(lessons)[::-1][:_MAX_WORDS_SHOWN]
        return web.json_response({"total": len(lessons), "words": self._rows(latest)})

    async def teach(self, request: web.Request) -> web.Response:
        refuse_other_sites(request)
        try:
            lessons = self._lessons_in(await request.read())
        except InputError as error:
            raise web.HTTPBadRequest(text=f"{error}\n") from None
        try:
            before = await self._teach(Lesson(lessons))
        except LearnerError as error:
            raise web.HTTPServiceUnavailable(text=f"{error}\n") from None
        warnings = list(filter(None, (doubt_about(w, own or ()) for w, own in lessons.items())))
        try:
            rows = self._rows(list(lessons))
        except LearnerError as error:
            # A plugin has failed on a forgotten word, but the lesson stands.
            rows, warnings = [], [*warnings, str(error)]
        store = self._learner.model.store
        others = [word for word in before if word not in lessons and word in store.index]
        changed = []
        for word in nlargest(_MAX_WORDS_SHOWN, others, key=store.frequency):
            role_codes, old = (
                store.role_codes[store.index[word]],
                cut_word(word, cuts_of(before[word])),
            )
            changed.append(
                self._row(word, cuts_of(role_codes)) | cut(word, role_codes) | {"before": old}
            )
        return web.json_response(
            {
                "words": rows,
                "warnings": warnings,
                "changed": changed,
                "changed_count": len(others),
                "carries_over": self._learner.lessons_carry_over,
                "kept": self._daemon.writer is not None,
            }
        )

    def _rows(self, words: list[str]) -> list[State]:
        found = zip(
            words, self._learner.boundaries(words), self._learner.parses(words), strict=True
        )
        return [
            self._row(word, cuts) | {"parse": str(parse), "gloss": parse.gloss}
            for word, cuts, parse in found
        ]

    def _row(self, word: str, cuts: Cuts) -> State:
        return editable(word, cuts, self._learner.settings) | {
            "taught": word in self._learner.model.annotations.words
        }

    def _lessons_in(self, body: bytes) -> dict[str, Parses | None]:
        try:
            sent = json.loads(body)
            # A lone surrogate is valid JSON, and no text.
            json.dumps(sent, ensure_ascii=False).encode()
        except (ValueError, RecursionError):
            raise InputError(f"the body is not JSON in UTF-8; {_FORM}") from None
        return dict(map(self._lesson, sent if isinstance(sent, list) and sent else [sent]))

    def _lesson(self, sent: object) -> tuple[str, Parses | None]:
        spelling = self._learner.settings.spelling
        match sent:
            case {"word": str(word), "morphs": None}:
                word = (
                    word
                    if word in self._learner.model.annotations.words
                    else normalise(word, spelling)
                )
                if word not in self._learner.model.annotations.words:
                    raise InputError(f"{word[:100]!r} was not taught, so it cannot be forgotten")
                return word, None
            case {"word": str(word), "morphs": str(typed)}:
                return lesson_of_morphs(word, typed, spelling)
            case {"word": str(word), "morphs": list(parts)} if {*map(type, parts)} == {str}:
                return lesson_of_morphs(word, parts, spelling)
            case {"word": str(word), "parse": str(typed), **rest}:
                if isinstance(gloss := rest.get("gloss"), str | None):
                    return read_lesson(word, typed, gloss, spelling)
        raise InputError(_FORM)
