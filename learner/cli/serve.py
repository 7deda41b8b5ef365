"""`serve`: the page with teaching on, on loopback, with some texts open for glossing."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from contextlib import suppress
from functools import cache, partial
from pathlib import Path

from learner.cli.common import add_encoding, add_settings, add_state, chosen_settings
from learner.cli.interlinear import (
    add_interlinear_format,
    add_interlinear_options,
    open_document,
    usual_markers,
)
from learner.cli.learning import logging_for
from learner.cli.texts import with_letters
from learner.corpus.batch import Batch
from learner.corpus.words import MAX_WORD_LENGTH, split_words
from learner.daemon.daemon import Daemon
from learner.daemon.opening import open_daemon
from learner.daemon.reporting.logs import LOG_FORMATS
from learner.daemon.web.address import listen_on
from learner.daemon.web.workbench.texts import OpenText
from learner.errors import InputError, LearnerError, SettingsError
from learner.settings import Settings
from learner.state.journal import Record
from learner.store.annotations import Text

# The same from day to day, so that an open tab finds the daemon again.
_USUAL_PORT = 8642


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "paths",
        nargs="*",
        type=Path,
        metavar="PATH",
        help="The interlinear files or plain texts to open.",
    )
    add_state(parser)
    add(
        "--port",
        type=int,
        metavar="N",
        help=f"Listen on this port. The default is {_USUAL_PORT}, or any free port if that is"
        " taken.",
    )
    add_interlinear_format(parser)
    add_encoding(parser)
    add_interlinear_options(parser)
    add_settings(parser)
    add(
        "--log-format",
        choices=LOG_FORMATS,
        default="console",
        help="Write the logs for a person (console, the default) or as lines of JSON.",
    )


def run(arguments: Namespace) -> None:
    with logging_for(arguments) as logs:
        paths = list({path.resolve(): path for path in arguments.paths}.values())
        if unusable := [path for path in paths if path.is_dir() or str(path) == "-"]:
            raise InputError(f"serve opens files, and {unusable[0]} is not one")
        # Read before the folder is made, so that a bad file leaves nothing behind.
        documents = [open_document(path, arguments) for path in paths]
        for document in documents:
            if not document.sentences:
                raise InputError(f"{document.name} has no sentences")
            for line in document.report():
                logs.info(line.strip())
        texts = [Text.of(document.sentences) for document in documents]
        spelled = cache(partial(with_letters, arguments, texts, say=logs.info))

        def choose(stored: Settings | None) -> Settings:
            return chosen_settings(spelled(stored.letters if stored else ""), stored)

        with open_daemon(arguments.state, choose, logs, str(_port(arguments.port))) as daemon:
            markers = usual_markers(daemon.learner.model.annotations)
            for path, document in zip(paths, documents, strict=True):
                read = partial(open_document, path, arguments)
                daemon.texts.append(OpenText(path, document, read, arguments.state, markers))
            daemon.allows_teaching = True
            daemon.on_listening = partial(_get_ready, daemon)
            daemon.run([], keep_alive=True)
        for text in daemon.texts:
            if text.unsaved:
                logs.warning(
                    f"{text.unsaved:,} corrections are not saved in {text.path}; "
                    "the state keeps them, and `serve` shows them again"
                )


async def _get_ready(daemon: Daemon, url: str) -> None:
    """Only sentences with an unattested word are counted, so a second start counts nothing."""
    settings, known = daemon.learner.settings, daemon.learner.model.store.index
    lines = (" ".join(t.word for t in s.tokens) for text in daemon.texts for s in text.sentences)
    rows = (
        [word for word in split_words(line, settings.spelling) if len(word) <= MAX_WORD_LENGTH]
        for line in lines
    )
    batch = Batch.of(words for words in rows if not all(word in known for word in words))
    if batch and not settings.unspaced:
        daemon.logs.info("learning the new words of the texts; this is done once")
        await daemon.driver.learn(Record(batch, is_count_only=True))
        await daemon.driver.finish()
    print(url, flush=True)


def _port(asked: int | None) -> int:
    if asked is None:
        with suppress(LearnerError), listen_on(str(_USUAL_PORT)):
            return _USUAL_PORT
        return 0
    if not 0 <= asked <= 65535:
        raise SettingsError("--port takes a number from 0 to 65535")
    return asked
