"""The routes of `--allow-teaching`: which words to ask about, the lessons so far, and new ones."""

from __future__ import annotations

import asyncio
from collections.abc import Awaitable, Callable
from heapq import nlargest

from aiohttp import web

from learner.arrays import State
from learner.corpus.notation import one_word
from learner.daemon.web.hosts import refuse_other_sites
from learner.daemon.web.page.routes import ask_worker
from learner.daemon.web.page.views import doubts_view, lesson_revision, rows_of
from learner.daemon.web.queries import json_in, number_in
from learner.daemon.web.view import View
from learner.errors import InputError, LearnerError
from learner.grammar.hypothesis import cut_word, cuts_of
from learner.morphology.lessons import doubt_about, lesson_lines, lesson_of_morphs, read_lesson
from learner.morphology.surface import gives_boundaries_alone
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
        # Held from the check of a revision until the lesson is stored.
        self._writing = asyncio.Lock()

    async def ask(self, request: web.Request) -> web.Response:
        n = number_in(request, "n", 10, _MAX_WORDS_SHOWN)
        async with self._turn:
            view, settings = self._learner.model.to_state(context=False), self._learner.settings
            found = await ask_worker(self._daemon, doubts_view, view, settings, n)
        return web.json_response(found)

    async def lessons(self, request: web.Request) -> web.Response:
        lessons = self._learner.model.annotations.words
        start = number_in(request, "start", 0, least=0)
        stop = start + number_in(request, "n", _MAX_WORDS_SHOWN, _MAX_WORDS_SHOWN)
        rows = rows_of(self._learner, list(lessons)[::-1][start:stop])
        return web.json_response({"total": len(lessons), "words": rows})

    async def teach(self, request: web.Request) -> web.Response:
        refuse_other_sites(request)
        body = await request.read()
        async with self._writing:
            try:
                lessons = dict(map(self._checked, json_in(body, _FORM)))
            except InputError as error:
                raise web.HTTPBadRequest(text=f"{error}\n") from None
            old = {word: self._learner.model.annotations.words.get(word) for word in lessons}
            try:
                before = await self._teach(Lesson(lessons))
            except LearnerError as error:
                raise web.HTTPServiceUnavailable(text=f"{error}\n") from None
        warnings = list(filter(None, (doubt_about(w, own or ()) for w, own in lessons.items())))
        try:
            rows = rows_of(self._learner, list(lessons))
        except LearnerError as error:
            # A plugin has failed on a forgotten word, but the lesson stands.
            rows, warnings = [], [*warnings, str(error)]
        store = self._learner.model.store
        others = [word for word in before if word not in lessons and word in store.index]
        shown = len(others) if request.query.get("changed") == "all" else _MAX_WORDS_SHOWN
        changed = rows_of(self._learner, nlargest(shown, others, key=store.frequency))
        for row in changed:
            row["before"] = cut_word(row["word"], cuts_of(before[row["word"]]))
        is_news = any(lesson_revision(old[row["word"]]) != row["revision"] for row in rows)
        undo = [_as_sent(r["word"], old[r["word"]]) | {"revision": r["revision"]} for r in rows]
        return web.json_response(
            {
                "words": rows,
                "warnings": warnings,
                "changed": changed,
                "changed_count": len(others),
                "carries_over": self._learner.lessons_carry_over,
                "kept": self._daemon.writer is not None,
                "undo": undo if is_news else None,
            }
        )

    def _checked(self, sent: object) -> tuple[str, Parses | None]:
        """A write that names the revision it saw never replaces a lesson that it did not see."""
        word, parses = self._lesson(sent)
        taught = self._learner.model.annotations.words.get(word)
        seen = sent.get("revision") if isinstance(sent, dict) else None
        if seen is None and not (parses or taught):
            raise InputError(f"{word[:100]!r} was not taught, so it cannot be forgotten")
        # The same write may come twice, if its answer was lost.
        if seen is not None and lesson_revision(taught) not in (seen, lesson_revision(parses)):
            raise web.HTTPConflict(
                text=f"{word} was changed in another tab or program after you saw it, "
                "so it was left as it is there\n"
            )
        return word, parses

    def _lesson(self, sent: object) -> tuple[str, Parses | None]:
        spelling = self._learner.settings.spelling
        match sent:
            case {"word": str(word), "morphs": None}:
                is_taught = word in self._learner.model.annotations.words
                return word if is_taught else one_word(word, spelling), None
            case {"word": str(word), "morphs": str(typed)}:
                return lesson_of_morphs(word, typed, spelling)
            case {"word": str(word), "morphs": list(parts)} if {*map(type, parts)} == {str}:
                return lesson_of_morphs(word, parts, spelling)
            case {"word": str(word), "parse": str(typed), **rest}:
                if isinstance(gloss := rest.get("gloss"), str | None):
                    return read_lesson(word, typed, gloss, spelling)
        raise InputError(_FORM)


def _as_sent(word: str, parses: Parses | None) -> State:
    """What to post to have this lesson again."""
    if not parses or (len(parses) == 1 and gives_boundaries_alone(word, parses[0])):
        return {"word": word, "morphs": parses and [m.form for m in parses[0].morphemes]}
    lines = [line.split("\t")[1] for line in lesson_lines(word, parses)]
    glosses = [p.gloss or "-".join("?" * len(p.morphemes)) for p in parses]
    has_gloss = any(parse.gloss for parse in parses)
    return {"word": word, "parse": ", ".join(lines), "gloss": ",".join(glosses) * has_gloss or None}
