"""The overview and the lexicon as one JSON object."""

import json
from collections.abc import Iterator

from learner.engine import Learner
from learner.state.exports import lexicon, overview


def json_file(learner: Learner) -> Iterator[str]:
    yield json.dumps(overview(learner) | {"lexicon": list(lexicon(learner))}, ensure_ascii=False)
    yield "\n"
