"""What `show` says of the taught texts: their size, and likely slips in their glosses."""

from collections.abc import Iterator

from learner.cli.lessons import counted
from learner.sketch.slips import Slip, slips
from learner.store.annotations import Annotations

_SLIPS_SHOWN = 20


def gloss_lines(annotations: Annotations) -> Iterator[str]:
    if annotations.texts:
        sentences = annotations.latest(len(annotations.sentences))
        words = sum(token.approved for sentence in sentences for token in sentence.tokens)
        yield (
            f"Taught      {counted(words, 'analysed word')} in "
            f"{counted(len(sentences), 'sentence')} of {counted(len(annotations.texts), 'text')}"
        )


def slip_lines(annotations: Annotations) -> Iterator[str]:
    if found := slips(annotations):
        more = f" (the first {_SLIPS_SHOWN} of {len(found):,}; --json has all)"
        yield f"\nLikely slips in the taught glosses{more * (len(found) > _SLIPS_SHOWN)}"
    for slip in found[:_SLIPS_SHOWN]:
        yield f"  {_said(slip)}: see {slip.places[0]}"


def _said(slip: Slip) -> str:
    rare, usual = _times(slip.rare_count), _times(slip.usual_count)
    if slip.kind == "label":
        return f"{slip.rare} is written {rare} and {slip.usual} {usual}"
    verb = "glossed" if slip.kind == "gloss" else "analysed as"
    return f"{slip.of} is {verb} {slip.rare} {rare} and {slip.usual} {usual}"


def _times(count: int) -> str:
    return {1: "once", 2: "twice"}.get(count, f"{count:,} times")
