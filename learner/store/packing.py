"""Parses and sentences as text, which a snapshot holds and a reader opens only when it must."""

import json
from typing import Any, get_args

from learner.grammar.hypothesis import cut_word, cuts_of
from learner.morphology.surface import role_codes_of, surface_parse
from learner.types import Kind, Morpheme, Parse, Sentence, Token

_KINDS = frozenset(get_args(Kind))
_IN_A_ROW = frozenset(("prefix", "root", "suffix"))
_BEFORE_DETAILS = "\v"


def pack_parse(parse: Parse) -> list[Any]:
    morphemes = [
        [m.form, m.kind, m.gloss, m.spans, m.kind_is_guess, m.gloss_is_guess]
        for m in parse.morphemes
    ]
    return [morphemes, parse.written, parse.written_gloss]


def unpack_parse(packed: list[Any], probability: float = 1.0) -> Parse:
    morphemes, written, written_gloss = packed
    own = [
        Morpheme(form, kind, gloss, tuple(map(tuple, spans)), *guesses)
        for form, kind, gloss, spans, *guesses in morphemes
    ]
    return Parse(tuple(own), probability, written, written_gloss)


def checked_parse(word: str, parse: Parse) -> Parse:
    """Raises ValueError unless the parse can be stored, and read back, as one of this word."""
    covered = 0
    for morpheme in parse.morphemes:
        form, gloss = morpheme.form, morpheme.gloss
        if not (form and isinstance(form, str) and (form.isprintable() or _is_one_cell(form))):
            raise ValueError(f"the form {form!r} is empty, or holds a tab or a line break")
        if morpheme.kind not in _KINDS or not isinstance(gloss, str | None):
            raise ValueError(f"{form!r} needs a kind out of {', '.join(sorted(_KINDS))}")
        for start, stop in morpheme.spans:
            letters = (1 << stop) - (1 << start) if 0 <= start < stop <= len(word) else 0
            if not letters or covered & letters or (morpheme.kind != "infix" and covered >> stop):
                raise ValueError(f"the spans of {form!r} are not in order inside the word")
            covered |= letters
    if covered + 1 != 1 << len(word):
        raise ValueError(f"the spans of {parse} do not cover {word!r}")
    return parse


def is_parse_of(word: str, parse: Parse) -> bool:
    try:
        return checked_parse(word, parse) is parse
    except ValueError:
        return False


def _is_one_cell(form: str) -> bool:
    return set(form).isdisjoint(f"\t\n{_BEFORE_DETAILS}")


def pack_sentence(sentence: Sentence) -> str:
    tokens = [
        [t.word, t.parse and pack_parse(t.parse), t.approved, t.part_of_speech]
        for t in sentence.tokens
    ]
    return json.dumps([tokens, sentence.translation, sentence.reference], ensure_ascii=False)


def unpack_sentence(packed: str) -> Sentence:
    tokens, translation, reference = json.loads(packed)
    own = (Token(word, parse and unpack_parse(parse), *rest) for word, parse, *rest in tokens)
    return Sentence(tuple(own), translation, reference)


def to_entry(word: str, parse: Parse) -> tuple[bytes, str]:
    """A word's role codes, and what its parse adds to them.

    That is nothing where the morphemes are the morphs. Otherwise it is each morph's dictionary
    form, parted by tabs, and then the whole parse if even that does not say it all.
    """
    morphemes = parse.morphemes
    role_codes = role_codes_of(word, parse)
    forms = [m.form for m in morphemes if m.spans and m.kind != "infix"] or [word]
    is_simple = not parse.written and all(
        m.kind in _IN_A_ROW and len(m.spans) == 1 and not m.gloss for m in morphemes
    )
    if not is_simple:
        return role_codes, "\t".join(forms) + _BEFORE_DETAILS + json.dumps(pack_parse(parse))
    is_surface = all(m.form == word[m.spans[0][0] : m.spans[0][1]] for m in morphemes)
    return role_codes, "" if is_surface else "\t".join(forms)


def from_entry(word: str, role_codes: bytes, entry: str, probability: float = 1.0) -> Parse:
    forms, _, details = entry.partition(_BEFORE_DETAILS)
    if details:
        return unpack_parse(json.loads(details), probability)
    return surface_parse(word, role_codes, probability, forms.split("\t") if forms else None)


def forms_in(word: str, role_codes: bytes, entry: str) -> list[str]:
    """The dictionary form of each morph: `stop` and `ed` for `stopp` and `ed`."""
    if entry:
        return entry.partition(_BEFORE_DETAILS)[0].split("\t")
    return list(cut_word(word, cuts_of(role_codes)))


def has_details(entry: str) -> bool:
    """Whether the parse is more than one prefix, root or suffix for each morph."""
    return _BEFORE_DETAILS in entry
