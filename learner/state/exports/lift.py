"""The stems and affixes as a lexicon in LIFT 0.13, the version that FieldWorks writes."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from html import escape

from learner.engine import Learner
from learner.state.exports import all_words
from learner.state.exports.fieldworks import DECLARATION, guid, headwords, writing_system

_EXAMPLES = 5


@dataclass(slots=True)
class _Entry:
    # Its other spellings, as `babi` for `baby`.
    variants: dict[str, None] = field(default_factory=dict)
    examples: list[str] = field(default_factory=list)
    words: int = 0


def lift_file(learner: Learner) -> Iterator[str]:
    """The entries that most words use come first."""
    entries, language = _entries(learner), writing_system(learner)
    order = sorted(entries, key=lambda key: (-entries[key].words, key))
    if order and not any(entry.variants for entry in entries.values()):
        # cldflex fails on a lexicon without any variant, so one form is listed as its own.
        entries[order[-1]].variants[order[-1][0]] = None
    yield f'{DECLARATION}<lift version="0.13" producer="morph-learner">\n'
    for headword, role in order:
        yield _element(headword, role, entries[headword, role], language)
    yield "</lift>\n"


def _entries(learner: Learner) -> dict[tuple[str, str], _Entry]:
    entries: dict[tuple[str, str], _Entry] = {}
    for analysis in learner.analyze_many(list(all_words(learner))):
        keys = list(zip(headwords(analysis), analysis.roles, strict=True))
        for key in dict.fromkeys(keys):
            entry = entries.setdefault(key, _Entry())
            entry.words += 1
            if len(entry.examples) < _EXAMPLES:
                entry.examples.append("-".join(analysis.morphs))
        for key, morph in zip(keys, analysis.morphs, strict=True):
            if morph != key[0]:
                entries[key].variants[morph] = None
    return entries


def _element(headword: str, role: str, entry: _Entry, language: str) -> str:
    """The gloss is there for the linguist to fill in."""
    own = guid(language, role, headword)
    morph_type = f'<trait name="morph-type" value="{role}"/>'
    variants = (f"<variant>{_form(v, language)}{morph_type}</variant>\n" for v in entry.variants)
    note = f"In {entry.words} word{'s' * (entry.words > 1)}: {', '.join(entry.examples)}"
    return (
        f'<entry id="{escape(headword)}_{own}" guid="{own}">\n'
        f"<lexical-unit>{_form(headword, language)}</lexical-unit>\n{morph_type}\n"
        f"{''.join(variants)}<note>{_form(note, 'en')}</note>\n"
        f'<sense id="{guid(own)}"><gloss lang="en"><text></text></gloss></sense>\n</entry>\n'
    )


def _form(text: str, language: str) -> str:
    return f'<form lang="{language}"><text>{escape(text, quote=False)}</text></form>'
