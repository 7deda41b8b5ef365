"""The routes under /api/texts. A text is named by its number, and never by a path."""

from __future__ import annotations

import asyncio
from collections.abc import AsyncIterator, Callable
from contextlib import suppress
from math import inf
from pathlib import Path
from time import monotonic
from typing import Any, TypeVar
from urllib.parse import quote

from aiohttp import web

from learner.arrays import State
from learner.daemon.web.hosts import refuse_other_sites
from learner.daemon.web.queries import json_in, number_in
from learner.daemon.web.teaching import Teach
from learner.daemon.web.view import View
from learner.daemon.web.workbench.guesses import Guesses
from learner.daemon.web.workbench.texts import OpenText, Place, is_word, revision_of, summary
from learner.errors import InputError, LearnerError
from learner.morphology.leipzig import read_parse
from learner.store.annotations import Lesson, Text
from learner.store.packing import pack_sentence
from learner.types import Parse, Sentence, Token

T = TypeVar("T")

_MOST_SENTENCES = 200
# A request that names the reader's place spends about this long on guessing.
_GUESSING_SECONDS = 0.04
# Other requests are answered between two sentences.
_BREATH_SECONDS = 0.002
# How long a page of guesses waits for the learner to take in the last correction.
_TEACHING_SECONDS = 0.5
_WATCHING_SECONDS = 1.0
_FORM = 'send a list of {"sentence": 0, "position": 2, "parse": "wa-toto", "gloss": "PL-child"}'


def add_texts(app: web.Application, daemon: View, teach: Teach) -> None:
    api = _Api(daemon, teach)
    path = "/api/texts/{text:[0-9]{1,6}}"
    app.router.add_get(path, api.sentences)
    app.router.add_post(path, api.correct)
    app.router.add_post(f"{path}/save", api.save)
    app.router.add_get(f"{path}/file", api.file)
    app.cleanup_ctx.append(api.running)


class _Api:
    def __init__(self, daemon: View, teach: Teach) -> None:
        self._daemon = daemon
        self._learner = daemon.learner
        self._teach = teach
        self._writing = asyncio.Lock()
        # The sentences of each text as the learner has them.
        self._taught: dict[OpenText, list[Sentence]] = {}
        self._is_behind, self._is_caught_up = asyncio.Event(), asyncio.Event()
        self._guesses = Guesses(daemon)

    async def running(self, app: web.Application) -> AsyncIterator[None]:
        await self._catch_up()
        task = asyncio.create_task(self._keep_up())
        yield
        task.cancel()

    async def _keep_up(self) -> None:
        """A correction is safe in the draft, so its answer need not wait for the learner."""
        while True:
            with suppress(TimeoutError):
                await asyncio.wait_for(self._is_behind.wait(), _WATCHING_SECONDS)
            for text in self._daemon.texts:
                if text.has_changed:
                    with suppress(web.HTTPError):
                        async with self._writing:
                            await self._in_thread(text.reopen)
            try:
                await self._catch_up()
            except LearnerError as error:
                self._daemon.texts[0].notices["learning"] = f"The learner has failed: {error}"

    async def _catch_up(self) -> None:
        self._is_behind.clear()
        for text in self._daemon.texts:
            now, before = list(text.sentences), self._taught.get(text, [])
            if len(now) != len(before):
                own = Text.of(now, text.document.about)
                is_known = self._learner.model.annotations.texts.get(text.name) == own
                lesson = Lesson(texts={} if is_known else {text.name: own})
            else:
                pairs = enumerate(zip(before, now, strict=True))
                packed = {
                    n: pack_sentence(b) for n, (a, b) in pairs if a is not b and _differ(a, b)
                }
                lesson = Lesson(corrections={text.name: packed} if packed else {})
            self._taught[text] = now
            if lesson:
                await self._teach(lesson)
        if not self._is_behind.is_set():
            self._is_caught_up.set()

    async def _in_thread(self, step: Callable[..., T], *arguments: Any, changes: bool = True) -> T:
        try:
            return await asyncio.to_thread(step, *arguments)
        except LearnerError as error:
            raise web.HTTPServiceUnavailable(text=f"{error}\n") from None
        finally:
            if changes:
                self._daemon.revisions.edits += 1
                self._is_caught_up.clear()
                self._is_behind.set()

    def _text(self, request: web.Request) -> OpenText:
        if (number := int(request.match_info["text"])) >= len(self._daemon.texts):
            raise web.HTTPNotFound(text=f"no text is open under the number {number}\n")
        return self._daemon.texts[number]

    async def sentences(self, request: web.Request) -> web.Response:
        text = self._text(request)
        start = number_in(request, "start", 0, least=0)
        n = number_in(request, "n", 20, _MOST_SENTENCES)
        with suppress(TimeoutError):
            await asyncio.wait_for(self._is_caught_up.wait(), _TEACHING_SECONDS)
        at = number_in(request, "at", start, least=0)
        deadline = monotonic() + (_GUESSING_SECONDS if "at" in request.query else inf)
        for number in self._outdated(text, start, n, at):
            if number < len(text.sentences):
                try:
                    self._guesses.renew(text, number)
                except LearnerError as error:
                    raise web.HTTPServiceUnavailable(text=f"{error}\n") from None
            if monotonic() > deadline:
                break
            await asyncio.sleep(_BREATH_SECONDS)
        numbers = range(len(text.sentences))[start : start + n]
        return web.json_response(
            {
                "total": len(text.sentences),
                "text": self._daemon.texts.index(text),
                "start": start,
                "sentences": [self._sentence(text, number) for number in numbers],
                "outdated": self._outdated(text, start, n, at),
            }
        )

    def _outdated(self, text: OpenText, start: int, n: int, at: int) -> list[int]:
        """The sentences whose guesses are missing or older than the model, from `at` on first."""
        numbers = range(len(text.sentences))[start : start + n]
        found = (number for number in numbers if not self._guesses.is_current(text, number))
        return sorted(found, key=lambda number: (number < at, abs(number - at)))

    def _sentence(self, text: OpenText, number: int) -> State:
        own = text.sentences[number]
        return {
            "reference": own.reference,
            "translation": own.translation,
            "problem": text.problems.get(number),
            "words": [
                _row(text, place := (number, position), token, self._guesses.token(text, place))
                for position, token in enumerate(own.tokens)
            ],
        }

    async def correct(self, request: web.Request) -> web.Response:
        refuse_other_sites(request)
        text = self._text(request)
        try:
            sent = json_in(await request.read(), _FORM)
            async with self._writing:
                tokens = dict(self._token(text, own) for own in sent)
                old = {place: text.sentences[place[0]].tokens[place[1]] for place in tokens}
                await self._in_thread(text.correct, tokens)
        except InputError as error:
            raise web.HTTPBadRequest(text=f"{error}\n") from None
        rows = [_row(text, place, token, token) for place, token in tokens.items()]
        undo = [
            {"sentence": place[0], "position": place[1], "revision": row["revision"]}
            | _analysis(None if token == text.saved_token(place) else token.parse)
            | {"part_of_speech": token.part_of_speech}
            for (place, token), row in zip(old.items(), rows, strict=True)
        ]
        return web.json_response({"words": rows, "undo": undo})

    def _token(self, text: OpenText, sent: object) -> tuple[Place, Token]:
        """A parse of null brings back what the file has."""
        match sent:
            case {
                "sentence": int(number),
                "position": int(position),
                "parse": str() | None as line,
            }:
                assert isinstance(sent, dict)
                gloss, tag = sent.get("gloss"), sent.get("part_of_speech")
            case _:
                raise InputError(_FORM)
        if not all(own is None or isinstance(own, str) for own in (gloss, tag)):
            raise InputError(_FORM)
        tokens = text.sentences[number].tokens if 0 <= number < len(text.sentences) else ()
        if not 0 <= position < len(tokens):
            raise InputError(f"the text has no word {position} in sentence {number}")
        place, now = (number, position), tokens[position]
        token = text.saved_token(place)
        if line is not None:
            line, gloss, tag = (" ".join((own or "").split()) for own in (line, gloss, tag))
            offered = self._guesses.offered(text, place, line, gloss)
            parse = offered or read_parse(now.word, line, gloss)
            token = Token(now.word, parse, True, tag or None)
        # The same write may come twice, if its answer was lost.
        seen = sent.get("revision", text.revision(place, now))
        if seen not in (text.revision(place, now), None) and revision_of(token) != revision_of(now):
            raise web.HTTPConflict(
                text=f"{now.word} was changed in another tab or program after you saw it, "
                "so it was left as it is there\n"
            )
        return place, token

    async def save(self, request: web.Request) -> web.Response:
        refuse_other_sites(request)
        async with self._writing:
            await self._in_thread((text := self._text(request)).save)
        return web.json_response(summary(text))

    async def file(self, request: web.Request) -> web.Response:
        text = self._text(request)
        async with self._writing:
            body = await self._in_thread(text.written, changes=False)
        name = Path(Path(text.name).name)
        name = name.with_suffix("") if name.suffix in (".gz", ".bz2", ".xz", ".zst") else name
        own = name.name if text.document.is_writable else f"{name.stem}-glossed.txt"
        headers = {"Content-Disposition": f"attachment; filename*=UTF-8''{quote(own)}"}
        return web.Response(body=body, content_type="application/octet-stream", headers=headers)


def _differ(one: Sentence, other: Sentence) -> bool:
    """Parses that are equal may be written otherwise."""
    return one != other or list(map(revision_of, one.tokens)) != list(
        map(revision_of, other.tokens)
    )


def _analysis(parse: Parse | None) -> State:
    return {"parse": parse and str(parse), "gloss": parse and parse.gloss}


def _row(text: OpenText, place: Place, own: Token, shown: Token) -> State:
    """`own` is what a person gave, and `shown` is that or the guess."""
    parse = shown.parse
    return _analysis(parse) | {
        "word": own.word,
        "is_word": is_word(own),
        "revision": text.revision(place, own),
        "approved": shown.approved,
        "part_of_speech": shown.part_of_speech,
        "probability": parse and parse.probability,
        "morphemes": [
            m.to_json() | {"gloss_is_guess": m.gloss_is_guess}
            for m in (parse.morphemes if parse else ())
        ],
        "alternatives": [_analysis(p) | {"probability": p.probability} for p in shown.alternatives],
    }
