"""How the commands tell a text with analyses from a list of words, and how `teach` takes one."""

from __future__ import annotations

import io
import sys
from argparse import Namespace
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from hashlib import blake2b
from pathlib import Path

from learner.cli import PROGRAM
from learner.cli.common import warn
from learner.cli.interlinear import document_of, tell_how_read
from learner.cli.lessons import counted
from learner.corpus.sources import STANDARD_INPUT, source_name
from learner.errors import InputError
from learner.interlinear.document import Document
from learner.interlinear.files import MAX_FILE_BYTES, read_bytes, text_name
from learner.interlinear.options import FORMATS
from learner.morphology.taught.words import marks_in_words
from learner.store.annotations import Text
from learner.types import Sentence

_SUFFIXES = frozenset((".eaf", ".flextext", ".xml", ".conllu"))


def interlinear(path: Path, arguments: Namespace) -> Document | None:
    """None if the file is not interlinear text. It can then still be read as something else."""
    is_named = bool(arguments.tiers or arguments.sheet or arguments.format in FORMATS)
    if path == STANDARD_INPUT and sys.stdin:
        data = sys.stdin.buffer.read(MAX_FILE_BYTES + 1)
        sys.stdin = io.TextIOWrapper(io.BytesIO(data))
    elif is_named or path.is_file():
        data = read_bytes(path)
    else:
        return None
    try:
        document = document_of(data, source_name(path), arguments)
    except InputError:
        opening = data[:100].removeprefix(b"\xef\xbb\xbf").lstrip()
        if is_named or opening.startswith((b"<?", b"\\")) or _SUFFIXES & set(path.suffixes):
            raise
        return None
    if document.format == "cldf" and not is_named:
        has_sentences = "translation" in document.tiers or any(
            len(sentence.tokens) > 1 for sentence in document.sentences
        )
        return document if "morphemes" in document.tiers and has_sentences else None
    return None if document.format == "text" else document


def texts_in(paths: Sequence[Path], arguments: Namespace) -> tuple[dict[str, Text], list[Path]]:
    """The interlinear texts by their names, and the other paths."""
    texts, others = {}, []
    for path in paths:
        if (document := interlinear(path, arguments)) is None:
            others.append(path)
            continue
        tell_how_read(document)
        if not _analysed(document.sentences):
            warn(f"{document.name} has no word that a person has analysed")
        name = _piped_name(document) if path == STANDARD_INPUT else text_name(path)
        texts[name] = Text.of(document.sentences, document.about)
    return texts, others


def _piped_name(document: Document) -> str:
    """The same words are the same text."""
    words = "\n".join(map(_words, document.sentences)).encode(errors="replace")
    return f"standard-input-{blake2b(words, digest_size=4).hexdigest()}"


def _say(message: str) -> None:
    print(f"{PROGRAM}: {message}", file=sys.stderr)


def with_letters(
    arguments: Namespace, texts: Iterable[Text], letters: str, say: Callable[[str], None] = _say
) -> Namespace:
    """The options with `--letters` for the marks that the analysed words are spelled with."""
    marks = marks_in_words([sentence for text in texts for sentence in text.sentences])
    if not (new := "".join(mark for mark in marks if mark not in letters)):
        return arguments
    say(f"The analyses show that these are letters: {' '.join(new)}")
    return Namespace(**vars(arguments) | {"letters": letters + new})


def taught_lines(texts: Mapping[str, Text | None], earlier: Mapping[str, Text]) -> Iterator[str]:
    for name, text in texts.items():
        if text is None:
            yield f"Forgot the text {name}."
            continue
        replaces = ", in place of what it taught before" * (name in earlier)
        yield f"Taught {_summary(text)} from {Path(name).name}{replaces}."
        own = set(map(_words, _analysed(text.sentences)))
        for other in sorted(earlier.keys() - texts.keys()):
            theirs = set(map(_words, _analysed(earlier[other].sentences)))
            if len(own & theirs) > len(theirs) / 2:
                warn(
                    f"most of the sentences of {other} are in {Path(name).name} too, and both "
                    f"count; if that is an older copy, undo it with: teach --forget {other}"
                )


def list_texts(texts: Mapping[str, Text]) -> None:
    """On standard error, so that standard output stays a file of lessons."""
    for name, text in texts.items():
        print(f"{PROGRAM}: The text {name} teaches {_summary(text)}.", file=sys.stderr)


def _summary(text: Text) -> str:
    sentences = _analysed(text.sentences)
    words = sum(token.approved for sentence in sentences for token in sentence.tokens)
    return f"{counted(words, 'analysed word')} in {counted(len(sentences), 'sentence')}"


def _analysed(sentences: Sequence[Sentence]) -> list[Sentence]:
    return [own for own in sentences if any(token.approved for token in own.tokens)]


def _words(sentence: Sentence) -> str:
    return " ".join(token.word for token in sentence.tokens)
