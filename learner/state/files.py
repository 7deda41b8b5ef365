"""The library's way to read files and to export, as the commands do."""

import warnings
from collections import deque
from collections.abc import Sequence
from dataclasses import asdict
from pathlib import Path

from learner.corpus.options import Notice, ReadOptions
from learner.corpus.reader import find_sources, read_batches
from learner.engine import Learner
from learner.errors import SettingsError
from learner.state import exports
from learner.types import Sentence


def learn_file(
    learner: Learner,
    path: Path | str,
    *,
    format: str = "auto",
    encoding: str | None = None,
    tier: str | None = None,
    column: str | None = None,
) -> None:
    """Learn a file or a folder in any format that `learn` reads, with the options of those names.

    Unlike the command, this keeps no note of the file, so a second call counts it again.
    """

    def report(notice: Notice) -> None:
        warnings.warn(notice.message, stacklevel=1)

    spelling, unspaced = asdict(learner.settings.spelling), learner.settings.unspaced
    options = ReadOptions(format, encoding, column=column, tier=tier, unspaced=unspaced, **spelling)
    for source in find_sources([str(path)], report):
        for batch in read_batches(source, options, report):
            deque(learner.feed(batch), maxlen=0)


def read_sentences(path: Path | str, *, encoding: str | None = None) -> list[Sentence]:
    """Read the sentences of an interlinear file or plain text, for `teach_text` and `gloss`."""
    from learner.interlinear.document import read_document
    from learner.interlinear.options import InterlinearOptions

    document = read_document(path, InterlinearOptions(encoding=encoding))
    if document.problems:
        warnings.warn(" ".join(document.report()), stacklevel=2)
    return list(document.sentences)


def export(
    learner: Learner,
    format: str,
    *,
    vocab_size: int | None = None,
    special_tokens: Sequence[str] = (),
) -> str:
    """Return the grammar in one of the formats of the command `export`.

    `vocab_size` and `special_tokens` are for the format `tokenizer`.
    """
    if format not in exports.FORMATS:
        raise SettingsError(f"unknown format {format!r}; choose from: {', '.join(exports.FORMATS)}")
    return "".join(exports.export(learner, format, vocab_size, special_tokens))
