"""Each word and its morphs, as gold files have them."""

from collections.abc import Iterator

from learner.state.exports import commonest_first
from learner.stream import Stream


def segments_file(stream: Stream) -> Iterator[str]:
    store = stream.grammar.store
    for number in commonest_first(store):
        yield f"{store.words[number]}\t{' '.join(store.morphs_of(number))}\n"
