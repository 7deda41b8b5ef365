"""The page's files and its JSON. Whatever grows with the lexicon is asked of a worker."""

from __future__ import annotations

import asyncio
import re
from collections.abc import AsyncIterator, Callable
from dataclasses import asdict
from pathlib import Path
from time import monotonic

from aiohttp import web
from aiohttp.typedefs import Handler

from learner.arrays import State
from learner.corpus.formats.chat_header import format_age
from learner.corpus.words import MAX_WORD_LENGTH, split_words, stored_form
from learner.daemon.web.page.concordance import Concordance
from learner.daemon.web.page.history import Recorder
from learner.daemon.web.page.views import cut, paradigm_view, rows_of, signatures_view, word_view
from learner.daemon.web.queries import number_in
from learner.daemon.web.revisions import digest
from learner.daemon.web.view import View
from learner.daemon.web.workbench.texts import summary
from learner.errors import LearnerError
from learner.evaluation.curve import Point
from learner.grammar.merges import Merges

_STATIC = Path(__file__).with_name("static")
_TYPES = {".html": "text/html", ".css": "text/css", ".js": "text/javascript"}
_HEADERS = {
    "Content-Security-Policy": "default-src 'self'; img-src data:; frame-ancestors 'none'",
    "X-Content-Type-Options": "nosniff",
    "Cache-Control": "no-cache",
}
_NEWEST_SHOWN = 30
_MOST_WORDS = 200
_BY_AGE = ("months", "words", "affixes", "precision", "recall", "f1")
# What stands between the morphs of a word as it is printed.
_JOINT = re.compile("[-‐‑·=~<>]")
# However often it is asked for, the table of signatures takes at most this share of the time.
_MAX_DUTY = 0.2


def add_page(app: web.Application, daemon: View, *, allows_teaching: bool) -> None:
    api = _Api(daemon, allows_teaching)
    for path in _STATIC.rglob("*.*"):
        if path.suffix in _TYPES:
            name = path.relative_to(_STATIC).as_posix()
            app.router.add_get("/" if name == "index.html" else f"/static/{name}", _file(path))
    for handler in (
        api.status,
        api.history,
        api.signatures,
        api.word,
        api.words,
        api.paradigm,
        api.morphemes,
        api.morpheme,
    ):
        app.router.add_get(f"/api/{handler.__name__}", handler)
    app.cleanup_ctx.append(api.recording)
    app.on_response_prepare.append(_add_headers)


def _file(path: Path) -> Handler:
    # Read now, so that an upgrade under a running daemon cannot mix two versions.
    body = path.read_bytes()

    async def serve(request: web.Request) -> web.Response:
        return web.Response(body=body, content_type=_TYPES[path.suffix], charset="utf-8")

    return serve


async def _add_headers(request: web.Request, response: web.StreamResponse) -> None:
    response.headers.update(_HEADERS)


class _Api:
    def __init__(self, daemon: View, allows_teaching: bool) -> None:
        self._daemon = daemon
        self._allows_teaching = allows_teaching
        self._learner = daemon.learner
        self._recorder = Recorder(daemon)
        # However many pages are open, one copy of the grammar waits for the worker.
        self._turn = asyncio.Lock()
        self._concordance = Concordance()
        self._table: State = {}
        self._table_of: object = None
        self._next_table = 0.0

    async def recording(self, app: web.Application) -> AsyncIterator[None]:
        task = asyncio.create_task(self._recorder.keep_recording())
        yield
        task.cancel()

    async def status(self, request: web.Request) -> web.Response:
        daemon, store, history = self._daemon, self._learner.model.store, self._recorder.history
        await daemon.measures.refresh()
        newest = map(cut, store.words[-_NEWEST_SHOWN:], store.role_codes[-_NEWEST_SHOWN:])
        points = self._points()
        months = points[-1].months if points else None
        folder = daemon.writer.folder.resolve() if daemon.writer else None
        return web.json_response(
            {
                **asdict(history.latest),
                "profile": daemon.learner.settings.profile,
                "input_ended": daemon.input_ended(),
                "tasks": daemon.running_tasks(),
                "tokens_per_second": 0
                if daemon.input_ended()
                else round(history.tokens_per_second),
                "age": None if months is None else format_age(months),
                "allows_teaching": self._allows_teaching,
                "lessons": len(self._learner.model.annotations.words),
                "newest": list(newest)[::-1],
                "revision": str(daemon.revisions),
                "project": digest(str(folder)),
                "texts": list(map(summary, daemon.texts)),
            }
        )

    async def history(self, request: web.Request) -> web.Response:
        recorder = self._recorder
        # Transcripts of one age make one point.
        aged = {point.months: point for point in self._points() if point.months is not None}
        by_age = {key: [getattr(aged[age], key) for age in sorted(aged)] for key in _BY_AGE}
        columns = recorder.history.columns()
        return web.json_response({"started_at": recorder.started_at, **columns, "by_age": by_age})

    def _points(self) -> list[Point]:
        curve = self._daemon.curve
        return [*self._daemon.earlier_points, *(curve.points if curve else ())]

    async def signatures(self, request: web.Request) -> web.Response:
        sizes = number_in(request, "n", 100), number_in(request, "stems", 60)
        async with self._turn:
            if self._table_key(sizes) != self._table_of:
                await asyncio.sleep(self._next_table - monotonic())
                model, started, key = self._learner.model, monotonic(), self._table_key(sizes)
                store = model.store.to_state(context=False)
                self._table = await ask_worker(
                    self._daemon, signatures_view, store, model.merges.state, *sizes
                )
                self._table_of = key
                is_busy = not self._daemon.input_ended()
                self._next_table = started + is_busy * (monotonic() - started) / _MAX_DUTY
        return web.json_response(self._table)

    def _table_key(self, sizes: tuple[int, int]) -> object:
        model = self._learner.model
        return model.store.version, len(model.store), model.figures.get(Merges.task), sizes

    async def word(self, request: web.Request) -> web.Response:
        word, n = self._word_in(request.query.get("word", "")), number_in(request, "relatives", 40)
        async with self._turn:
            view, settings = self._learner.model.to_state(context=False), self._learner.settings
            found = await ask_worker(self._daemon, word_view, view, settings, word, n)
        return web.json_response(found)

    async def paradigm(self, request: web.Request) -> web.Response:
        word = self._word_in(request.query.get("word", ""))
        async with self._turn:
            view, settings = self._learner.model.to_state(context=False), self._learner.settings
            found = await ask_worker(self._daemon, paradigm_view, view, settings, word)
        return web.json_response(found)

    def _word_in(self, typed: str) -> str:
        model, spelling = self._learner.model, self._learner.settings.spelling
        known = model.store.index, model.annotations.parses
        spellings = typed.strip(), _JOINT.sub("", typed.strip())
        for text in spellings:
            for words in known:
                if (word := stored_form(text, spelling, words)) in words:
                    return word
        for text in spellings:
            found = split_words(text, spelling)
            if len(found) == 1 and len(found[0]) <= MAX_WORD_LENGTH:
                return found[0]
        raise web.HTTPBadRequest(text=f"give one word, of 1 to {MAX_WORD_LENGTH} letters\n")

    async def words(self, request: web.Request) -> web.Response:
        """For words as the daemon itself has spelled them."""
        words = request.query.getall("word", [])
        if len(words) > _MOST_WORDS or not all(0 < len(w) <= MAX_WORD_LENGTH for w in words):
            raise web.HTTPBadRequest(text=f"give up to {_MOST_WORDS} words, each as word=\n")
        return web.json_response({"words": rows_of(self._learner, words)})

    async def morphemes(self, request: web.Request) -> web.Response:
        self._concordance.follow(self._learner.model.annotations)
        start, field, form = (request.query.get(key, "") for key in ("start", "field", "form"))
        n = number_in(request, "n", 100)
        return web.json_response(self._concordance.starting(start, field, form, n))

    async def morpheme(self, request: web.Request) -> web.Response:
        self._concordance.follow(self._learner.model.annotations)
        form, gloss = (request.query.get(key, "") for key in ("form", "gloss"))
        numbers = {text.name: number for number, text in enumerate(self._daemon.texts)}
        n = number_in(request, "n", 20)
        return web.json_response(self._concordance.describe(form, gloss, n, numbers))


async def ask_worker(daemon: View, view: Callable[..., State], *arguments: object) -> State:
    try:
        return await daemon.side_pool.call(view, *arguments)
    except LearnerError as error:
        raise web.HTTPServiceUnavailable(text=f"{error}\n") from None
