"""Tagged text: `word/tag`, one utterance a line."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import accumulate

from learner.corpus.batch import Batch
from learner.corpus.formats.base import Parser, for_each_word

_TAGGED = re.compile(r"(?!\w+://)\S+/(?![0-9]+$)[^\s/]{1,24}")


def is_tagged(token: str) -> bool:
    return len(token) < 200 and _TAGGED.fullmatch(token) is not None


class TaggedParser(Parser):
    """The tag follows the last slash. A word without one has the empty tag."""

    def feed(self, block: str) -> Iterator[Batch]:
        lines = list(map(str.split, block.split("\n")))
        parts = [token.rpartition("/") for tokens in lines for token in tokens]
        forms = [form if slash else tag for form, slash, tag in parts]
        batch = self.source.split_fields(forms)
        batch.tags = for_each_word([tag if slash else "" for _, slash, tag in parts], batch)
        words_before = [0, *batch.ends]
        batch.ends = [words_before[tokens] for tokens in accumulate(map(len, lines[:-1]))]
        yield batch
