"""Answers `inflect` and `paradigm`. What was taught comes first, then what is attested."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cached_property
from unicodedata import normalize

from rapidfuzz.distance import Postfix

from learner.corpus.spelling import Spelling
from learner.corpus.words import normalise
from learner.errors import InputError
from learner.forms.answers import Form, Paradigm
from learner.forms.by_affixes import Affixation, Steps, label
from learner.forms.by_features import Examples
from learner.forms.likely_cells import likely_cells
from learner.model import Model
from learner.morphology.inflection.cells import Cell
from learner.store.annotations import MOST_LETTERS
from learner.types import Parse

# A predicted form that the text has is this many times likelier.
_ATTESTED_ODDS = 10.0
# A paradigm predicts the cells that this share of like lemmas have, and no more than so many.
_LIKELY, _MOST_PREDICTED = 0.2, 40
# A cell that this share have is a gap if it stays empty.
_EXPECTED = 0.6
_FEATURES_NAMED = 12


class Inflector:
    """For one state of a learner. `parses` analyses normalised words."""

    def __init__(
        self,
        model: Model,
        spelling: Spelling,
        examples: Examples,
        parses: Callable[[list[str]], list[Parse]],
    ) -> None:
        self.model, self.examples, self._spelling, self._parses = model, examples, spelling, parses
        self.words = len(model.store)

    @cached_property
    def affixation(self) -> Affixation:
        return Affixation(self.model)

    def inflect(
        self,
        asked: Sequence[tuple[str, str]],
        n: int,
        warn: Callable[[str], None],
        strict: bool = False,
    ) -> list[Form]:
        """For each lemma, with its features or affixes.

        Unless it is `strict`, features of which none was taught do not stop the other answers.
        """
        lemmas, found, by_cell = [self._checked(lemma) for lemma, _ in asked], {}, {}
        known, unknown = self.examples.features, set[str]()
        for place, (_, features) in enumerate(asked):
            cell = self.examples.cell_of(features)
            if not cell:
                raise InputError(f"{lemmas[place]!r} has no features to be inflected for")
            if not cell & known and (steps := self.affixation.read_steps(features)) is not None:
                found[place] = self._with_steps(self._normal(lemmas[place]), steps, n)
            elif cell & known or (known and not strict):
                by_cell[place] = lemmas[place], cell
                unknown |= cell - known
            else:
                raise InputError(self._why_unknown(features))
        if unknown:
            named = ", ".join(sorted(unknown)[:_FEATURES_NAMED])
            warn(f"no taught form has {named}, so such forms are made from their other features")
        found |= zip(by_cell, self._in_cells(list(by_cell.values()), n), strict=True)
        return [found[place] for place in range(len(asked))]

    def like(self, words: Sequence[str], model: str, n: int) -> list[Form]:
        """Each word with the affixes of the model, or in its cell if that was taught."""
        words, model = list(map(self._checked, words)), self._checked(model)
        normal = self._normal(model)
        steps = self.affixation.around_root(normal, self._parses([normal])[0])[1]
        readings = self.examples.readings.get(model) or self.examples.readings.get(normal)
        if readings and not (steps and normal in self.model.store.index):
            return self._in_cells([(word, readings[0][1]) for word in words], n)
        if not steps:
            raise InputError(
                f"the grammar finds no affix in {model!r}; choose a word that `analyze` parts, "
                "or teach this one"
            )
        cell = readings[0][1] if readings else self._cell_made_by(steps)
        return [
            self._in_cells([(word, cell)], n)[0]
            if cell in self.examples.forms.get(self._lemma(word), ())
            else self._with_steps(self._normal(word), steps, n)
            for word in words
        ]

    def paradigm(self, word: str, features: str = "") -> Paradigm:
        """With `features`, only the taught cells that have them."""
        word, examples = self._lemma(self._checked(word)), self.examples
        wanted, normal = examples.cell_of(features), self._normal(word)
        if not wanted <= examples.features:
            raise InputError(self._why_unknown(features))
        if word not in examples.forms and word in examples.readings:
            word = examples.readings[word][0][0]
        has_rows = bool(examples.annotations.inflections)
        if word in examples.forms or wanted or (has_rows and normal not in self.model.store.index):
            return self._of_features(word, wanted)
        root, steps = self.affixation.around_root(normal, self._parses([normal])[0])
        if root in examples.forms:
            return self._of_features(root, wanted)
        return self._of_affixes(root, {steps: normal} if steps else {})

    def _of_affixes(self, root: str, asked: dict[Steps, str]) -> Paradigm:
        attested, frequency = self.affixation.attested, self.model.store.frequency
        own, taught = asked | attested.get(root, {}), self.model.annotations.parses
        forms = {s: Form(w, label(s), 1.0, frequency(w), w in taught) for s, w in own.items()}
        gaps = []
        others = (cells for other, cells in attested.items() if other != root)
        for steps, share in list(likely_cells(own or [()], others).items())[:_MOST_PREDICTED]:
            if share >= _LIKELY and (form := self.predicted(root, steps)):
                forms[steps] = replace(
                    form, probability=form.probability * (1 if form.count else share)
                )
            elif share >= _EXPECTED:
                gaps.append(label(steps))
        if not own:
            forms[()] = Form(root, label(()))
        order = sorted(forms, key=lambda s: ([step for step in s if step[0] != "-"], s))
        return Paradigm(root, tuple(map(forms.__getitem__, order)), tuple(gaps))

    def predicted(self, stem: str, steps: Steps) -> Form | None:
        """None if so common a stem would have been heard in this form: `sleeped`."""
        try:
            form = self._with_steps(stem, steps, 1)
        except InputError:
            return None
        return (
            form
            if form.status != "predicted" or not self.affixation.is_missed(stem, steps)
            else None
        )

    def _of_features(self, lemma: str, wanted: Cell) -> Paradigm:
        examples, own = self.examples, self.examples.forms.get(lemma, {})
        if examples.annotations.inflections:
            # The first feature of a UniMorph row is its part of speech.
            kinds = {_kind(examples.labels[cell]) for cell in own} or self._kinds_like(lemma)
            cells = [c for c, text in examples.labels.items() if wanted or _kind(text) in kinds]
        else:
            others = (cells for other, cells in examples.forms.items() if other != lemma)
            shares = likely_cells(own, others)
            likely = [c for c in shares if (wanted <= c if wanted else shares[c] >= _LIKELY / 2)]
            cells = [*own, *likely[:_MOST_PREDICTED]]
        cells = sorted((cell for cell in cells if wanted <= cell), key=examples.labels.__getitem__)
        forms = self._in_cells([(lemma, cell) for cell in cells], 1, every_taught=True)
        return Paradigm(
            lemma,
            tuple(
                each
                for form in forms
                for each in (replace(form, alternatives=()), *form.alternatives)
            ),
        )

    def _kinds_like(self, lemma: str) -> set[str]:
        """The part of speech of the taught lemmas that end most like this one."""
        votes: Counter[str] = Counter()
        for other, cells in self.examples.forms.items():
            shared = Postfix.similarity(lemma[-4:], other)
            votes[_kind(self.examples.labels[next(iter(cells))])] += 8**shared
        return {kind for kind, _ in votes.most_common(1)}

    def _in_cells(
        self, asked: Sequence[tuple[str, Cell]], n: int, every_taught: bool = False
    ) -> list[Form]:
        examples = self.examples
        asked = [(self._lemma(lemma), cell) for lemma, cell in asked]
        open_ = [each for each in asked if each[1] not in examples.forms.get(each[0], ())]
        predicted, found = dict(zip(open_, examples.predict(open_, n), strict=True)), []
        for lemma, cell in asked:
            features = examples.labels.get(cell) or ";".join(sorted(cell))
            if (shares := predicted.get((lemma, cell))) is None:
                taught = examples.forms[lemma][cell][: None if every_taught else n]
                forms = [Form(word, features, 1.0, self._count(word), True) for word in taught]
            else:
                # The lemma, and its taught forms, are in the text for other reasons.
                spoken_for = {
                    lemma,
                    *(w for own in examples.forms.get(lemma, {}).values() for w in own),
                }
                odds = {
                    word: share
                    * (_ATTESTED_ODDS if word not in spoken_for and self._count(word) else 1)
                    for word, share in shares.items()
                }
                forms = self._ranked(odds, features)[:n]
            found.append(replace(forms[0], alternatives=tuple(forms[1:])))
        return found

    def _with_steps(self, stem: str, steps: Steps, n: int) -> Form:
        taught = self.model.annotations.parses
        own = self.affixation.attested.get(stem, {}).get(steps)
        if own and own in taught:
            return Form(own, label(steps), 1.0, self._count(own), True)
        odds = {own: 1.0} if own and len(steps) > 1 else self.affixation.forms(stem, steps)
        forms = self._ranked(odds, label(steps))[:n]
        return replace(forms[0], alternatives=tuple(forms[1:]))

    def _ranked(self, odds: dict[str, float], features: str) -> list[Form]:
        total, order = sum(odds.values()), sorted(odds, key=lambda word: -odds[word])
        return [Form(word, features, odds[word] / total, self._count(word)) for word in order]

    def _cell_made_by(self, steps: Steps) -> Cell:
        """The taught cell whose forms most often have just these affixes."""
        cells = Counter(
            cell
            for lemma, form, cell in self.examples.pairs
            if self.affixation.attested.get(lemma, {}).get(steps) == form
            or (len(steps) == 1 and form == steps[0].replace("-", lemma))
        )
        return cells.most_common(1)[0][0] if cells else frozenset()

    def _lemma(self, word: str) -> str:
        """A row keeps its capitals, and a glossed word is normalised."""
        examples = self.examples
        if word in examples.forms or word in examples.readings:
            return word
        normal = normalise(word, self._spelling)
        is_taught = normal in examples.forms or normal in examples.readings
        return normal if is_taught and not examples.annotations.inflections else word

    def _normal(self, word: str) -> str:
        if not (normal := normalise(word, self._spelling)):
            raise InputError(f"{word!r} has no letters")
        return normal

    def _count(self, word: str) -> int:
        store = self.model.store
        return store.frequency(normalise(word, self._spelling)) if len(store) else 0

    def _checked(self, word: str) -> str:
        word = normalize("NFC", word.strip())
        if not 0 < len(word) <= MOST_LETTERS:
            raise InputError(f"a word to inflect has 1 to {MOST_LETTERS} letters, not {len(word)}")
        return word

    def _why_unknown(self, features: str) -> str:
        if known := sorted(self.examples.features):
            named = ", ".join(known[:_FEATURES_NAMED]) + ", …" * (len(known) > _FEATURES_NAMED)
            return (
                f"{features[:60]!r} is neither taught features ({named}) nor affixes of the grammar"
            )
        return (
            f"{features[:60]!r} names no affix of the grammar, and no features were taught; give "
            "affixes as in -ed or un-, use --like, or teach forms with --format unimorph"
        )


def _kind(features: str) -> str:
    """`V` for `V;PST` and for `V.PTCP;PST`."""
    return features.partition(";")[0].partition(".")[0]
