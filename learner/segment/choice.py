"""Picks the segmenter. Each is imported only when it is needed, which keeps commands quick."""

from collections.abc import Sequence
from typing import Any

from learner.arrays import Floats
from learner.model import RESCORING, Model
from learner.registry import Panel
from learner.segment.protocol import Segmenter
from learner.settings_1_0 import WEIGHTS


def segmenter_for(panel: Panel, model: Model) -> Segmenter:
    """The kind that made the model's reference lexicon answers until the next rescoring pass."""
    if RESCORING not in model.found:
        return rescorer_for(panel, model)
    return _segmenter(panel, model, _was_made_by_1_0(model))


def rescorer_for(panel: Panel, model: Model) -> Segmenter:
    """The kind that the settings ask for."""
    return _segmenter(panel, model, panel.settings.names_classic_weights)


def notice_of_change(before: Model, after: Model, weights: str | None) -> str | None:
    if not _was_made_by_1_0(before) or _was_made_by_1_0(after):
        return None
    return (
        f"this state now has the weights {weights}, so its words are analysed anew; "
        f"--set weights={WEIGHTS} brings back those of version 1.0"
    )


def voter_of_1_0(name: str) -> Any:
    """The class that takes the numbers which version 1.0 fitted for a built-in voter."""
    from learner.segment.classic.segmenter import old_voter

    return old_voter(name)


def cues_in_1_0(voter: object, model: Model, words: Sequence[str]) -> Floats:
    """For the conformance checks: the cues of a voter that was written for version 1.0."""
    from learner.segment.classic.segmenter import cues_of

    return cues_of(voter, model, words)


def _was_made_by_1_0(model: Model) -> bool:
    return RESCORING in model.found and "marks" in model.found[RESCORING].state


def _segmenter(panel: Panel, model: Model, is_classic: bool) -> Segmenter:
    if not panel.boundary_voters:
        from learner.segment.paper import PaperSegmenter

        return PaperSegmenter(panel, model)
    if is_classic:
        from learner.segment.classic.segmenter import ClassicSegmenter

        return ClassicSegmenter(panel, model)
    from learner.segment.boundary.segmenter import BoundarySegmenter

    return BoundarySegmenter(panel, model)
