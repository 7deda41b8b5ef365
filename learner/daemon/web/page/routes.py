"""The page's files and its JSON. Whatever grows with the lexicon is asked of a worker."""

from __future__ import annotations

import asyncio
from collections.abc import AsyncIterator, Callable
from dataclasses import asdict
from pathlib import Path
from time import monotonic

from aiohttp import web
from aiohttp.typedefs import Handler

from learner.arrays import State
from learner.corpus.formats.chat_header import format_age
from learner.corpus.words import MAX_WORD_LENGTH, split_words, stored_form
from learner.daemon.web.page.history import Recorder
from learner.daemon.web.page.views import cut, signatures_view, word_view
from learner.daemon.web.view import View
from learner.errors import LearnerError
from learner.grammar.merges import Merges

_STATIC = Path(__file__).with_name("static")
_TYPES = {".html": "text/html", ".css": "text/css", ".js": "text/javascript"}
_HEADERS = {
    "Content-Security-Policy": "default-src 'self'; img-src data:; frame-ancestors 'none'",
    "X-Content-Type-Options": "nosniff",
    "Cache-Control": "no-cache",
}
_NEWEST_SHOWN = 30
# However often it is asked for, the table of signatures takes at most this share of the time.
_MAX_DUTY = 0.2


def add_page(app: web.Application, daemon: View, *, allows_teaching: bool) -> None:
    api = _Api(daemon, allows_teaching)
    for path in _STATIC.rglob("*.*"):
        if path.suffix in _TYPES:
            name = path.relative_to(_STATIC).as_posix()
            app.router.add_get("/" if name == "index.html" else f"/static/{name}", _file(path))
    for handler in (api.status, api.history, api.signatures, api.word):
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
        self._table: State = {}
        self._table_of: object = None
        self._table_kept_until = 0.0

    async def recording(self, app: web.Application) -> AsyncIterator[None]:
        task = asyncio.create_task(self._recorder.keep_recording())
        yield
        task.cancel()

    async def status(self, request: web.Request) -> web.Response:
        daemon, store, history = self._daemon, self._learner.model.store, self._recorder.history
        await daemon.measures.refresh()
        newest = map(cut, store.words[-_NEWEST_SHOWN:], store.role_codes[-_NEWEST_SHOWN:])
        curve = daemon.curve
        months = curve.points[-1].months if curve and curve.points else None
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
            }
        )

    async def history(self, request: web.Request) -> web.Response:
        recorder = self._recorder
        return web.json_response({"started_at": recorder.started_at, **recorder.history.columns()})

    async def signatures(self, request: web.Request) -> web.Response:
        model, store = self._learner.model, self._learner.model.store
        async with self._turn:
            collapse, started = model.merges.state, monotonic()
            now = store.version, len(store), model.figures.get(Merges.task)
            if now != self._table_of and started >= self._table_kept_until:
                self._table = await ask_worker(
                    self._daemon, signatures_view, store.to_state(context=False), collapse
                )
                self._table_of = now
                self._table_kept_until = started + (monotonic() - started) / _MAX_DUTY
        return web.json_response(self._table)

    async def word(self, request: web.Request) -> web.Response:
        settings = self._daemon.learner.settings
        words = split_words(request.query.get("word", ""), settings.spelling)
        if len(words) != 1 or len(words[0]) > MAX_WORD_LENGTH:
            raise web.HTTPBadRequest(text=f"give one word, of 1 to {MAX_WORD_LENGTH} letters\n")
        word = stored_form(
            request.query["word"].strip(), settings.spelling, self._learner.model.store.index
        )
        word = word if word in self._learner.model.store.index else words[0]
        async with self._turn:
            view = self._learner.model.to_state(context=False)
            return web.json_response(
                await ask_worker(self._daemon, word_view, view, settings, word)
            )


async def ask_worker(daemon: View, view: Callable[..., State], *arguments: object) -> State:
    try:
        return await daemon.side_pool.call(view, *arguments)
    except LearnerError as error:
        raise web.HTTPServiceUnavailable(text=f"{error}\n") from None
