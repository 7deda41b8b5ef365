"""A word list: `count word` a line."""

from collections.abc import Iterator

from learner.engine import Learner
from learner.state.exports import all_words


def counts_file(learner: Learner) -> Iterator[str]:
    return (f"{count} {word}\n" for word, count in all_words(learner).items())
