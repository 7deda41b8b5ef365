"""What the two formats of FieldWorks share."""

import uuid
from collections.abc import Iterator, Sequence
from functools import cache
from hashlib import sha1
from html import escape
from typing import NamedTuple

from learner.engine import Learner
from learner.grammar.hypothesis import PREFIX, SUFFIX
from learner.interlinear.parses import items_of
from learner.interlinear.records import Item
from learner.morphology.surface import KINDS
from learner.store.packing import has_details
from learner.types import Parse

DECLARATION = '<?xml version="1.0" encoding="utf-8"?>\n'

_NAMESPACE = uuid.uuid5(uuid.NAMESPACE_OID, "morph-learner").bytes


def writing_system(learner: Learner) -> str:
    """`qaa` is the code that FieldWorks gives a language that it does not know."""
    of_texts = (text.about.get("language") for text in learner.model.annotations.texts.values())
    language = learner.settings.language or next(filter(None, of_texts), "qaa")
    return escape(language.replace("_", "-"))


def guid(*parts: object) -> str:
    """The same for the same thing, so that a second import is merged with the first."""
    # What `uuid.uuid5` gives, in a fifth of its time.
    own = sha1(_NAMESPACE + "\n".join(map(str, parts)).encode(), usedforsecurity=False).hexdigest()
    variant = "89ab"[int(own[16], 16) & 3]
    return f"{own[:8]}-{own[8:12]}-5{own[13:16]}-{variant}{own[17:20]}-{own[20:32]}"


def morphs_of(word: str, parse: Parse) -> tuple[Item, ...]:
    """Each morpheme with its entry, its spelling in this word, and its gloss."""
    return items_of(word, parse, "entry")


class Parsed(NamedTuple):
    items: tuple[Item, ...]
    # In Leipzig notation.
    written: str
    # None if the learner found it.
    taught: Parse | None = None


def analyses_of(learner: Learner, words: Sequence[str]) -> Iterator[list[Parsed]]:
    """Each word's analyses. Most are a row of plain morphs, whose items are made only once."""
    store, taught, plain_item = learner.model.store, learner.model.annotations.parses, cache(_item)
    for word in words:
        number = store.index.get(word, -1)
        if word in taught:
            parses = *learner.parses([word]), *taught[word][1:]
            yield [Parsed(morphs_of(word, own), str(own), own) for own in parses]
        elif has_details(store.entries[number]) or not (word.isalpha() and word == word.lower()):
            parse = store.parse_of(number)
            yield [Parsed(morphs_of(word, parse), str(parse))]
        else:
            forms, roles = store.forms_of(number), store.role_codes[number].replace(b"\0", b"")
            yield [
                Parsed(
                    tuple(map(plain_item, forms, store.morphs_of(number), roles)), "-".join(forms)
                )
            ]


def _item(form: str, morph: str, role: int) -> Item:
    left, right = "-" * (role == SUFFIX), "-" * (role == PREFIX)
    return Item(left + form + right, "", "", KINDS[role], left + morph + right)
