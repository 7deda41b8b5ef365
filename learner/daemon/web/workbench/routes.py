"""The routes under /api/texts. A text is named by its number, and never by a path."""

from __future__ import annotations

import asyncio
from collections.abc import AsyncIterator, Callable
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any, TypeVar
from urllib.parse import quote

from aiohttp import web

from learner.arrays import State
from learner.daemon.web.hosts import refuse_other_sites
from learner.daemon.web.queries import json_in, number_in
from learner.daemon.web.teaching import Teach
from learner.daemon.web.view import View
from learner.daemon.web.workbench.texts import OpenText, Place, is_word, revision_of, summary
from learner.errors import InputError, LearnerError
from learner.morphology.leipzig import read_parse
from learner.store.annotations import Lesson, Text
from learner.store.packing import pack_sentence
from learner.types import Parse, Sentence, Token

T = TypeVar("T")

_MOST_SENTENCES = 200
# Other requests are answered between so many sentences.
_GLOSSED_AT_ONCE = 2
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
        # Guesses, with the sentence and the revision of the model that they were made for.
        self._guesses: dict[tuple[OpenText, int], tuple[Sentence, int, Sentence]] = {}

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
        rows: list[State] = []
        for first in range(start, start + n, _GLOSSED_AT_ONCE):
            numbers = range(first, min(first + _GLOSSED_AT_ONCE, start + n, len(text.sentences)))
            took_time = self._guess(text, numbers)
            rows += [self._sentence(text, number) for number in numbers]
            await asyncio.sleep(_BREATH_SECONDS * took_time)
        return web.json_response({"total": len(text.sentences), "sentences": rows})

    def _guess(self, text: OpenText, numbers: range) -> bool:
        """Whether there was anything to guess anew."""
        model = self._daemon.revisions.of_model()
        known = {n: self._guesses.pop((text, n), None) for n in numbers}
        old = [n for n, own in known.items() if not own or own[:2] != (text.sentences[n], model)]
        try:
            guessed = self._learner.gloss([text.sentences[number] for number in old])
        except LearnerError as error:
            raise web.HTTPServiceUnavailable(text=f"{error}\n") from None
        known |= {n: (text.sentences[n], model, own) for n, own in zip(old, guessed, strict=True)}
        self._guesses |= {(text, number): own for number, own in known.items() if own}
        while len(self._guesses) > 2 * _MOST_SENTENCES:
            del self._guesses[next(iter(self._guesses))]
        return bool(old)

    def _sentence(self, text: OpenText, number: int) -> State:
        own, _, guessed = self._guesses[text, number]
        pairs = enumerate(zip(own.tokens, guessed.tokens, strict=True))
        return {
            "reference": own.reference,
            "translation": own.translation,
            "problem": text.problems.get(number),
            "words": [_row(text, (number, position), *pair) for position, pair in pairs],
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
            parse = self._offered(text, place, line, gloss) or read_parse(now.word, line, gloss)
            token = Token(now.word, parse, True, tag or None)
        # The same write may come twice, if its answer was lost.
        seen = sent.get("revision", text.revision(place, now))
        if seen not in (text.revision(place, now), None) and revision_of(token) != revision_of(now):
            raise web.HTTPConflict(
                text=f"{now.word} was changed in another tab or program after you saw it, "
                "so it was left as it is there\n"
            )
        return place, token

    def _offered(self, text: OpenText, place: Place, line: str, gloss: str) -> Parse | None:
        """A guess knows the kinds of its morphemes, which its two lines do not show."""
        own, _, guessed = self._guesses.get((text, place[0]), (None, 0, None))
        words = [[token.word for token in s.tokens] for s in (own, text.sentences[place[0]]) if s]
        if not guessed or words[0] != words[1]:
            return None
        token = guessed.tokens[place[1]]
        for parse in (token.parse, *token.alternatives):
            if parse and (str(parse), parse.gloss or "") == (line, gloss):
                morphemes = tuple(replace(m, gloss_is_guess=False) for m in parse.morphemes)
                return replace(parse, morphemes=morphemes, probability=1.0)
        return None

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
