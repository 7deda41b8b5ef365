"""What the page shows of a grammar. These take a pass over the lexicon, so a worker runs them."""

from collections import defaultdict

from learner.arrays import State
from learner.corpus.graphemes import cut_positions
from learner.engine import Learner
from learner.grammar.hypothesis import Cuts, cut_word, cuts_of, roles_of
from learner.grammar.merges import Merges
from learner.grammar.signatures import Affixes
from learner.grammar.stems import Stems
from learner.model import Model
from learner.settings import Settings
from learner.store.words import Store

_SIGNATURES_SHOWN, _STEMS_SHOWN, _RELATIVES_SHOWN = 100, 60, 40


def cut(word: str, role_codes: bytes) -> State:
    return {
        "word": word,
        "morphs": cut_word(word, cuts_of(role_codes)),
        "roles": roles_of(role_codes),
    }


def editable(word: str, cuts: Cuts, settings: Settings) -> State:
    """`letters` are the stretches that no cut may part."""
    places = sorted({*cut_positions(word, settings.graphemes), *cuts})
    return {"word": word, "morphs": cut_word(word, cuts), "letters": cut_word(word, places)}


def doubts_view(view: State, settings: Settings, n: int) -> State:
    learner = Learner.of(settings, Model.from_state(view, 1))
    return {"words": [editable(word, cuts, settings) for word, cuts in learner.doubts(n)]}


def word_view(view: State, settings: Settings, word: str) -> State:
    """A normalised word's analysis, the heard words of its family, and a fresh election."""
    model = Model.from_state(view, 1)
    learner, store = Learner.of(settings, model), model.store
    analysis = learner.analyze(word)
    parts, start, end = {analysis.family, analysis.root}, word[:2], word[-3:]
    near = [
        other
        for other in store.words
        if other.startswith(start) or other.endswith(end) or any(part in other for part in parts)
    ]
    relatives = [a.word for a in learner.analyze_many(near) if a.family == analysis.family]
    relatives.sort(key=store.frequency, reverse=True)
    return {
        **analysis.to_json(),
        **editable(word, learner.boundaries([word])[0], settings),
        "count": store.frequency(word),
        "relatives": [
            cut(w, store.role_codes[store.index[w]]) for w in relatives[:_RELATIVES_SHOWN]
        ],
        "reasons": learner.reasons(word),
        "hypotheses": learner.hypotheses(word),
    }


def signatures_view(store_state: State, collapse: State) -> State:
    """Signatures as heard, with those that collapse has merged put under the merged one."""
    store = Store.from_state(store_state)
    merges = Merges(collapse)
    return _signatures(store, merges) | {"prefixes": _signatures(store, merges.prefixes)}


def _signatures(store: Store, merges: Merges) -> State:
    merged = {member: each.affixes for each in merges.merged for member in each.members}
    stems = store.stems(merges.end).table
    groups: defaultdict[Affixes, list[int]] = defaultdict(list)
    for number in stems.ranked():
        groups[merged.get(own := stems.affixes_of(number), own)].append(number)
    largest = sorted(groups, key=lambda affixes: -stems.sizes[groups[affixes]].sum())
    rows = [_row(store, stems, own, groups[own]) for own in largest[:_SIGNATURES_SHOWN]]
    return {"total": len(groups), "signatures": rows}


def _row(store: Store, stems: Stems, affixes: Affixes, members: list[int]) -> State:
    tables = [stems.table(number) for number in members]
    forms = {s: row for own, words in tables for s, row in zip(own.stems, words, strict=True)}
    commonest = sorted(forms, key=lambda stem: -store.counts[forms[stem]].sum())[:_STEMS_SHOWN]
    return {
        "affixes": affixes,
        "size": len(forms),
        "stems": [{"stem": stem, "example": store.words[forms[stem][-1]]} for stem in commonest],
        "collapsed": [
            {"affixes": own.affixes, "size": len(own.stems)}
            for own, _ in tables
            if own.affixes != affixes
        ],
    }
