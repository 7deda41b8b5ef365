"""What the page shows of a grammar. These take a pass over the lexicon, so a worker runs them."""

from collections import defaultdict
from dataclasses import asdict

from learner.analysis import describe
from learner.arrays import State
from learner.corpus.graphemes import cut_positions
from learner.engine import analyze_words, ask_words, explain, reasons
from learner.grammar.ends import End
from learner.grammar.grammar import Grammar
from learner.grammar.hypothesis import Cuts, cut_word, cuts_of
from learner.grammar.merges import Merges
from learner.grammar.roots import roles_of
from learner.grammar.signatures import Affixes
from learner.grammar.stems import Stems
from learner.grammar.store import Store
from learner.settings import Settings
from learner.stream import Stream

_SIGNATURES_SHOWN, _STEMS_SHOWN, _RELATIVES_SHOWN = 100, 60, 40


def cut(word: str, marks: bytes) -> State:
    return {"word": word, "morphs": cut_word(word, cuts_of(marks)), "roles": roles_of(marks)}


def editable(word: str, cuts: Cuts, settings: Settings) -> State:
    """`letters` are the stretches that no cut may part."""
    places = sorted({*cut_positions(word, settings.graphemes), *cuts})
    return {"word": word, "morphs": cut_word(word, cuts), "letters": cut_word(word, places)}


def doubts_view(view: State, settings: Settings, n: int) -> State:
    stream = Stream(settings, Grammar.from_state(view, 1))
    return {"words": [editable(word, cuts, settings) for word, cuts in ask_words(stream, n)]}


def word_view(view: State, settings: Settings, word: str) -> State:
    """A normalised word's analysis, the heard words of its family, and a fresh election."""
    grammar = Grammar.from_state(view, 1)
    stream, store = Stream(settings, grammar), grammar.store
    if (number := store.index.get(word)) is None:
        (marks,), (confidence,) = stream.election.elect([word])
    else:
        marks, confidence = store.marks[number], store.confidence[number]
    analysis = describe(grammar, word, marks, float(confidence))
    parts, start, end = {analysis.family, analysis.root}, word[:2], word[-3:]
    near = [
        other
        for other in store.words
        if other.startswith(start) or other.endswith(end) or any(part in other for part in parts)
    ]
    relatives = [a.word for a in analyze_words(stream, near) if a.family == analysis.family]
    relatives.sort(key=store.frequency, reverse=True)
    return {
        **asdict(analysis),
        **cut(word, marks),
        **editable(word, cuts_of(marks), settings),
        "count": store.frequency(word),
        "relatives": [cut(w, store.marks[store.index[w]]) for w in relatives[:_RELATIVES_SHOWN]],
        "reasons": reasons(stream, word),
        "hypotheses": explain(stream, word),
    }


def signatures_view(store_state: State, collapse: State | None) -> State:
    """Signatures as heard, with those that collapse has merged put under the merged one."""
    store = Store.from_state(store_state)
    merges = Merges(collapse) if collapse else Merges.none()
    return _signatures(store, merges) | {"prefixes": _signatures(store, merges.prefixes)}


def _signatures(store: Store, merges: Merges) -> State:
    merged = {member: each.affixes for each in merges.merged for member in each.members}
    respelled = {as_cut: joined for as_cut, joined, _ in merges.respelled}
    groups: defaultdict[Affixes, dict[Affixes, tuple[str, ...]]] = defaultdict(dict)
    for signature in Stems.as_cut(store, merges.end).signatures():
        plain = respelled.get(signature.affixes, signature.affixes)
        groups[merged.get(plain, plain)][signature.affixes] = signature.stems
    largest = sorted(groups, key=lambda affixes: -sum(map(len, groups[affixes].values())))
    rows = [_row(store, merges.end, own, groups[own]) for own in largest[:_SIGNATURES_SHOWN]]
    return {"total": len(groups), "signatures": rows}


def _row(
    store: Store, end: End, affixes: Affixes, members: dict[Affixes, tuple[str, ...]]
) -> State:
    forms = {
        stem: [end.join(stem, affix) for affix in own] for own in members for stem in members[own]
    }
    commonest = sorted(forms, key=lambda stem: -sum(map(store.frequency, forms[stem])))
    return {
        "affixes": affixes,
        "size": len(forms),
        "stems": [{"stem": stem, "example": forms[stem][-1]} for stem in commonest[:_STEMS_SHOWN]],
        "collapsed": [
            {"affixes": own, "size": len(stems)} for own, stems in members.items() if own != affixes
        ],
    }
