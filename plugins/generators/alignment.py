"""Alignment (Ćavar et al. 2004, section 1.2.1): `speaks` + `speak` → `speak s`."""

from collections.abc import Iterator

from learner.protocols import Context, Cuts


class Alignment:
    """Cuts at both edges of each known morph found in the word, longest morph first."""

    def propose(self, context: Context) -> Iterator[Cuts]:
        word, count = context.word, context.morphs.count
        for length in range(len(word) - 1, 0, -1):
            for start in range(len(word) - length + 1):
                if count(word[start : start + length]):
                    yield tuple(cut for cut in (start, start + length) if 0 < cut < len(word))
