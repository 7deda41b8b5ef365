"""Learns the morphology of any language from raw text, one utterance at a time."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from learner.checkout import CHECKOUT

if CHECKOUT:
    # A wheel has `learner.plugins` inside the package; a checkout has it beside.
    __path__.append(str(CHECKOUT))

if TYPE_CHECKING:
    from learner.analysis import Analysis
    from learner.engine import Learner
    from learner.errors import LearnerError
    from learner.forms.answers import Form, Paradigm
    from learner.state.api import load, save
    from learner.state.files import export, learn_file, read_sentences
    from learner.types import Morpheme, Parse, Sentence, Token

__all__ = [
    "Analysis",
    "Form",
    "Learner",
    "LearnerError",
    "Morpheme",
    "Paradigm",
    "Parse",
    "Sentence",
    "Token",
    "export",
    "learn_file",
    "load",
    "read_sentences",
    "save",
]

_HOMES = {
    "Analysis": "analysis",
    "Learner": "engine",
    "LearnerError": "errors",
    **dict.fromkeys(("Morpheme", "Parse", "Sentence", "Token"), "types"),
    **dict.fromkeys(("Form", "Paradigm"), "forms.answers"),
    **dict.fromkeys(("export", "learn_file", "read_sentences"), "state.files"),
    "load": "state.api",
    "save": "state.api",
}


def __getattr__(name: str) -> Any:
    # Imported on first use, so that `--help` does not wait for numpy.
    if name not in _HOMES:
        raise AttributeError(f"module 'learner' has no attribute {name!r}")
    return getattr(import_module(f"learner.{_HOMES[name]}"), name)
