"""A word list: `count word` a line."""

from collections.abc import Iterator

from learner.state.exports import commonest_first
from learner.stream import Stream


def counts_file(stream: Stream) -> Iterator[str]:
    store = stream.grammar.store
    counts = store.counts.tolist()
    return (f"{counts[number]} {store.words[number]}\n" for number in commonest_first(store))
