"""Rescoring: analyse every word again, in the light of all the others."""

from typing import Any

import numpy as np

from learner.grammar.description_length import description_length
from learner.grammar.hypothesis import cuts_of
from learner.grammar.merges import Merges
from learner.model import RESCORING, Model, TaskResult
from learner.morphology.lexicon import Morphemes
from learner.registry import Panel
from learner.segment.choice import notice_of_change, rescorer_for
from learner.segment.protocol import Spread, in_this_process
from learner.settings import Settings
from learner.store.analyses import Analyses, Revision
from learner.tasks.morphemes import with_morphemes
from learner.tasks.weight_factors import revised_weight_factors

# An analysis is kept long term while it is this sure and its word is attested more than once.
SURE = 0.7


def head_start(model: Model, settings: Settings) -> Any:
    """The voters' tables, which do not wait for the semantic check."""
    return rescorer_for(Panel(settings), model).head_start()


def run(
    model: Model, settings: Settings, spread: Spread = in_this_process, head_start: Any = None
) -> TaskResult:
    store, panel = model.store, Panel(settings)
    if not len(store):
        return TaskResult(RESCORING, correction=rescorer_for(panel, model).correction())
    # Merged signatures rest on earlier passes. After the last pass, `predictions` has new ones.
    start = model if model.is_interim else model.without(Merges.task)
    read, paths = rescorer_for(panel, start).read_again(spread, head_start)
    read = with_morphemes(read.revised(paths.analyses))
    analyses = rescorer_for(panel, read).choose_parses(paths)
    # They hold the odds at every letter of every word.
    del paths
    held = _held(model, settings, analyses)
    analyses = analyses.replacing(held, store.analyses.of(held))
    long_term = (analyses.confidence >= SURE) & (store.counts > 1)
    if settings.freeze_long_term:
        long_term |= store.long_term
    figures = {
        "description_length_before": description_length(store.words, store.role_codes),
        "description_length_after": description_length(store.words, analyses.role_codes),
        "revised": sum(map(bytes.__ne__, store.role_codes, analyses.role_codes)),
        "promoted": int((long_term & ~store.long_term).sum()),
        "demoted": int((store.long_term & ~long_term).sum()),
    }
    return TaskResult(
        RESCORING,
        revision=Revision(analyses, long_term),
        figures=figures,
        notice=notice_of_change(model, read, settings.weights),
        weight_factors=revised_weight_factors(panel, model, analyses.role_codes),
        correction=read.correction,
        found={
            name: read.found[name] for name in (RESCORING, Morphemes.task) if name in read.found
        },
    )


def _held(model: Model, settings: Settings, new: Analyses) -> list[int]:
    """The long-term words that keep their analysis: in mid-stream, unless the new one is sure."""
    store, taught = model.store, model.annotations.parses
    if settings.freeze_long_term:
        numbers = np.flatnonzero(store.long_term).tolist()
    elif model.is_interim and settings.protect_long_term:
        doubtful = np.flatnonzero(store.long_term & (new.confidence < SURE)).tolist()
        numbers = [
            n for n in doubtful if cuts_of(store.role_codes[n]) != cuts_of(new.role_codes[n])
        ]
    else:
        numbers = []
    return [number for number in numbers if store.words[number] not in taught]
