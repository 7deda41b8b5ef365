"""Why a word is cut as it is: the vote on each hypothesis, and the reasons in words."""

from __future__ import annotations

from learner.arrays import State, sigmoid
from learner.grammar.hypothesis import Cuts
from learner.voting.election import Election

# A cut that is not made is explained if it is at least this likely.
_CLOSE_CALL = 0.05
_MOST_FOR, _MOST_AGAINST = 3, 3
_LEAST_VOTE = 0.15


def hypotheses(election: Election, word: str) -> list[State]:
    """A fresh election: every hypothesis, the winner first."""
    tally = election.tally(word)
    winner = tally.winner
    order = sorted(range(len(tally.totals)), key=lambda n: (n != winner, -tally.totals[n]))
    return [
        {
            "morphs": list(tally.hypotheses[number].morphs),
            "proposed_by": list(tally.hypotheses[number].proposers),
            "votes": {
                name: scores and round(scores[number], 4) + 0.0
                for name, scores in tally.votes.items()
            },
            "total": round(tally.totals[number], 4) + 0.0,
        }
        for number in order
    ]


def reasons(election: Election, word: str, cuts: Cuts) -> list[str]:
    """One sentence for each cut that is made, and for each that nearly is."""
    if not election.has_cut_voters:
        return _by_voters(election, word)
    votes = election.cut_votes([word])
    probabilities = sigmoid(votes.log_odds + votes.threshold)
    sentences = []
    for number, offset in enumerate(votes.at.tolist()):
        if offset in cuts or probabilities[number] >= _CLOSE_CALL:
            evidence = sorted(votes.evidence(number), reverse=True)
            sides = {
                "For": [text for vote, text in evidence if vote > _LEAST_VOTE][:_MOST_FOR],
                "Against": [t for vote, t in evidence[::-1] if vote < -_LEAST_VOTE][:_MOST_AGAINST],
            }
            verdict = "is cut" if offset in cuts else "is not cut"
            head = (
                f"{word[:offset]}-{word[offset:]} {verdict} ({probabilities[number]:.0%} likely)."
            )
            clauses = [f"{side}: {'; '.join(texts)}." for side, texts in sides.items() if texts]
            sentences.append(" ".join([head, *clauses]))
    return sentences or [f"{word} stays whole: no cut is even {_CLOSE_CALL:.0%} likely."]


def _by_voters(election: Election, word: str) -> list[str]:
    tally = election.tally(word)
    winner = tally.winner
    backers = [name for name, own in tally.votes.items() if own and own[winner] == max(own)]
    return [
        f"{'-'.join(tally.hypotheses[winner].morphs)} wins among {len(tally.totals)} hypotheses. "
        f"It is the first choice of: {', '.join(backers).replace('_', ' ') or 'no voter alone'}."
    ]
