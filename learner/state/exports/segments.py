"""Each word and its morphs, as gold files have them."""

from collections.abc import Iterator

from learner.engine import Learner
from learner.state.exports import all_morphs


def segments_file(learner: Learner) -> Iterator[str]:
    for word, _, morphs in all_morphs(learner):
        yield f"{word}\t{' '.join(morphs)}\n"
