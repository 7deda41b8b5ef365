"""The taught texts and the utterances as FieldWorks interlinear text (FlexInterlinear.xsd)."""

import hashlib
from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache
from pathlib import PurePath
from typing import NamedTuple

import numpy as np

from learner.engine import Learner
from learner.interlinear.conversion import parted
from learner.interlinear.formats import flextext
from learner.interlinear.formats.flextext import APPROVED, GUESSED, TYPE_IDS, item_element
from learner.interlinear.records import SIGNS, Item, Word, has_letters
from learner.morphology.surface import gives_kinds
from learner.state.exports.fieldworks import (
    DECLARATION,
    Parsed,
    analyses_of,
    guid,
    morphs_of,
    writing_system,
)
from learner.store.history import BREAK
from learner.types import Sentence


class _Phrase(NamedTuple):
    text: str
    # The elements of its words.
    words: list[str]
    translation: str | None = None
    reference: str | None = None


def flextext_file(learner: Learner) -> Iterator[str]:
    """The words that are in no sentence or utterance follow as a last text, one a line."""
    language = writing_system(learner)
    texts = [
        (
            text.about.get("title") or PurePath(name).stem,
            [_taught(s, language) for s in text.sentences],
        )
        for name, text in learner.model.annotations.texts.items()
    ]
    texts += [pair for pair in _learned(learner, language).items() if pair[1]]
    yield f'{DECLARATION}<document version="2" exportSource="morph-learner">\n'
    # The schema wants a text even when there is nothing to put in it.
    for title, phrases in texts or [("Utterances", [])]:
        yield from _text(title, language, phrases)
    yield "</document>\n"


def _taught(sentence: Sentence, language: str) -> _Phrase:
    elements = []
    for token in sentence.tokens:
        parse = token.parse if token.approved else None
        items = morphs_of(token.word, parse) if parse else ()
        for word in parted(Word(token.word, items, "", token.part_of_speech or "")):
            if word.items:
                elements.append(_word(word, language))
            else:
                kind = "txt" if has_letters(word.text) else "punct"
                elements.append(f"<word>{item_element(kind, language, word.text)}</word>\n")
    text = " ".join(token.word for token in sentence.tokens)
    return _Phrase(text, elements, sentence.translation, sentence.reference)


def _learned(learner: Learner, language: str) -> dict[str, list[_Phrase]]:
    model = learner.model
    words = model.store.words + sorted(model.annotations.words.keys() - model.store.index.keys())
    elements, others = [], []
    for word, analyses in zip(words, analyses_of(learner, words), strict=True):
        own = [_parsed(word, parsed, language) for parsed in analyses]
        elements.append(own[0])
        if word in model.annotations.words:
            others += [_Phrase(word, [element]) for element in own[1:]]

    def phrase(numbers: list[int]) -> _Phrase:
        return _Phrase(" ".join([words[n] for n in numbers]), [elements[n] for n in numbers])

    history = model.store.history.entries
    spoken = set(np.unique(history).tolist())
    listed = [number for number in model.store.commonest_first() if number not in spoken]
    listed += range(len(model.store), len(words))
    return {
        "Utterances": list(map(phrase, _utterances(history.tolist()))),
        "Words": [phrase([number]) for number in listed] + others,
    }


def _utterances(entries: list[int]) -> Iterator[list[int]]:
    """A word that was forgotten leaves no trace, and an empty utterance no phrase."""
    numbers: list[int] = []
    for entry in [*entries, BREAK]:
        if entry >= 0:
            numbers.append(entry)
        elif entry == BREAK and numbers:
            yield numbers
            numbers = []


def _text(title: str, language: str, phrases: list[_Phrase]) -> Iterator[str]:
    lines = [phrase.text for phrase in phrases]
    key = hashlib.sha256("\n".join([title, language, *lines]).encode()).hexdigest()
    yield (
        f'<interlinear-text guid="{guid(key)}">\n{item_element("title", "en", title)}\n'
        f"{item_element('title-abbreviation', 'en', title.lower())}\n<paragraphs>\n"
    )
    for number, (text, words, translation, reference) in enumerate(phrases, 1):
        # FieldWorks parts a paragraph at its punctuation, so each phrase has one to itself.
        yield (
            f'<paragraph guid="{guid(key, number)}"><phrases>'
            f'<phrase guid="{guid(key, number, "phrase")}">\n{item_element("txt", language, text)}'
            f"{item_element('segnum', 'en', reference or str(number))}\n"
            f"<words>\n{''.join(words)}</words>"
            f"{item_element('gls', 'en', translation) if translation else ''}"
            "</phrase></phrases></paragraph>\n"
        )
    yield f"</paragraphs>\n{flextext.languages_element(language)}\n</interlinear-text>\n"


def _parsed(text: str, parsed: Parsed, language: str) -> str:
    word = Word(text, parsed.items, guess="" if parsed.taught else "all")
    if (parse := parsed.taught) and len(parse.morphemes) > 1 and not gives_kinds(parse):
        # The person gave boundaries. Which morph is the root is a guess, so it is left out.
        bare = (
            replace(i, form=i.form.strip(SIGNS), surface=i.surface.strip(SIGNS), kind=None)
            for i in word.items
        )
        word = replace(word, items=tuple(bare))
    return _word(word, language)


@lru_cache(maxsize=1 << 12)
def _morph(item: Item, language: str) -> str:
    kind = flextext.morph_type(item)
    attributes = f' type="{kind}" guid="{TYPE_IDS[kind]}"' * bool(item.kind)
    return (
        f"<morph{attributes}>{item_element('txt', language, item.surface)}"
        f"{item_element('cf', language, flextext.lexeme(item))}"
        f"{item_element('gls', 'en', item.gloss) if item.gloss else ''}</morph>"
    )


def _word(word: Word, language: str) -> str:
    morphs = [_morph(item, language) for item in word.items]
    status = GUESSED if word.guess else APPROVED
    # FieldWorks gives a new word an analysis only if the word itself has a gloss.
    gloss = item_element("gls", "en", line := flextext.gloss_line(word))
    gloss = gloss.replace(">", f' analysisStatus="{status}">', 1)
    tag = item_element("pos", "en", word.part_of_speech) if word.part_of_speech else ""
    own = guid(
        language, *(item.surface.strip(SIGNS) for item in word.items), *[line] * has_letters(line)
    )
    return (
        f'<word guid="{own}">{item_element("txt", language, word.text)}'
        f'<morphemes analysisStatus="{status}">{"".join(morphs)}</morphemes>{gloss}{tag}</word>\n'
    )
