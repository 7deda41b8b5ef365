"""The overview and the lexicon as one JSON object."""

import json
from collections.abc import Iterator

from learner.state.exports import lexicon, overview
from learner.stream import Stream


def json_file(stream: Stream) -> Iterator[str]:
    yield json.dumps(overview(stream) | {"lexicon": list(lexicon(stream))}, ensure_ascii=False)
    yield "\n"
