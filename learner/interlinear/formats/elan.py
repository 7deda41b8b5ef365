"""ELAN: finds the tiers of each speaker, and puts all sentences in the order of their times."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Sequence
from typing import ClassVar

from learner.corpus.formats import tier_choice
from learner.corpus.formats.tier_names import role_and_speaker
from learner.errors import InputError
from learner.interlinear import lines
from learner.interlinear.formats.elan_speaker import Speaker
from learner.interlinear.formats.elan_tiers import (
    ASSOCIATION,
    Tier,
    Tiers,
)
from learner.interlinear.options import ROLES
from learner.interlinear.records import Heading, Record, Source, Word
from learner.interlinear.tiers import choose_tiers
from learner.interlinear.xml_tree import DECLARATION, escaped

_SENTENCE_MILLISECONDS = 3000


class Elan(Source):
    has_word_elements = True
    own_tiers: ClassVar = {"text": "tx"}

    def read(self, text: str) -> None:
        self._file = Tiers(text, self.name)
        for tier in self._file.all:
            tier.name = _name_of(tier)
        usable = [tier for tier in self._file.all if tier.annotations or tier.parent]
        spoken = [] if "text" in self.options.tiers else self._spoken(usable)
        for tier in spoken:
            tier.name = spoken[0].name
        names = list(dict.fromkeys(tier.name for tier in usable))
        by_id = {tier.id: tier.name for tier in usable}
        asked = {role: by_id.get(name, name) for role, name in self.options.tiers.items()}
        if spoken and spoken[0].name not in asked.values():
            asked["text"] = spoken[0].name
        types = {tier.name: tier.element.get("LINGUISTIC_TYPE_REF", "") for tier in usable}
        self.tiers = choose_tiers(self.name, names, self._rows(), asked, types)
        main = self.tiers.get("text") or self.tiers.get("words") or self.tiers.get("morphemes")
        if not main and usable:
            raise InputError(
                f"{self.name}: cannot tell which tier holds the text; name it, "
                f"as in --tiers text=tx. The tiers are {', '.join(names[:30])}"
            )
        speakers = [Speaker(self._file, t, self.tiers) for t in usable if t.name == main]
        found = [(own, sentence) for own in speakers for sentence in own.sentences.annotations]
        if self.is_skeleton:
            found.sort(key=lambda pair: int(pair[1].id[1:]))
        else:
            found.sort(key=lambda pair: self._file.times(pair[1]) or (0, 0))
        pairs = [(pair, pair[0].record(pair[1], self.is_skeleton)) for pair in found]
        self._sentences = [pair for pair, record in pairs if record.words]
        self.records = [record for _, record in pairs if record.words]
        forms = (item.form for r in self.records for word in r.words for item in word.items)
        self.style = lines.style_of(forms, "morpheme")
        taken = [own.tiers for own in speakers]
        self.tiers = {
            role: "+".join(tiers[role].id for tiers in taken if role in tiers)
            for role in ROLES
            if any(role in tiers for tiers in taken)
        }
        for own in speakers:
            self.style = "word" if own.has_word_lines else self.style
            self.has_morpheme_elements = not own.has_sentence_lines
            self.has_word_elements &= "words" in own.tiers or "morphemes" not in own.tiers

    def _spoken(self, tiers: list[Tier]) -> list[Tier]:
        """The tiers of text that `learn` would read."""
        profiles = []
        for tier in tiers:
            own = tier_choice.Tier(tier.id, tier.parent.id if tier.parent else None, tier.speaker)
            own.sort = tier.element.get("LINGUISTIC_TYPE_REF", "")
            own.is_minor = "CONTROLLED_VOCABULARY_REF" in self._file.type_of(tier.element)
            for annotation in tier.annotations[:200]:
                own.note(annotation.value, *self._file.times(annotation) or ())
            profiles.append(own)
        chosen = tier_choice.choose_tiers(profiles)
        if chosen and (doubt := tier_choice.doubt_about(chosen, profiles)):
            self.remarks.append(f"Check the choice of tiers: {doubt}.")
        return [tier for tier, own in zip(tiers, profiles, strict=True) if own in chosen]

    def _rows(self) -> list[dict[str, str]]:
        """What each tier has for a stretch of time."""
        rows: dict[object, dict[str, list[str]]] = defaultdict(lambda: defaultdict(list))
        for tier in (tier for tier in self._file.all if not tier.parent):
            for top in tier.annotations[:: len(tier.annotations) // 500 + 1]:
                row = rows[self._file.times(top) or top]
                for own in (top, *top.descendants()):
                    row[own.tier.name].append(own.value)
        return [{name: " ".join(row[name]).strip() for name in row} for row in rows.values()]

    def update(self, number: int, words: Sequence[Word]) -> None:
        speaker, sentence = self._sentences[number]
        speaker.update(sentence, self.records[number].words, words)

    def text(self) -> str:
        return self._file.tree.text()

    @classmethod
    def skeleton(cls, records: Sequence[Record], heading: Heading) -> str:
        """ELAN needs times, so sentences that have none follow one another at a fixed pace."""
        slots, end = [], 0
        tiers: dict[tuple[str, str], list[str]] = defaultdict(list)
        for number, record in enumerate(records):
            start, end = record.milliseconds or (end, end + _SENTENCE_MILLISECONDS)
            slots += [(start, 2 * number + 1), (end, 2 * number + 2)]
            own = {"ref": record.reference or str(number + 1), "tx": record.text}
            for row, (name, text) in enumerate((own | {"ft": record.translation}).items(), 1):
                tag, link = "REF_ANNOTATION", f'ANNOTATION_REF="a{3 * number + 1}"'
                if name == "ref":
                    tag = "ALIGNABLE_ANNOTATION"
                    link = " ".join(f'TIME_SLOT_REF{n}="ts{2 * number + n}"' for n in (1, 2))
                tiers[name, record.speaker or "A"] += [
                    f'        <ANNOTATION>\n            <{tag} ANNOTATION_ID="a{3 * number + row}" '
                    f"{link}>\n                <ANNOTATION_VALUE>{escaped(text)}</ANNOTATION_VALUE>"
                    f"\n            </{tag}>\n        </ANNOTATION>\n"
                ] * bool(text)
        body = "".join(
            f'    <TIER LINGUISTIC_TYPE_REF="{"ref" if name == "ref" else "line"}" '
            + f'PARENT_REF="ref@{escaped(speaker)}" ' * (name != "ref")
            + f'PARTICIPANT="{escaped(speaker)}" TIER_ID="{name}@{escaped(speaker)}">\n'
            + f"{''.join(annotations)}    </TIER>\n"
            for (name, speaker), annotations in tiers.items()
        )
        order = "".join(
            f'        <TIME_SLOT TIME_SLOT_ID="ts{number}" TIME_VALUE="{time}"/>\n'
            for time, number in sorted(slots)
        )
        return _SKELETON.format(last=3 * len(records), order=order, tiers=body)


def _name_of(tier: Tier) -> str:
    """`tx` for `tx@Ann` and `Ann_tx`. A tier that is named for its speaker goes by its type."""
    if of_fieldworks := re.search(r"(phrase|word|morph)-[a-z]+(-.*|$)", tier.id):
        return of_fieldworks[0]
    name = role_and_speaker(tier.id, tier.speaker)[0]
    return name or tier.element.get("LINGUISTIC_TYPE_REF") or tier.id


_SKELETON = f"""{DECLARATION}\
<ANNOTATION_DOCUMENT xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" AUTHOR="" \
DATE="1970-01-01T00:00:00+00:00" FORMAT="3.0" VERSION="3.0" \
xsi:noNamespaceSchemaLocation="http://www.mpi.nl/tools/elan/EAFv3.0.xsd">
    <HEADER MEDIA_FILE="" TIME_UNITS="milliseconds">
        <PROPERTY NAME="lastUsedAnnotationId">{{last}}</PROPERTY>
    </HEADER>
    <TIME_ORDER>
{{order}}    </TIME_ORDER>
{{tiers}}    <LINGUISTIC_TYPE LINGUISTIC_TYPE_ID="ref" TIME_ALIGNABLE="true"/>
    <LINGUISTIC_TYPE CONSTRAINTS="{ASSOCIATION}" LINGUISTIC_TYPE_ID="line" TIME_ALIGNABLE="false"/>
    <CONSTRAINT DESCRIPTION="Symbolic Association" STEREOTYPE="{ASSOCIATION}"/>
</ANNOTATION_DOCUMENT>
"""
