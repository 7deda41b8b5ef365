"""Morfessor's text model: `count morph + morph` a line."""

from collections.abc import Iterator

from learner.engine import Learner
from learner.state.exports import all_morphs


def morfessor_file(learner: Learner) -> Iterator[str]:
    for _, count, morphs in all_morphs(learner):
        # Morfessor drops a word of count 0, which one that was only taught has.
        yield f"{max(count, 1)} {' + '.join(morphs)}\n"
