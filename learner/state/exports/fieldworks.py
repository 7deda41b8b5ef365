"""What the two formats of FieldWorks share."""

import uuid
from html import escape

from learner.analysis import Analysis
from learner.engine import Learner

DECLARATION = '<?xml version="1.0" encoding="utf-8"?>\n'

_NAMESPACE = uuid.uuid5(uuid.NAMESPACE_OID, "morph-learner")


def writing_system(learner: Learner) -> str:
    """`qaa` is the code that FieldWorks gives a language that it does not know."""
    return escape((learner.settings.language or "qaa").replace("_", "-"))


def guid(*parts: object) -> str:
    """The same for the same thing, so that a second import is merged with the first."""
    return str(uuid.uuid5(_NAMESPACE, "\n".join(map(str, parts))))


def headwords(analysis: Analysis) -> list[str]:
    """The entry that each morph belongs to: a word's only stem belongs to its root."""
    is_simple = analysis.roles.count("stem") == 1 and analysis.root
    return [
        analysis.root if role == "stem" and is_simple else morph
        for morph, role in zip(analysis.morphs, analysis.roles, strict=True)
    ]
