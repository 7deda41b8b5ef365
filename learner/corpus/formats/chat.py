"""CHAT, the format of CHILDES: what the chosen speakers said."""

from __future__ import annotations

import re

from learner.corpus.batch import Batch
from learner.corpus.formats.base import LineParser, Source, listed
from learner.corpus.formats.chat_header import Header
from learner.corpus.formats.chat_words import (
    MAX_TIER_LENGTH,
    dependent_text,
    plain_text,
    spoken_tokens,
)
from learner.corpus.options import Notice
from learner.corpus.speech import Speech
from learner.corpus.words import split_words
from learner.errors import InputError

_MAX_DEPENDENTS = 200

MAIN_TIER = re.compile(r"\*([^\s:*]{1,20}) ?:")
_ONLY_CODES = re.compile(r"(?:[\s\d_]++|\[[^\]]*+\]|\x15[^\x15]*+\x15)*+")
_TERMINATED = re.compile(rf"[.?!]{_ONLY_CODES.pattern}$")
_OWN_LANGUAGE = re.compile(r"\[- ([a-z]{2,3})\]")


class ChatParser(LineParser):
    """`@Begin` starts another transcript, so files may be joined end to end.

    With `--tier pho`, an utterance is its %pho or %xpho tier, and one without is left out.
    """

    def __init__(self, source: Source, lines_before: int = 0) -> None:
        super().__init__(source, lines_before)
        self._header = Header(source.name)
        self._transcripts = 0
        self._tier = ""
        self._tier_read_until = 0
        self._last_main = ""
        self._spoken: list[str] = []
        self._mor: list[tuple[str, str]] = []
        self._ready: list[Batch] = []
        self._any_tier = False
        self._owes_batch = False
        names = [name.strip(" %:").lower() for name in (source.options.tier or "").split(",")]
        self._wanted = [name for name in names if name]
        self._dependents: dict[str, None] = {}

    def read_line(self, line: str) -> None:
        if line.startswith(("@", "%")) or MAIN_TIER.match(line.lstrip()):
            self._end_tier()
            self._tier, self._any_tier = line.lstrip(), True
        elif not line.strip():
            return
        elif not self._tier or line.startswith("*"):
            self.pass_over(line, "belongs to no CHAT tier")
        elif len(self._tier) <= MAX_TIER_LENGTH:
            self._tier += " " + line.strip()
        # A stream cannot wait to see whether the next line continues this one.
        if self.source.live and self._tier.startswith("*") and _TERMINATED.search(line[-200:]):
            self._read_main()

    def finish(self) -> None:
        self._end_tier()
        self._make_batch(even_empty=self._owes_batch)
        if self.line_number and not self._any_tier and self.source.options.format == "chat":
            raise InputError(f"{self.source.name} is not CHAT: no line starts with @ or *CODE:")
        if self._wanted and not any(map(self._is_wanted, self._dependents)):
            message = (
                f"{self.source.name} has no tier {listed(self._wanted)}; its dependent tiers are "
                f"{listed(list(self._dependents))}"
            )
            self.source.report(Notice("no_tier", message))

    def take(self) -> list[Batch]:
        self._make_batch()
        ready, self._ready = self._ready, []
        return ready

    def _end_tier(self) -> None:
        tier = self._tier
        if tier.startswith("*"):
            self._read_main()
        elif tier.startswith("%") and self._wanted:
            name, _, text = tier[1:].partition(":")
            if len(self._dependents) < _MAX_DEPENDENTS:
                self._dependents[name[:20]] = None
            if self._last_main and self._is_wanted(name):
                self._spoken.append(text)
                self._last_main = ""
        elif tier.startswith("%mor:") and self._last_main:
            self._mor.append((self._last_main, tier[len("%mor:") :]))
        elif tier.startswith("@"):
            self._make_batch()
            if tier.rstrip().lower() == "@begin":
                self._make_batch(even_empty=self._owes_batch)
                self._owes_batch = True
                self._transcripts += 1
                suffix = f" #{self._transcripts}" if self._transcripts > 1 else ""
                self._header = Header(self.source.name + suffix)
            self._header.read(tier)
        self._tier, self._tier_read_until = "", 0

    def _is_wanted(self, name: str) -> bool:
        return name.lower() in self._wanted or name.lower().removeprefix("x") in self._wanted

    def _read_main(self) -> None:
        code, _, text = self._tier[1:].partition(":")
        code = code.strip()
        continued = self._tier_read_until > 0
        unread, self._tier_read_until = text[self._tier_read_until :], len(text)
        if continued and _ONLY_CODES.fullmatch(unread):
            return
        self._last_main = ""
        if len(self._tier) > MAX_TIER_LENGTH:
            self.pass_over(self._tier, f"is an utterance of over {MAX_TIER_LENGTH:,} characters")
        elif self.source.selection.takes(code, self._header.roles.get(code, "")):
            self._spoken += [] if self._wanted else [unread]
            self._last_main = text

    def _make_batch(self, *, even_empty: bool = False) -> None:
        """Every transcript gives a batch, so that one in which nobody chosen speaks is known."""
        if not (self._spoken or self._mor or even_empty):
            return
        self._owes_batch = False
        transcript, spelling = self._header.transcript, self.source.options.spelling
        batch = Speech(transcript=transcript, mor=self._mor, tiers=self._spoken)
        if self._wanted:
            texts = [dependent_text(tier, spelling.letters) for tier in self._spoken]
            self.source.hints.watch("".join(f"{text}\n" for text in texts))
        else:
            said = spoken_tokens(self._spoken, as_spoken=self.source.options.as_spoken)
            texts = [plain_text(tokens, spelling.letters) for tokens in said]
        for tier, text in zip(self._spoken, texts, strict=True):
            own = _OWN_LANGUAGE.search(tier)
            spelled = spelling.or_language(own[1] if own else transcript.language)
            batch.words += split_words(text, spelled)
            batch.ends.append(len(batch.words))
        self._ready.append(batch)
        self._spoken, self._mor = [], []
