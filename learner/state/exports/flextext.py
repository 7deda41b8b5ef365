"""The utterances as FieldWorks interlinear text, with a line of morphs (FlexInterlinear.xsd)."""

import hashlib
from collections.abc import Iterable, Iterator
from html import escape

import numpy as np

from learner.analysis import Analysis
from learner.engine import Learner
from learner.state.exports.fieldworks import DECLARATION, guid, headwords, writing_system
from learner.store.history import BREAK

# How each role is written, and the id of its morph type, which is the same in every project.
_TYPES = {
    "prefix": ("{}-", "d7f713db-e8cf-11d3-9764-00c04f186933"),
    "stem": ("{}", "d7f713e8-e8cf-11d3-9764-00c04f186933"),
    "suffix": ("-{}", "d7f713dd-e8cf-11d3-9764-00c04f186933"),
}


def flextext_file(learner: Learner) -> Iterator[str]:
    """The words that are in no utterance in the history follow as a second text, one a line."""
    model, language = learner.model, writing_system(learner)
    taught = sorted(model.annotations.parses.keys() - model.store.index.keys())
    words = model.store.words + taught
    elements = [_word(analysis, language) for analysis in learner.analyze_many(words)]
    history = model.store.history.entries
    spoken = set(np.unique(history).tolist())
    listed = [[number] for number in model.store.commonest_first() if number not in spoken]
    listed += [[number] for number in range(len(model.store), len(words))]
    texts = {"Utterances": list(_utterances(history.tolist())), "Words": listed}
    # The schema wants a text even when there is nothing to put in it.
    titles = [title for title in texts if texts[title]] or ["Utterances"]
    yield f'{DECLARATION}<document version="2" exportSource="morph-learner">\n'
    for title in titles:
        lines = [" ".join([words[number] for number in phrase]) for phrase in texts[title]]
        bodies = ("".join([elements[number] for number in phrase]) for phrase in texts[title])
        yield from _text(title, language, lines, bodies)
    yield "</document>\n"


def _utterances(entries: list[int]) -> Iterator[list[int]]:
    """A word that was forgotten leaves no trace, and an empty utterance no phrase."""
    numbers: list[int] = []
    for entry in [*entries, BREAK]:
        if entry >= 0:
            numbers.append(entry)
        elif entry == BREAK and numbers:
            yield numbers
            numbers = []


def _text(title: str, language: str, lines: list[str], bodies: Iterable[str]) -> Iterator[str]:
    key = hashlib.sha256("\n".join([title, language, *lines]).encode()).hexdigest()
    yield (
        f'<interlinear-text guid="{guid(key)}">\n{_item("title", "en", title)}\n'
        f"{_item('title-abbreviation', 'en', title.lower())}\n<paragraphs>\n"
    )
    for number, (line, body) in enumerate(zip(lines, bodies, strict=True), 1):
        # FieldWorks parts a paragraph at its punctuation, which the learner does not keep.
        yield (
            f'<paragraph guid="{guid(key, number)}"><phrases>'
            f'<phrase guid="{guid(key, number, "phrase")}">\n'
            f"{_item('txt', language, line)}{_item('segnum', 'en', str(number))}\n"
            f"<words>\n{body}</words></phrase></phrases></paragraph>\n"
        )
    analysis_language = '<language lang="en"/>' * (language != "en")
    yield (
        f'</paragraphs>\n<languages><language lang="{language}" vernacular="true"/>'
        f"{analysis_language}</languages>\n</interlinear-text>\n"
    )


def _word(analysis: Analysis, language: str) -> str:
    morphs = []
    for morph, role, entry in zip(
        analysis.morphs, analysis.roles, headwords(analysis), strict=True
    ):
        form, type_id = _TYPES[role]
        morphs.append(
            f'<morph type="{role}" guid="{type_id}">{_item("txt", language, form.format(morph))}'
            f"{_item('cf', language, form.format(entry))}</morph>"
        )
    status = "humanApproved" if analysis.taught else "guessByStatisticalAnalysis"
    return (
        f'<word guid="{guid(language, *analysis.morphs)}">{_item("txt", language, analysis.word)}'
        f'<morphemes analysisStatus="{status}">{"".join(morphs)}</morphemes></word>\n'
    )


def _item(kind: str, language: str, text: str) -> str:
    return f'<item type="{kind}" lang="{language}">{escape(text, quote=False)}</item>'
