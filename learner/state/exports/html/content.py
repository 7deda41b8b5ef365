"""What the report says, as plain values for its template."""

import unicodedata
from collections import Counter, defaultdict
from collections.abc import Sequence
from math import log1p

from learner.analysis import Analysis
from learner.arrays import State
from learner.corpus.words import casing
from learner.engine import Learner
from learner.forms.tables import paradigm_tables
from learner.grammar.categories import Categories
from learner.grammar.ends import ENDS, PREFIXES, SUFFIXES
from learner.sketch.changes import changes_in_use
from learner.sketch.kernel import kernel_cues
from learner.state.exports import all_words
from learner.tasks import switched_on

_AFFIXES, _VARIANTS, _CHANGES, _DOUBTFUL, _SPLITS, _CUES = 40, 16, 12, 40, 6, 12
_PARADIGMS, _PARADIGM_ROWS = 10, 6
_CATEGORY_WORDS = 10
_IN_DOUBT = 0.8


def content(learner: Learner) -> State:
    model, settings = learner.model, learner.settings
    store = model.store
    analyses = learner.brief_analyses(list(all_words(learner)))
    counts = [store.frequency(found.word) for found in analyses]
    inventory, categories = learner.inflector.affixation.inventory, model.read(Categories)
    tables = [
        t
        for end in ENDS
        for t in paradigm_tables(learner.inflector, end, _PARADIGMS, _PARADIGM_ROWS)
    ]
    changes = [
        change for end in ENDS for change in changes_in_use(store, end, model.annotations.parses)
    ]
    return {
        "language": settings.language,
        "profile": settings.profile,
        "direction": _direction(analyses),
        "totals": model.store.totals,
        "analyses": {found.word: found for found in analyses},
        "word_count": len(store),
        "seeks_categories": bool(switched_on([Categories.task], settings)),
        "affix_count": len(inventory.affixes),
        "affixes": inventory.affixes[:_AFFIXES],
        "prefix_slots": inventory.order[PREFIXES],
        "suffix_slots": inventory.order[SUFFIXES],
        "variants": inventory.variants[:_VARIANTS],
        "paradigms": sorted(tables, key=lambda table: -table.weight)[:_PARADIGMS],
        "processes": inventory.processes,
        "changes": sorted(changes, key=lambda change: -change.words)[:_CHANGES],
        "categories": _categories(analyses, counts),
        "splits": list(categories.splits.items())[:_SPLITS] if categories else [],
        "cues": kernel_cues(model)[:_CUES],
        "doubtful": _doubtful(analyses, counts),
        "search": {
            "keepCase": settings.keep_case,
            "locale": "tr" if casing(settings.language) == "turkic" else "en",
            "words": list(map(_entry, analyses, counts)),
        },
    }


def _direction(analyses: Sequence[Analysis]) -> str:
    kinds = Counter(unicodedata.bidirectional(found.word[0]) for found in analyses[:1000])
    return "rtl" if kinds["R"] + kinds["AL"] > kinds["L"] else "ltr"


def _entry(found: Analysis, count: int) -> list[object]:
    """As report.js reads it. A role is the last letter of `stem`, or the first of an affix's."""
    roles = "".join("m" if role == "stem" else role[0] for role in found.roles)
    sure = None if found.taught else round(100 * found.confidence)
    row: list[object] = [found.morphs, roles, count, found.root, found.family, found.category, sure]
    says_more = found.gloss or found.parse != "-".join(found.morphs)
    return [*row, found.parse, found.gloss] if says_more else row


def _categories(analyses: Sequence[Analysis], counts: Sequence[int]) -> list[State]:
    members: defaultdict[str, list[Analysis]] = defaultdict(list)
    tokens: Counter[str] = Counter()
    for found, count in zip(analyses, counts, strict=True):
        if found.category:
            members[found.category].append(found)
            tokens[found.category] += count
    return [
        {
            "name": name,
            "words": len(own),
            "tokens": tokens[name],
            "affixes": _marks(own),
            "examples": [found.word for found in own[:_CATEGORY_WORDS]],
        }
        for name, own in sorted(members.items(), key=lambda item: -len(item[1]))
    ]


def _marks(members: Sequence[Analysis]) -> list[str]:
    """The outermost affixes that a fifth of these words have."""
    affixes = Counter(
        end.written(found.morphemes[place].form)
        for found in members
        for end, place in ((PREFIXES, 0), (SUFFIXES, -1))
        if found.roles[place] == end.name
    )
    return [affix for affix, words in affixes.most_common(3) if words >= max(len(members) / 5, 3)]


def _doubtful(analyses: Sequence[Analysis], counts: Sequence[int]) -> list[tuple[Analysis, int]]:
    """Common words before rare ones, and one of each family."""
    unsure = [
        (found, count)
        for found, count in zip(analyses, counts, strict=True)
        if found.confidence < _IN_DOUBT and not found.taught
    ]
    unsure.sort(key=lambda each: (each[0].confidence - 1) * log1p(each[1]))
    by_family: dict[str, tuple[Analysis, int]] = {}
    for each in unsure:
        by_family.setdefault(each[0].family, each)
    return list(by_family.values())[:_DOUBTFUL]
