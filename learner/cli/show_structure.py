"""The parts of `show` beyond affixes and signatures: rules, merges, classes and cue words."""

from collections.abc import Iterator, Sequence

from learner.arrays import State
from learner.grammar.ends import PREFIXES, SUFFIXES
from learner.grammar.signatures import label

_ROWS_SHOWN, _CUES_SHOWN = 5, 10
_EXAMPLES = 12


def structure_lines(found: State) -> Iterator[str]:
    for title, lines in (
        ("Rules with both prefixes and suffixes", _rules(found)),
        ("Merged signatures", _merged(found)),
        ("Joined through a stem change", _respelled(found)),
        ("Transforms split by their contexts", _splits(found)),
        ("Kernel cue words", _cues(found)),
    ):
        if rows := [f"  {line}" for line in lines]:
            yield from ("", title, *rows)
    if found["morph_classes"]["closed"]:
        yield ""
        for name, morphs in found["morph_classes"].items():
            yield f"{name.capitalize() + ' class':13} {len(morphs):,} morphs: {_some(morphs)}"
    if symbols := found["stem_symbols"]:
        stems = sum(len(signature["stems"]) for signature in symbols.values())
        named = [f"{symbol} {label(signature['affixes'])}" for symbol, signature in symbols.items()]
        yield f"Stem symbols  {len(symbols):,} for {stems:,} stems: {_some(named, 5)}"


def _rules(found: State) -> Iterator[str]:
    both = [rule for rule in found["rules"] if any(rule["prefixes"]) and any(rule["suffixes"])]
    for rule in [rule for rule in both if len(rule["stems"]) > 1][:_ROWS_SHOWN]:
        prefixes, stems = label(rule["prefixes"], PREFIXES), _some(rule["stems"], 4)
        yield f"{prefixes} + {{{stems}}} + {label(rule['suffixes'])}"


def _merged(found: State) -> Iterator[str]:
    for key, end in (("merged_signatures", SUFFIXES), ("merged_prefix_signatures", PREFIXES)):
        for merged in found[key]:
            members = " + ".join(label(member, end) for member in merged["members"])
            yield f"{label(merged['affixes'], end)} ({len(merged['stems']):,} stems) = {members}"


def _respelled(found: State) -> Iterator[str]:
    for row in found["respelled_signatures"][:_ROWS_SHOWN]:
        yield f"{label(row['affixes'])} → {label(row['joined'])} ({row['stem_count']:,} stems)"


def _splits(found: State) -> Iterator[str]:
    for name, parts in list(found["split_transforms"].items())[:_ROWS_SHOWN]:
        yield f"{name}: " + " | ".join(", ".join(part["words"][:4]) for part in parts)


def _cues(found: State) -> Iterator[str]:
    if not (cues := found["kernel_cues"]):
        return
    width = max(4, *(len(cue["word"]) for cue in cues[:_CUES_SHOWN]))
    yield f"{'Word':{width}}  Covered  Bits left  Bits right  Selects"
    for cue in cues[:_CUES_SHOWN]:
        figures = "{covered:6.1f}%  {left:9.2f}  {right:10.2f}  {selects}".format_map(cue)
        yield f"{cue['word']:{width}}  {figures}"
    means = "{left:.2f} bits on the left and {right:.2f} on the right".format_map(
        found["selection"]
    )
    yield f"{len(cues):,} words stand beside all the others. On average they give {means}."


def _some(items: Sequence[str], limit: int = _EXAMPLES) -> str:
    return ", ".join([*items[:limit], "…"] if len(items) > limit else items)
