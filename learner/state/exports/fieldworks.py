"""What the two formats of FieldWorks share."""

import uuid
from html import escape

from learner.analysis import Analysis
from learner.engine import Learner
from learner.interlinear.parses import items_of
from learner.interlinear.records import Item
from learner.types import Parse

DECLARATION = '<?xml version="1.0" encoding="utf-8"?>\n'

_NAMESPACE = uuid.uuid5(uuid.NAMESPACE_OID, "morph-learner")


def writing_system(learner: Learner) -> str:
    """`qaa` is the code that FieldWorks gives a language that it does not know."""
    of_texts = (text.about.get("language") for text in learner.model.annotations.texts.values())
    language = learner.settings.language or next(filter(None, of_texts), "qaa")
    return escape(language.replace("_", "-"))


def guid(*parts: object) -> str:
    """The same for the same thing, so that a second import is merged with the first."""
    return str(uuid.uuid5(_NAMESPACE, "\n".join(map(str, parts))))


def morphs_of(word: str, parse: Parse) -> tuple[Item, ...]:
    """Each morpheme with its entry, its spelling in this word, and its gloss."""
    return items_of(word, parse, "entry")


def parses_of(analysis: Analysis) -> tuple[Parse, ...]:
    return Parse(analysis.morphemes, written_gloss=analysis.gloss), *analysis.other_parses
