"""The morphemes as a lexicon in LIFT 0.13, the version that FieldWorks writes."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field

from learner.engine import Learner
from learner.interlinear.formats.flextext import morph_type
from learner.interlinear.records import SIGNS
from learner.interlinear.xml_tree import escaped
from learner.state.exports import all_words
from learner.state.exports.fieldworks import (
    DECLARATION,
    Parsed,
    analyses_of,
    guid,
    morphs_of,
    writing_system,
)

_EXAMPLES = 5


@dataclass(slots=True)
class _Entry:
    # Its other spellings, as `babi` for `baby`.
    variants: dict[str, None] = field(default_factory=dict)
    # The analyses that have it.
    words: dict[str, None] = field(default_factory=dict)
    # Each gloss with its parts of speech, among which the empty one stands for none.
    senses: dict[str, Counter[str]] = field(default_factory=lambda: defaultdict(Counter))
    is_taught: bool = False
    is_reduplicant: bool = False


def lift_file(learner: Learner) -> Iterator[str]:
    """The entries that most words use come first."""
    entries, language = _entries(learner), writing_system(learner)
    order = sorted(entries, key=lambda key: (-len(entries[key].words), key))
    if order and not any(entry.variants for entry in entries.values()):
        # cldflex fails on a lexicon without any variant, so one form is listed as its own.
        entries[order[-1]].variants[order[-1][0]] = None
    yield f'{DECLARATION}<lift version="0.13" producer="morph-learner">\n'
    for headword, kind in order:
        yield _element(headword, kind, entries[headword, kind], language)
    yield "</lift>\n"


def _analyses(learner: Learner) -> Iterator[tuple[Parsed, str]]:
    """Each analysis with its part of speech."""
    for text in learner.model.annotations.texts.values():
        for token in (token for sentence in text.sentences for token in sentence.tokens):
            if token.parse and token.approved:
                items = morphs_of(token.word, token.parse)
                yield Parsed(items, str(token.parse), token.parse), token.part_of_speech or ""
    for own in analyses_of(learner, list(all_words(learner))):
        yield from ((parsed, "") for parsed in own)


def _entries(learner: Learner) -> dict[tuple[str, str], _Entry]:
    entries: dict[tuple[str, str], _Entry] = defaultdict(_Entry)
    for (items, written, taught), tag in _analyses(learner):
        is_taught = taught is not None
        for item in items:
            form, spelled = item.form.strip(SIGNS) or item.form, item.surface.strip(SIGNS)
            spelled = spelled or item.surface
            entry = entries[form, morph_type(item)]
            entry.words[written] = None
            entry.is_taught |= is_taught
            entry.is_reduplicant |= item.kind == "reduplicant"
            if spelled != form:
                entry.variants[spelled] = None
            if item.gloss and is_taught:
                entry.senses[item.gloss][tag if item.kind == "root" else ""] += 1
    return entries


def _element(headword: str, kind: str, entry: _Entry, language: str) -> str:
    """An entry that nobody has glossed has an empty gloss, for the linguist to fill in."""
    own, words = guid(language, kind, headword), list(entry.words)
    trait = f'<trait name="morph-type" value="{kind}"/>'
    variants = (f"<variant>{_form(v, language)}{trait}</variant>\n" for v in entry.variants)
    note = f"In {len(words)} word{'s' * (len(words) > 1)}: {', '.join(words[:_EXAMPLES])}"
    note += ". A reduplicant" * entry.is_reduplicant + ". Guessed" * (not entry.is_taught)
    glosses = sorted(entry.senses, key=lambda gloss: -entry.senses[gloss].total()) or [""]
    senses = []
    for gloss in glosses:
        tag = next((tag for tag, _ in entry.senses[gloss].most_common() if tag), "")
        senses.append(
            f'<sense id="{guid(own, gloss) if gloss else guid(own)}">'
            + f'<grammatical-info value="{escaped(tag)}"/>' * bool(tag)
            + f'<gloss lang="en"><text>{escaped(gloss)}</text></gloss></sense>\n'
        )
    return (
        f'<entry id="{escaped(headword)}_{own}" guid="{own}">\n'
        f"<lexical-unit>{_form(headword, language)}</lexical-unit>\n{trait}\n"
        f"{''.join(variants)}<note>{_form(note, 'en')}</note>\n{''.join(senses)}</entry>\n"
    )


def _form(text: str, language: str) -> str:
    return f'<form lang="{language}"><text>{escaped(text)}</text></form>'
