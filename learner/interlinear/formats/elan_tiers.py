"""The tiers of an ELAN file as trees of annotations, to which annotations and tiers can be added.

pympi-ling writes a file anew from what it understood, and so drops the rest.
"""

from __future__ import annotations

import re
from bisect import bisect_right
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import count

from learner.errors import InputError
from learner.interlinear import xml_tree
from learner.interlinear.xml_tree import Element, Tree

ASSOCIATION, SUBDIVISION, INCLUDED = "Symbolic_Association", "Symbolic_Subdivision", "Included_In"
MAX_TIER_DEPTH = 30


@dataclass(eq=False, slots=True)
class Tier:
    element: Element
    # How it depends on its parent.
    constraint: str = ""
    # Its name without the speaker.
    name: str = ""
    parent: Tier | None = None
    annotations: list[Annotation] = field(default_factory=list)
    # The last element for each annotation of the top tier, so that new ones stand in order.
    last: dict[int, Element] = field(default_factory=dict)

    @property
    def id(self) -> str:
        return self.element.get("TIER_ID", "")

    @property
    def speaker(self) -> str:
        return self.element.get("PARTICIPANT", "")

    @property
    def line(self) -> list[Tier]:
        """Itself and its ancestors."""
        return [self, *(self.parent.line if self.parent else [])]

    @property
    def unit(self) -> Tier:
        """The tier whose annotations it matches one to one."""
        return self.parent.unit if self.parent and self.constraint == ASSOCIATION else self


@dataclass(eq=False, slots=True)
class Annotation:
    element: Element
    tier: Tier
    value: str
    # The place of its topmost ancestor in that one's tier.
    place: int = 0
    parent: Annotation | None = None
    children: dict[Tier, list[Annotation]] = field(default_factory=dict)

    @property
    def id(self) -> str:
        return self.element.get("ANNOTATION_ID", "")

    def below(self, tier: Tier | None) -> list[Annotation]:
        """The annotations of a tier that belong to it, whichever of the two is higher."""
        if tier is None:
            return []
        if tier is self.tier:
            return [self]
        if self.tier not in tier.line:
            return self.parent.below(tier) if self.parent else []
        return [own for above in self.below(tier.parent) for own in above.children.get(tier, ())]

    def descendants(self) -> Iterator[Annotation]:
        for own in (own for children in self.children.values() for own in children):
            yield own
            yield from own.descendants()

    def set(self, text: str) -> None:
        if text != self.value and (element := self.element.find("ANNOTATION_VALUE")) is not None:
            xml_tree.set_value(element, text)
            self.element.attrib.pop("CVE_REF", "")
            self.value = text


class Tiers:
    def __init__(self, text: str, name: str) -> None:
        self.tree = Tree(text, name, "ANNOTATION_DOCUMENT")
        root = self.tree.root
        self._slots = {slot.get("TIME_SLOT_ID", ""): slot for slot in root.iter("TIME_SLOT")}
        self._types = {
            own.get("LINGUISTIC_TYPE_ID", ""): own for own in root.iterchildren("LINGUISTIC_TYPE")
        }
        self.all = [self._tier(element) for element in root.iterchildren("TIER")]
        by_id = {tier.id: tier for tier in self.all}
        for tier in self.all:
            tier.parent = by_id.get(tier.element.get("PARENT_REF") or "\0")
        for tier in self.all:
            above: Tier | None = tier
            for _ in range(MAX_TIER_DEPTH):
                above = above and above.parent
            if above:
                raise InputError(f"{name}: the tier {tier.id!r} is nested too deep, or in itself")
        for tier in sorted(self.all, key=lambda tier: len(tier.line)):
            self.link(tier)
        ids = [own.id for tier in self.all for own in tier.annotations]
        self._counter = root.find("HEADER/PROPERTY[@NAME='lastUsedAnnotationId']")
        self._last_id = _highest([*ids, xml_tree.value(self._counter)])
        self._slot_numbers = count(_highest(list(self._slots)) + 1)

    def _tier(self, element: Element) -> Tier:
        tier = Tier(element, self.type_of(element).get("CONSTRAINTS", ""))
        tier.annotations = [
            Annotation(own, tier, xml_tree.value(own.find("ANNOTATION_VALUE")), place)
            for place, own in enumerate(element.iter("ALIGNABLE_ANNOTATION", "REF_ANNOTATION"))
        ]
        if element.get("PARENT_REF") and not tier.constraint:
            targets = [own.element.get("ANNOTATION_REF") for own in tier.annotations]
            tier.constraint = ASSOCIATION if len(set(targets)) == len(targets) else SUBDIVISION
            tier.constraint = INCLUDED if None in targets else tier.constraint
        return tier

    def type_of(self, tier: Element) -> dict[str, str]:
        found = self._types.get(tier.get("LINGUISTIC_TYPE_REF", ""))
        return {} if found is None else {str(key): str(text) for key, text in found.items()}

    def link(self, tier: Tier) -> None:
        """Gives each annotation its parent: by reference, by a shared time slot, or by time."""
        if not tier.parent:
            return
        parents = tier.parent.annotations
        by_id = {own.id: own for own in parents}
        by_slot = {own.element.get("TIME_SLOT_REF1"): own for own in parents}
        is_timed = tier.constraint not in (ASSOCIATION, SUBDIVISION)
        timed = [(span, own) for own in parents if is_timed and (span := self.times(own))]
        timed.sort(key=lambda pair: pair[0])
        starts = [span[0] for span, _ in timed]
        previous = None
        for own in tier.annotations:
            if (target := own.element.get("ANNOTATION_REF")) is not None:
                own.parent = by_id.get(target)
            elif (slot := own.element.get("TIME_SLOT_REF1")) in by_slot:
                own.parent = by_slot[slot]
            elif span := self._span(own):
                found = bisect_right(starts, middle := sum(span) / 2) - 1
                own.parent = (
                    timed[found][1] if found >= 0 and middle <= timed[found][0][1] else None
                )
            else:
                own.parent = previous
            if previous := own.parent:
                previous.children.setdefault(tier, []).append(own)
                own.place, tier.last[previous.place] = previous.place, _wrapper(own)
        for parent in parents:
            if len(children := parent.children.get(tier, [])) > 1:
                children[:] = self._in_order(children)

    def _in_order(self, siblings: list[Annotation]) -> list[Annotation]:
        if all(spans := [self._span(own) for own in siblings]):
            return [siblings[n] for n in sorted(range(len(spans)), key=lambda n: spans[n] or ())]
        following = {own.element.get("PREVIOUS_ANNOTATION"): own for own in siblings}
        chain: list[Annotation] = []
        while own := following.pop(chain[-1].id if chain else None, None):
            chain.append(own)
        return chain if len(chain) == len(siblings) else siblings

    def _span(self, annotation: Annotation) -> tuple[int, int] | None:
        slots = (self._slots.get(annotation.element.get(f"TIME_SLOT_REF{n}", "")) for n in (1, 2))
        start, stop = ("" if slot is None else slot.get("TIME_VALUE", "") for slot in slots)
        is_aligned = re.fullmatch("[0-9]{1,12} [0-9]{1,12}", f"{start} {stop}")
        return (int(start), int(stop)) if is_aligned else None

    def times(self, annotation: Annotation) -> tuple[int, int] | None:
        span = self._span(annotation)
        return self.times(annotation.parent) if annotation.parent and not span else span

    def add_tier(self, tier_id: str, name: str, parent: Tier, constraint: str) -> Tier:
        root, taken = self.tree.root, {tier.id for tier in self.all}
        tier_id = next(own for n in count(1) if (own := tier_id + f"-{n}" * (n > 1)) not in taken)
        attributes = {"LINGUISTIC_TYPE_REF": self._type(name, constraint), "PARENT_REF": parent.id}
        attributes |= {"PARTICIPANT": parent.speaker} if parent.speaker else {}
        element = self.tree.add(
            root, "TIER", attributes | {"TIER_ID": tier_id}, after=self.all[-1].element
        )
        self.all.append(Tier(element, constraint, name, parent))
        return self.all[-1]

    def _type(self, name: str, constraint: str) -> str:
        root = self.tree.root
        while name in self._types and self._types[name].get("CONSTRAINTS") != constraint:
            name += "_"
        if name not in self._types:
            attributes = {"CONSTRAINTS": constraint, "GRAPHIC_REFERENCES": "false"}
            attributes |= {"LINGUISTIC_TYPE_ID": name, "TIME_ALIGNABLE": "false"}
            last = [*root.iterchildren("TIER", "LINGUISTIC_TYPE")][-1]
            self._types[name] = self.tree.add(root, "LINGUISTIC_TYPE", attributes, after=last)
        if root.find(f"CONSTRAINT[@STEREOTYPE='{constraint}']") is None:
            last = [*root.iterchildren("LINGUISTIC_TYPE", "LOCALE", "LANGUAGE", "CONSTRAINT")][-1]
            attributes = {"DESCRIPTION": constraint.replace("_", " "), "STEREOTYPE": constraint}
            self.tree.add(root, "CONSTRAINT", attributes, after=last)
        return name

    def only(self, anchor: Annotation, tier: Tier) -> Annotation:
        """The first annotation of a tier that belongs to the anchor. It is made if need be."""
        if found := anchor.below(tier):
            return found[0]
        assert tier.parent
        return self.arrange(self.only(anchor, tier.parent), tier, [None])[0]

    def arrange(
        self, parent: Annotation, tier: Tier, wanted: list[Annotation | None]
    ) -> list[Annotation]:
        """Gives a parent these children, in this order, with a new one for each None."""
        old = parent.children.get(tier, [])
        if wanted == old:
            return old
        is_symbolic = tier.constraint in (ASSOCIATION, SUBDIVISION)
        children: list[Annotation] = []
        for own in wanted:
            after = _wrapper(children[-1]) if children else None
            before = _wrapper(old[0]) if old and not children else None
            children.append(own or self._add(parent, tier, is_symbolic, after, before))
            if is_symbolic and after is not None:
                children[-1].element.set("PREVIOUS_ANNOTATION", children[-2].id)
            elif is_symbolic:
                children[-1].element.attrib.pop("PREVIOUS_ANNOTATION", "")
        for gone in (own for own in old if own not in children):
            for own in (gone, *gone.descendants()):
                own.tier.last.pop(own.place, None)
                xml_tree.remove(_wrapper(own))
        if children:
            tier.last[parent.place] = _wrapper(children[-1])
            if not is_symbolic:
                self._share_time(parent, children)
        parent.children[tier] = children
        return children

    def _add(
        self,
        parent: Annotation,
        tier: Tier,
        is_symbolic: bool,
        after: Element | None,
        before: Element | None,
    ) -> Annotation:
        if after is None and before is None:
            places = range(parent.place, -1, -1) if tier.last else ()
            after = next((tier.last[place] for place in places if place in tier.last), None)
            before = tier.element.find("ANNOTATION") if after is None else None
        self._last_id += 1
        attributes = {"ANNOTATION_ID": f"a{self._last_id}"}
        attributes |= {"ANNOTATION_REF": parent.id} if is_symbolic else {}
        wrapper = self.tree.add(tier.element, "ANNOTATION", after=after, before=before)
        tag = "REF_ANNOTATION" if is_symbolic else "ALIGNABLE_ANNOTATION"
        element = self.tree.add(wrapper, tag, attributes)
        self.tree.add(element, "ANNOTATION_VALUE", text="")
        if self._counter is not None:
            self._counter.text = str(self._last_id)
        return Annotation(element, tier, "", parent.place, parent)

    def _share_time(self, parent: Annotation, children: list[Annotation]) -> None:
        """Inner boundaries have no time, unless ELAN demands one: then the shares are equal."""
        while parent.parent and "TIME_SLOT_REF1" not in parent.element.attrib:
            parent = parent.parent
        slots = [parent.element.get(f"TIME_SLOT_REF{n}", "") for n in (1, 2)]
        span = self.times(parent) if children[0].tier.constraint == INCLUDED else None
        for number in range(1, len(children) if slots[0] in self._slots else 0):
            attributes = {"TIME_SLOT_ID": (name := f"ts{next(self._slot_numbers)}")}
            if span:
                time = span[0] + (span[1] - span[0]) * number // len(children)
                attributes["TIME_VALUE"] = str(time)
            after = self._slots[slots[-2]]
            self._slots[name] = self.tree.add(after, "TIME_SLOT", attributes, after=after)
            slots.insert(-1, name)
        for own, start, stop in zip(children, slots, slots[1:], strict=False):
            own.element.attrib.update({"TIME_SLOT_REF1": start, "TIME_SLOT_REF2": stop})


def _wrapper(annotation: Annotation) -> Element:
    wrapper = annotation.element.getparent()
    assert wrapper is not None
    return wrapper


def _highest(ids: list[str]) -> int:
    return max(
        (int(found[0]) for own in ids if (found := re.search("[0-9]{1,18}$", own))), default=0
    )
