"""The cues of all the built-in cut voters for new words, from `learner.kernels.new_words`."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from learner.arrays import Floats, Ints
from learner.kernels import morphs, new_words, trie
from learner.protocols import WHOLE, CutView

from . import _shared, agreement, branching, code_length, known_words, paradigm, phonotactics
from . import productivity as productive

_WINDOWS = ((1, 0), (2, 0), (3, 0), (1, 1), (2, 1), (3, 1), (2, 2))
# In the order in which the kernel writes them.
_FIRST = {
    "branching": "words shared entropy excess rise fall surprise branches branches_unexpectedly",
    "known_words": "word unexpected_word commoner stems_commoner commoner_than_usual "
    "side_commonness relatives_commoner nearest compound commonness longer_words",
    "paradigm": "sisters implied implies",
    "stem_change": "dropped replaced doubled",
    "phonotactics": "vowel "
    + " ".join(f"variety_{near} surprise_{near} at_edge_{near}" for near in (1, 2, 3)),
    "productivity": "affix_within affix_across free_share free_gain free_in_context free_lift "
    "free_stems bound_share bound_gain bound_in_context bound_lift bound_stems",
    "spelling": "size information one_letter two_letters rare_letter mark doubled double",
    "licence": "licensed",
    # No new word has a meaning, so these stay 0.
    "semantic": "related unrelated sister analogy",
}
_SECOND = {
    "agreement": "side side_and_1 "
    + " ".join(f"window_{near}_{far}" for near, far in _WINDOWS)
    + " cuts_of_side",
    "code_length": "belief posterior posterior_alone spanning in_place common anywhere as_word "
    "familiar morph_size other_cuts",
    "inheritance": "parent",
}
VOTERS = frozenset(_FIRST | _SECOND)
# As plain Python it would be slower than the arrays.
IS_COMPILED = not new_words.__file__.endswith(".py")


def _rows(names: Sequence[str], written: dict[str, str]) -> tuple[Ints, int]:
    """For each of a turn's cues, its row among those that the kernel writes; and their number."""
    order = [(voter, cue) for voter, cues in written.items() for cue in cues.split()]
    row = {
        f"{voter}.{side}{cue}": 2 * place + (side == "right_")
        for place, (voter, cue) in enumerate(order)
        for side in ("", "left_", "right_")
    }
    return np.array([row[name] for name in names]), len(order)


class OnePass:
    """`view` is of any word, and reads the lexicon and the beliefs of the last stage."""

    def __init__(self, view: CutView, first: Sequence[str], second: Sequence[str]) -> None:
        self._first_rows, self._first_size = _rows(first, _FIRST)
        self._second_rows, self._second_size = _rows(second, _SECOND)
        self._licence = _rows(["licence.licensed"], _FIRST)[0][0] // 2
        self._numberings = [view._numbering(*window) for window in _WINDOWS]
        sizes = [numbering.size for numbering in self._numberings]
        self._offsets = np.cumsum([0, *sizes[:-1]], dtype=np.int32)[:, None, None]
        self._within = [view._within(v) for v in (known_words._size_as_word, productive._as_affix)]
        self._paradigms = view.table(paradigm._paradigms)
        letters = view.table(phonotactics._letters)
        points = np.arange(len(view._lexicon.surprisals))
        self._vowelness = letters.vowelness[letters.numbers(points)].astype(np.float32)

        def windows(table: Callable[[int, int], Floats], used: int = len(_WINDOWS)) -> Floats:
            unused = np.zeros(sum(sizes[used:]), np.float32)
            return np.concatenate([*(table(*window) for window in _WINDOWS[:used]), unused])

        words = windows(view._table, 6)
        spread = windows(lambda near, far: view._table(near, far, _shared._log_alike(near)), 3)
        at_edge = windows(lambda near, far: view._table(near, far, phonotactics._at_edge), 3)
        cuts = windows(view._belief_sums)
        inside = windows(lambda near, far: view._table(near, far, _shared.inside))
        self._first = _first_turn(view, np.array([words, spread, at_edge]))
        self._second = _second_turn(view, np.array([words, cuts, inside]))

    def fill(self, view: CutView, cues: Floats, believe: Callable[[], Ints]) -> Ints:
        """Write all of `cues`. `believe` gives the first stage's beliefs, which are returned."""
        layout, slots, strings = view._layout, len(view), view._strings
        contexts = np.empty((len(_WINDOWS), 2, slots), np.int32)
        letters = view._letter_numbers.data
        for numbering, (near, far), own in zip(self._numberings, _WINDOWS, contexts, strict=True):
            numbering.number_contexts(letters, near, far, own.data, False)
        contexts += self._offsets
        given, support = self._given(view), np.zeros((2, 4, slots), np.float32)
        for paradigms, results in zip(self._paradigms, support, strict=True):
            paradigms.add_support(view, results)
        inputs = layout.text.data, strings.data, contexts.data, given.data
        first = np.zeros((self._first_size, 2, slots), np.float32)
        self._first.fill(*inputs, support.data, first.data)
        first[self._licence, 0] = 32 * view.licensed
        cues[: len(self._first_rows)] = first.reshape(-1, slots)[self._first_rows]
        beliefs, longest = believe(), max(map(len, layout.words))
        second = np.zeros((self._second_size, 2, slots), np.float32)
        read, work = np.zeros((morphs.RESULTS + 3, slots)), np.empty((longest + 4) * (longest + 1))
        counted = np.zeros(slots, np.uint8).data
        self._second.fill(*inputs, beliefs.data, counted, read.data, work.data, second.data)
        cues[len(self._first_rows) :] = second.reshape(-1, slots)[self._second_rows]
        return beliefs

    def _given(self, view: CutView) -> Floats:
        text, tries = view._layout.text, view._lexicon.tries
        # The last row takes the one result of `best_within` that no cue reads.
        given = np.zeros((8, 2, len(view)), np.float32)
        given[0], given[1] = view.information, view.frequency
        for values, (near, across) in zip(self._within, ((7, 2), (3, 4)), strict=True):
            for side, first in enumerate((0, tries[0].size)):
                found = values[first:].data, given[near, side].data, given[across, side].data
                trie.best_within(tries[side], text.data, bool(side), *found)
        given[5, 1] = self._vowelness.take(text, mode="clip")
        given[5, 0, 1:] = given[5, 1, :-1]
        if not all(map(str.isalpha, view.words)):
            given[6, 0] = [not letter.isalpha() for letter in "\n".join([*view.words, ""])]
        return given


def _first_turn(view: CutView, windows: Floats) -> new_words.FirstTurn:
    (free, lucky_free), (bound, lucky_bound) = productive._KINDS.values()
    values: dict[str, Any] = {"words": None, "count": known_words._count}
    values |= {"free": free, "lucky_free": lucky_free, "bound": bound, "lucky_bound": lucky_bound}
    tables = {name: view._table(WHOLE, 0, value) for name, value in values.items()}
    tables |= {f"{name}_on": view._table(WHOLE, 1, value) for name, value in values.items()}
    tables["counts"], tables["commonness"] = view.table(known_words._commonness_by_count)
    by_chance = _shared.word_by_chance, _shared.branches_by_chance, branching._entropy_by_chance
    tables |= {
        "spread": view._table(WHOLE, 0, _shared._log_alike(WHOLE)),
        "rest_commoner": view._table(WHOLE, 0, known_words._rest_commoner),
        "by_chance": np.array([each.by_band(view) for each in by_chance]),
        "moments": view.table(phonotactics._moments)[..., 0].astype(np.float32),
        "windows": windows,
    }
    return new_words.FirstTurn(view.scale, view.table(phonotactics._edge_share), tables)


def _second_turn(view: CutView, windows: Floats) -> new_words.SecondTurn:
    lexicon = view._lexicon
    tables = {
        "cuts": view._belief_sums(WHOLE, 0),
        "cuts_on": view._belief_sums(WHOLE, 1),
        "inside": view._table(WHOLE, 0, _shared.inside),
        "inside_on": view._table(WHOLE, 1, _shared.inside),
        "windows": windows,
        "word_of_string": lexicon.word_of_string,
        "beliefs": view._stage.beliefs,
        "starts": lexicon.layout.starts.astype(np.int64),
        "ends": lexicon.layout.ends.astype(np.int64),
    }
    counted = view.belief_table(code_length.count_morphs)
    return new_words.SecondTurn(view.scale, view.belief_table(agreement._usual), counted, tables)
