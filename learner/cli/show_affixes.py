"""The part of `show` that lists the affixes, their order, their variants and the processes."""

from collections.abc import Iterator

from learner.cli.lessons import counted
from learner.grammar.ends import PREFIXES, SUFFIXES
from learner.sketch.inventory import Inventory, cited

_AFFIXES_SHOWN, _VARIANTS_SHOWN, _MORPHS_IN_A_SLOT = 25, 8, 10
_EXAMPLES_SHOWN = 4


def affix_lines(inventory: Inventory) -> Iterator[str]:
    shown = inventory.affixes[:_AFFIXES_SHOWN]
    if not shown:
        return
    width = max(len("Affix"), *(len(affix.written) for affix in shown))
    yield f"\n{'Affix':{width}}  Role     Words  Examples"
    for affix in shown:
        examples = ", ".join(affix.examples(_EXAMPLES_SHOWN))
        yield f"{affix.written:{width}}  {affix.end.name}  {len(affix.hosts):6,}  {examples}"
    yield from _order_lines(inventory)
    if inventory.variants:
        yield "\nVariants of one affix"
    for each in inventory.variants[:_VARIANTS_SHOWN]:
        for number, variant in enumerate(each):
            yield f"{'    ' if number else '  '}{variant.affix.written} {variant.condition}"


def process_lines(inventory: Inventory) -> Iterator[str]:
    if inventory.processes:
        yield "\nProcesses"
    for each in inventory.processes:
        yield f"  {each.title}: {each.description} ({counted(each.words)})"
        yield "    " + ", ".join(f"{word} ({parse})" for word, parse in each.examples)


def _order_lines(inventory: Inventory) -> Iterator[str]:
    prefixes, suffixes = inventory.order[PREFIXES], inventory.order[SUFFIXES]
    if prefixes or suffixes:
        yield "\nOrder, from the start of a word"
        for place, slot in enumerate([*prefixes, [], *suffixes], -len(prefixes)):
            morphs = [*map(cited, slot[:_MORPHS_IN_A_SLOT]), *"…"[: len(slot) > _MORPHS_IN_A_SLOT]]
            yield f"  {place:+}  {'  '.join(morphs)}" if place else "   0  stem"
