"""What speaks for each parse of a word, as named numbers for the ranker to weigh."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise
from math import exp, log, log1p

from learner.morphology.glossing.candidates import Reading, key_of
from learner.morphology.glossing.passage import Occurrence, Passage
from learner.morphology.glossing.senses import Senses
from learner.morphology.taught.entries import EDGE, ROOT, Entry, folded
from learner.morphology.taught.order import Order, company_of
from learner.types import Parse

Evidence = list[dict[str, float]]


def of_morphemes(parses: Sequence[Parse], at: Occurrence) -> Evidence:
    """From the word's earlier analyses, and from the taught morphemes' order and variants."""
    word, readings = at.word, at.readings(parses)
    for reading in readings:
        if not reading.evidence:
            reading.evidence = _history(reading, word, at.passage) | _form(
                reading, word, at.passage
            )
    odds = [reading.evidence["odds_by_letter"] * (len(word) + 1) for reading in readings]
    best = max(odds)
    whole = log(sum(exp(own - best) for own in odds))
    known = [o for o, r in zip(odds, readings, strict=True) if not r.evidence["has_new_root"]]
    shared = {
        "known_behind": min(best - max(known, default=best - 12), 12),
        "is_name": float(at.is_name),
    }
    return [
        {
            **reading.evidence,
            **shared,
            "odds": max(own - best, -15),
            "share": exp(own - best - whole),
        }
        for reading, own in zip(readings, odds, strict=True)
    ]


def _history(reading: Reading, word: str, passage: Passage) -> dict[str, float]:
    analyses = passage.taught.analyses
    count = same_gloss = same_forms = 0
    forms = [form for form, _ in reading.key]
    for pieces, own in analyses[word].items():
        key = key_of(pieces)
        count += own * (key == reading.key)
        same_gloss += own * ([gloss for _, gloss in key] == [gloss for _, gloss in reading.key])
        same_forms += own * ([form for form, _ in key] == forms)
    total = analyses.total(word)
    return {
        "is_earlier": float(count > 0),
        "earlier_count": log1p(count),
        "earlier_odds": log((count + 0.2) / (total + 0.2)),
        "earlier_gloss": same_gloss / (total + 0.5),
        "earlier_forms": same_forms / (total + 0.5),
        "is_taught": float(total > 0),
        "word_count": log1p(total),
        "word_analyses": log1p(len(analyses[word])),
        **_recency(reading, passage),
    }


def _recency(reading: Reading, passage: Passage) -> dict[str, float]:
    """Whether its glosses are the ones that their forms were given of late."""
    lately, members = passage.lately, passage.taught.order.members
    odds, drift, roots = 0.0, 0.0, [0.0]
    for entry, _, _ in reading.pieces:
        rivals, own = passage.candidates.rivals(entry), lately.get(entry, 0.0)
        uses = [members.count(other.slot, other) + 0.3 for other in rivals]
        usual = uses[rivals.index(entry)] / sum(uses)
        share = (own + usual) / (sum(lately.get(other, 0.0) for other in rivals) + 1)
        odds, drift = odds + log(share), drift + log(share / usual)
        roots.append(own * entry.is_open)
    return {
        "late_analysis": log1p(3 * lately.get(reading.pieces, 0.0)),
        "late_odds": max(odds, -10) / 2,
        "late_drift": drift,
        "late_root": log1p(3 * max(roots)),
        "late_slot": log1p(min(lately.get(piece.entry.slot, 0.0) for piece in reading.pieces)),
    }


def _form(reading: Reading, word: str, passage: Passage) -> dict[str, float]:
    taught, pieces = passage.taught, reading.pieces
    order = taught.order
    row = [EDGE, *(piece.entry for piece in pieces), EDGE]
    known = [piece for piece in pieces if order.is_known(piece.entry)]
    variants = [taught.variants.odds(piece) for piece in known]
    roots = [piece for piece in known if piece.entry.is_open]
    uses = [order.roots.count(None, (e.form, e.meaning)) for e, _, _ in roots]
    members = [order.members.count(e.slot, e) for e, _, _ in known if not e.is_open]
    steps = [order.slot_after(a.slot, b.slot) for a, b in pairwise(row)]
    return {
        "odds_by_letter": taught.paths.odds(pieces) / (len(word) + 1),
        "word_length": log(len(word)),
        "types_taught": log1p(order.frames.total(None)) / 2,
        "novelty": order.novelty[ROOT],
        "morphemes": min(len(pieces), 8),
        "silent": sum(not piece.letters for piece in pieces),
        "order_odds": max(sum(map(log, steps)), -30) / 3,
        "rarest_step": log(min(steps)) / 2,
        "unseen_steps": sum(not order.next_slots.count(a.slot, b.slot) for a, b in pairwise(row)),
        "frame_count": log1p(order.frames.count(None, tuple([entry.slot for entry in row]))),
        "variant_odds": max(sum(odds for odds, _ in variants), -15) / 2,
        "predicted": sum(source == "predicted" for _, source in variants),
        "similar": sum(source == "similar" for _, source in variants),
        "changed": sum(piece.letters != folded(piece.entry.form) for piece in known),
        "roots": len(roots),
        "new_slot": sum(not order.members.count(e.slot, e) for e, _, _ in roots),
        "root_uses": log1p(min(uses, default=0)),
        "root_letters": min(max([len(piece.letters) for piece in roots], default=0), 10) / 2,
        "shortest_root": min(min([len(piece.letters) for piece in roots], default=0), 6) / 2,
        "affix_uses": log1p(min(members, default=0)),
        **_sequence(row, order),
        **{name: max(fit, -8) for name, fit in taught.joints.fit(pieces).items()},
        **_new_root(reading, word, passage),
    }


def _sequence(row: list[Entry], order: Order) -> dict[str, float]:
    """What longer and finer contexts than a pair of slots add."""
    pairs = trigrams = word_class = 0.0
    unseen = 0
    for a, b in pairwise(row):
        plain = order.slot_after(a.slot, b.slot) * order.member_after(a.slot, b)
        if order.is_known(b) or b is EDGE:
            pairs += log(order.followers.smoothed(a, b, plain, 2) / plain)
            unseen += not order.followers.count(a, b)
    for a, b, c in zip(row, row[1:], row[2:], strict=False):
        plain = order.slot_after(b.slot, c.slot)
        trigrams += log(order.trigrams.smoothed((a.slot, b.slot), c.slot, plain, 2) / plain)
        if b.is_open and (marks := order.company[b.form, b.meaning]):
            for mark in company_of(a, b, c):
                overall = order.same_roots.smoothed("", mark, 0.01)
                shares = [
                    count * order.same_roots.smoothed(other, mark, overall)
                    for other, count in sorted(marks.items())
                ]
                share = (sum(shares) + marks.get(mark, 0) + overall) / (sum(marks.values()) + 1)
                word_class += log(share / overall)
    return {
        "pairs": pairs / 2,
        "unseen_pairs": unseen,
        "trigrams": trigrams,
        "word_class": word_class,
    }


def _new_root(reading: Reading, word: str, passage: Passage) -> dict[str, float]:
    order = passage.taught.order
    new = [piece for piece in reading.pieces if not order.is_known(piece.entry)]
    letters = "".join(piece.letters for piece in new)
    others = passage.new_roots.get(letters, {}) if letters else {}
    is_part = bool(letters) and letters != word
    return {
        "has_new_root": float(bool(new)),
        "new_affixes": sum(not piece.entry.is_open for piece in new),
        "new_pieces": len(new),
        "new_letters": min(len(letters), 12) / 3,
        "new_share": len(letters) / len(word),
        "new_is_short": float(0 < len(letters) < 3),
        "new_look": order.as_new_root(letters) / (len(letters) + 1) + 2.5 if letters else 0.0,
        "new_recurs": log1p(max(sum(others.values()) - others.get(word, 0.0), 0.0)),
        "new_may_recur": log1p(len(others) - (word in others)),
        "new_is_word": float(is_part and letters in passage.places),
        "new_is_taught": float(bool(letters and passage.taught.variants.entries[letters])),
        "text_count": log1p(len(passage.places.get(word, ()))),
    }


def of_neighbours(parses: Sequence[Parse], at: Occurrence) -> Evidence:
    readings, passage = at.readings(parses), at.passage
    outlines = [reading.outline for reading in readings]
    fits = passage.usage.neighbours.fits(outlines, at.line.around[at.position])
    senses = Senses(passage.sense_weights).evidence([reading.pieces for reading in readings], at)
    return [own | more for own, more in zip(fits, senses, strict=True)]


def of_translation(parses: Sequence[Parse], at: Occurrence) -> Evidence:
    line, position = at
    translation, found = line.translation, at.passage.usage.translations.found
    spare = sum(
        rate * (1 - line.claimed(place, position)) for place, rate in enumerate(line.gloss_rates)
    )
    shared = {
        "has_translation": float(bool(translation.words)),
        "spare_words": log1p(spare),
        "spare_by_root": log1p(spare / (1 + len(line.unknown) - (position in line.unknown))),
    }
    evidence = []
    for reading in at.readings(parses):
        matched = missed = taken = letters = 0.0
        lexical, grammatical = [], []
        for entry, own, _ in reading.pieces if translation.words else ():
            if entry.meaning:
                size, places = translation.match(entry.meaning)
                matched += size
                letters += size * len(own)
                missed += (1 - size) * found.smoothed(entry.meaning, True, 0.5)
                taken += min([line.claimed(place, position) for place in places], default=0.0)
                lexical.append(line.witness(entry.meaning))
            if entry.slot not in (entry.meaning, ROOT):
                grammatical.append(line.witness(entry.slot))
        evidence.append(
            {
                **shared,
                "matched": matched,
                "matched_letters": letters / len(at.word),
                "missed": missed,
                "taken": taken,
                **_summed("lexical", lexical),
                **_summed("grammatical", grammatical),
            }
        )
    return evidence


def _summed(name: str, witnesses: list[tuple[float, float, float]]) -> dict[str, float]:
    dice, best, mean = zip(*witnesses, strict=True) if witnesses else ((0.0,),) * 3
    return {
        f"{name}_best_dice": max(dice),
        f"{name}_least_dice": min(dice),
        f"{name}_best_word": sum(best),
        f"{name}_all_words": sum(mean),
    }
