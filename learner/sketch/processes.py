"""The processes that the stored words show, each with examples."""

from collections import defaultdict
from dataclasses import dataclass

import numpy as np

from learner.arrays import State
from learner.grammar.ends import ENDS
from learner.model import Model
from learner.morphology.processes.evidence import SHORTEST_BASE
from learner.morphology.processes.inventory import NAMES, Process
from learner.morphology.processes.taught import processes_in

_EXAMPLES = 4


@dataclass(frozen=True)
class ProcessInUse:
    kind: str
    description: str
    words: int
    # Each is a word and its parse.
    examples: list[tuple[str, str]]

    @property
    def title(self) -> str:
        return self.kind.replace("_", " ").capitalize()

    def to_json(self) -> State:
        return vars(self) | {"examples": [{"word": w, "parse": p} for w, p in self.examples]}


def processes_in_use(model: Model) -> list[ProcessInUse]:
    """Those of most words first."""
    store, processes, taught = model.store, model.lexicon.processes, model.annotations.parses
    order = np.argsort(-store.counts, kind="stable").tolist()
    parses = {word: own[0] for word, own in taught.items()}
    for number in order if processes.all else ():
        if store.entries[number]:
            parses.setdefault(store.words[number], store.parse_of(number))
    uses: defaultdict[Process, list[tuple[str, str]]] = defaultdict(list)

    def doubt(word: str) -> tuple[bool, int, float]:
        """The best example has no other morpheme, and a long root that is commoner than it is."""
        morphemes = parses[word].morphemes
        root = next((m.form for m in morphemes if m.kind == "root"), word)
        is_clear = len(root) >= SHORTEST_BASE and store.frequency(root) > store.frequency(word)
        return word not in taught, len(morphemes), -store.frequency(word) * is_clear

    for word in sorted(parses, key=doubt) if processes.all else ():
        parse = parses[word]
        for process in processes_in(word, parse, processes):
            uses[process].append((word, str(parse)))
    found = [
        ProcessInUse(NAMES[type(process)], str(process), len(own), own[:_EXAMPLES])
        for process, own in uses.items()
    ]
    return sorted([*found, *_harmony(model, order)], key=lambda each: -each.words)


def _harmony(model: Model, order: list[int]) -> list[ProcessInUse]:
    store, processes, found = model.store, model.lexicon.processes, []
    for end in ENDS:
        listed = processes.listed.get(end.name, {})
        table = store.stems(end).table
        for harmony in processes.harmony.get(end.name, ()):
            varied = [pair for pair in listed.items() if set(pair[0]) & set(harmony.vowels)]
            variants = {form for pair in varied for form in pair}
            own = [n for n in order if table.affixes[table.affix_of[n]] in variants]
            # The commonest word of each variant of the commonest affix.
            first = {table.affixes[table.affix_of[n]]: n for n in own[::-1]}
            shown = [first[form] for form in dict.fromkeys(sum(varied[:3], ())) if form in first]
            examples = [(store.words[n], "-".join(store.morphs_of(n))) for n in shown[:_EXAMPLES]]
            if own:
                side = "after" if end.name == "suffix" else "before"
                description = f"a {end.name} has {harmony.rule(side)}"
                found.append(ProcessInUse("vowel_harmony", description, len(own), examples))
    return found
