"""Morfessor's text model: `count morph + morph` a line."""

from collections.abc import Iterator

from learner.state.exports import commonest_first
from learner.stream import Stream


def morfessor_file(stream: Stream) -> Iterator[str]:
    store = stream.grammar.store
    counts = store.counts.tolist()
    for number in commonest_first(store):
        yield f"{counts[number]} {' + '.join(store.morphs_of(number))}\n"
