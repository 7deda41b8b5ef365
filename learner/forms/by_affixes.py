"""Forms with no lessons: a cell is the affixes and processes that a word has around its root."""

from collections import defaultdict
from collections.abc import Iterable
from functools import cached_property

import numpy as np

from learner.errors import InputError
from learner.forms.speller import Speller
from learner.grammar.ends import ENDS, PREFIXES, SUFFIXES, End
from learner.grammar.signatures import NULL_AFFIX
from learner.model import Model
from learner.morphology.processes.fusion import Fusion
from learner.morphology.processes.infixes import Infix
from learner.morphology.processes.inventory import Process
from learner.morphology.processes.reduplication import Reduplication
from learner.morphology.processes.taught import processes_in
from learner.morphology.processes.vowel_changes import VowelChange
from learner.sketch.inventory import Inventory
from learner.store.stem_index import split
from learner.types import Parse

# From the root outward, suffixes first: `-er`, `un-`, `<um>`, `CV~`.
# An affix stands for all its variants.
Steps = tuple[str, ...]

_BEAM = 8
# A spelling that the text has is this many times likelier than its letters alone make it.
_ATTESTED_ODDS = 200.0
_MISSED_AT = 4.0
_HYPHENS = str.maketrans("‐‑–−", "----")


def label(steps: Steps) -> str:
    """As the steps stand in a word."""
    after = [step for step in steps if step[0] in "-~"]
    return " ".join([*(step for step in steps[::-1] if step not in after), *after]) or NULL_AFFIX


class Affixation:
    def __init__(self, model: Model) -> None:
        self.model, self._processes = model, model.lexicon.processes
        self._spellers: dict[str, Speller] = {}
        # By cell: a low estimate of how common its form is beside a root's other forms.
        self._shares: dict[Steps, float] = {}
        self._named = {_name(p): p for p in self._processes.all[::-1] if _name(p)}

    @cached_property
    def inventory(self) -> Inventory:
        return Inventory(self.model)

    @cached_property
    def _variants(self) -> dict[str, list[str]]:
        """By each affix as it is written: all its variants, the commonest first."""
        found = {affix.written: [affix.written] for affix in self.inventory.affixes}
        rank = {written: number for number, written in enumerate(found)}
        sets = [[variant.affix.written for variant in own] for own in self.inventory.variants]
        for end in ENDS:
            sets += [list(map(end.written, pair)) for pair in self._pairs_of_variants(end)]
        for own in sets:
            joined = {other for written in own for other in found.get(written, [written])}
            found |= dict.fromkeys(
                joined, sorted(joined, key=lambda w: (rank.get(w, len(rank)), w))
            )
        return found

    def _pairs_of_variants(self, end: End) -> Iterable[tuple[str, str]]:
        yield from self._processes.listed.get(end.name, {}).items()
        if end is PREFIXES:
            # `mem-`, `men-` and `meng-` are the `me-` of other stems.
            fused = (p.prefix for p in self._processes.all if isinstance(p, Fusion))
            yield from ((prefix, prefix[:2]) for prefix in fused if len(prefix) > 2)

    def step_of(self, end: End, affix: str) -> str:
        written = end.written(affix)
        return self._variants.get(written, [written])[0]

    def around_root(self, word: str, parse: Parse) -> tuple[str, Steps]:
        morphemes = parse.morphemes
        roots = [n for n, morpheme in enumerate(morphemes) if morpheme.kind == "root"] or [0]
        root = "".join(m.form for m in morphemes[roots[0] : roots[-1] + 1] if m.kind != "infix")
        own = processes_in(word, parse, self._processes) if self._named else []
        named = {
            kind: next((_name(p) for p in own if isinstance(p, of)), "")
            for kind, of in (("infix", Infix), ("reduplicant", Reduplication))
        }
        after, before, pending = list[str](), list[str](), list[str]()
        for number, morpheme in reversed(list(enumerate(morphemes))):
            step, kind = named.get(morpheme.kind), morpheme.kind
            if kind == "infix":
                pending = [step] if step else []
                continue
            if number > roots[-1] and morpheme.form != NULL_AFFIX:
                after.append(step or self.step_of(SUFFIXES, morpheme.form))
            elif number < roots[0] and morpheme.form != NULL_AFFIX:
                before.append(step or self.step_of(PREFIXES, morpheme.form))
            before, pending = before + pending, []
        return root, (*after[::-1], *before)

    def read_steps(self, text: str) -> Steps | None:
        """`-er-s`, `un- -ed` or `ed`. None unless the grammar has each of them."""
        after, before = list[str](), list[str]()
        for part in text.translate(_HYPHENS).replace(";", " ").split():
            if part in self._named:
                before.append(part)
            elif part != NULL_AFFIX:
                for affix in filter(None, part.split("-")):
                    ends = ENDS if "-" not in part[0] + part[-1] else [ENDS[part[0] != "-"]]
                    known = [end for end in ends if end.written(affix) in self._variants]
                    if not known:
                        return None
                    (after if known[0] is SUFFIXES else before).append(
                        self.step_of(known[0], affix)
                    )
        return (*after, *before[::-1])

    @cached_property
    def attested(self) -> dict[str, dict[Steps, str]]:
        """By root and cell, the commonest word. A taught word counts, and comes first."""
        store, found = self.model.store, defaultdict[str, dict[Steps, str]](dict)
        taught = self.model.annotations.parses
        for word, parses in taught.items():
            if word not in store.index or any(len(m.spans) != 1 for m in parses[0].morphemes):
                self._file(found, word, parses[0])
        for number in store.commonest_first():
            self._file(found, store.words[number], store.parse_of(number))
        return dict(found)

    def _file(self, found: dict[str, dict[Steps, str]], word: str, parse: Parse) -> None:
        root, steps = self.around_root(word, parse)
        if steps or root == word:
            found[root].setdefault(steps, word)

    def is_missed(self, stem: str, steps: Steps) -> bool:
        """Whether the stem's other forms are so common that this one would have been heard."""
        frequency = self.model.store.frequency

        def uses(cells: dict[Steps, str]) -> int:
            return sum(frequency(word) for own, word in cells.items() if own != steps)

        if steps not in self._shares:
            having = (cells for cells in self.attested.values() if steps in cells)
            shares = [frequency(cells[steps]) / n for cells in having if (n := uses(cells)) > 0]
            # A list of the commonest words lacks whatever is rarer than its last ones.
            least = max(float(np.quantile(self.model.store.counts, 0.1)), 1) if shares else 1
            self._shares[steps] = sorted(shares)[len(shares) // 5] / least if shares else 0
        return uses(self.attested.get(stem, {})) * self._shares[steps] > _MISSED_AT

    def forms(self, stem: str, steps: Steps) -> dict[str, float]:
        """Spellings with their probabilities, the likeliest first."""
        found = {stem: 1.0}
        for step in steps:
            following: defaultdict[str, float] = defaultdict(float)
            for host, share in list(found.items())[:_BEAM]:
                for word, own in self._joined(host, step).items():
                    following[word] += share * own
            found = dict(sorted(following.items(), key=lambda item: -item[1]))
        if not found:
            raise InputError(f"{label(steps)} cannot be applied to {stem!r}")
        return found

    def _joined(self, host: str, step: str) -> dict[str, float]:
        if step in self._named:
            word = self._named[step].apply(host)
            return {word: 1.0} if word else {}
        end = SUFFIXES if step[0] == "-" else PREFIXES
        variants = [written.strip("-") for written in self._variants.get(step, [step])]
        if step not in self._spellers:
            self._spellers[step] = Speller(self.model, end, variants, self._processes.vowels)
        index, taught = self.model.store.index, self.model.annotations.parses
        found = self._spellers[step].spell(host)
        for process in self._processes.all:
            if isinstance(process, Fusion) and end is PREFIXES and process.prefix in variants:
                if word := process.apply(host):
                    found[word] = found.get(word, 0) + 1
            elif isinstance(process, VowelChange) and process.suffix in variants:
                stem = process.apply(host)
                if stem and stem + process.suffix in index:
                    found[stem + process.suffix] = 1
        # Only a word that has this affix blocks the others: `hoped` is not a form of `hop`.
        blocking = self.attested.get(host, {}).get((step,))
        if blocking and (blocking in taught or blocking not in found):
            return {blocking: 1.0}
        for word in found:
            if word == blocking or (word in index and not self._is_anothers(word, host, end)):
                found[word] *= _ATTESTED_ODDS
        total = sum(found.values())
        return {word: share / total for word, share in found.items()}

    def _is_anothers(self, word: str, host: str, end: End) -> bool:
        store = self.model.store
        number = store.index[word]
        stem = split(end, word, store.role_codes[number], store.entries[number])[0]
        return stem != host and (stem == word or stem in store.index)


def _name(process: Process) -> str:
    if isinstance(process, Infix):
        return f"<{process.form}>"
    if isinstance(process, Reduplication):
        shape = process.shape.replace("1", "C").upper()
        return f"~{shape[::-1]}" if process.at_end else f"{shape}{process.filler.strip('-')}~"
    return ""
