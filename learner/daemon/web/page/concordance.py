"""The morphemes that people have taught, and the sentences that each stands in."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from heapq import nsmallest
from itertools import zip_longest
from pathlib import PurePath
from typing import NamedTuple

from learner.arrays import State
from learner.interlinear.records import without_punctuation
from learner.morphology.surface import gives_boundaries_alone
from learner.store.annotations import Annotations
from learner.types import Morpheme, Sentence, Token

# A morpheme's form in lower case, and its gloss.
_Key = tuple[str, str]


class _Use(NamedTuple):
    form: str
    kind: str
    letters: str
    word: str


class Concordance:
    """`follow` takes in just the sentences that have changed since it was last called."""

    def __init__(self) -> None:
        self._annotations = Annotations()
        # The lessons on single words stand under None.
        self._texts: dict[str | None, tuple[Sentence, ...]] = {}
        self._uses: dict[_Key, Counter[_Use]] = defaultdict(Counter)
        self._counts: Counter[_Key] = Counter()
        self._places: dict[_Key, set[tuple[str, int]]] = defaultdict(set)

    def follow(self, annotations: Annotations) -> None:
        if annotations is self._annotations:
            return
        texts: dict[str | None, tuple[Sentence, ...]] = {
            name: text.sentences for name, text in annotations.texts.items()
        }
        words = annotations.words.items()
        texts[None] = tuple(
            Sentence((Token(word, parse, True),))
            for word, parses in words
            for parse in parses
            if not gives_boundaries_alone(word, parse)
        )
        for name in texts.keys() | self._texts.keys():
            pairs = zip_longest(self._texts.get(name, ()), texts.get(name, ()))
            for number, (old, new) in enumerate(pairs):
                if old is not new:
                    self._count(old, name, number, -1)
                    self._count(new, name, number, 1)
        self._annotations, self._texts = annotations, texts

    def _count(self, sentence: Sentence | None, name: str | None, number: int, step: int) -> None:
        for token in sentence.tokens if sentence else ():
            for key, morpheme in _morphemes(token):
                forms = "".join(m.form for _, m in _morphemes(token))
                spelled = "".join(token.word[start:stop] for start, stop in morpheme.spans)
                letters, word = (without_punctuation(w, forms)[1] for w in (spelled, token.word))
                use = _Use(morpheme.form, morpheme.kind, letters.lower(), word)
                self._uses[key][use] += step
                self._counts[key] += step
                if name is not None:
                    places = self._places[key]
                    (places.add if step > 0 else places.discard)((name, number))

    def _entry(self, key: _Key) -> State:
        (use, _), *_ = self._uses[key].most_common(1)
        return {"form": use.form, "gloss": key[1] or None, "kind": use.kind} | {
            "count": self._counts[key]
        }

    def _keys(self) -> Iterator[_Key]:
        return (key for key, count in self._counts.items() if count)

    def starting(self, start: str, field: str, form: str, n: int) -> State:
        """By the start of the `field`, or of either. The glosses of `form` come first."""
        lower, form = start.lower(), form.lower()
        places = {"form": (0,), "gloss": (1,)}.get(field, (0, 1))
        keys = [
            key
            for key in self._keys()
            if any(key[place].lower().startswith(lower) for place in places)
            and (start or not form or key[0] == form)
            and (key[1] or field != "gloss")
        ]
        best = form or lower
        first = nsmallest(n, keys, key=lambda key: (key[0] != best, -self._counts[key], key))
        return {"start": start, "total": len(keys), "morphemes": list(map(self._entry, first))}

    def describe(self, form: str, gloss: str, n: int, open_texts: Mapping[str, int]) -> State:
        key = form.lower(), gloss
        uses = +self._uses.get(key, Counter())
        variants: dict[str, State] = {}
        for use, count in uses.most_common():
            new = {"letters": use.letters, "count": 0, "example": use.word}
            variants.setdefault(use.letters, new)["count"] += count
        others = sorted(set(self._keys()) - {key}, key=lambda own: (-self._counts[own], own))
        places = sorted(self._places.get(key, ()))
        return (self._entry(key) if uses else {"gloss": gloss, "kind": "root", "count": 0}) | {
            "form": form,
            "variants": sorted(variants.values(), key=lambda own: -own["count"]),
            "same_form": [self._entry(own) for own in others if own[0] == key[0]],
            "same_gloss": [self._entry(own) for own in others if gloss and own[1] == gloss],
            "total": len(places),
            "sentences": [
                _line(self._texts[name][number], key)
                | {"name": PurePath(name).name, "text": open_texts.get(name), "sentence": number}
                for name, number in places[:n]
            ],
        }


def _morphemes(token: Token) -> list[tuple[_Key, Morpheme]]:
    morphemes = token.parse.morphemes if token.parse and token.approved else ()
    return [((own.form.lower(), own.gloss or ""), own) for own in morphemes]


def _line(sentence: Sentence, key: _Key) -> State:
    words = [
        {
            "word": token.word,
            "parse": parse and str(parse),
            "gloss": parse and parse.gloss,
            "is_hit": key in dict(_morphemes(token)),
        }
        for token in sentence.tokens
        for parse in [token.parse if token.approved else None]
    ]
    return {"words": words, "translation": sentence.translation, "reference": sentence.reference}
