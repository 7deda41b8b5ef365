"""Tables 1 and 2 of Hu et al. (2005). Every collapse is made here, even one that costs bits."""

from collections.abc import Iterator, Sequence
from dataclasses import asdict
from itertools import islice
from random import Random

from learner.arrays import State
from learner.grammar.ends import SUFFIXES, End
from learner.model import Model
from learner.tasks.collapse import Collapse, merge
from learner.tasks.collapse.signature_code import Group

THETAS = (0.8, 1.0, 1.2, 1.5)
ROUNDS = 2
_DRAWS = 20


def experiment(model: Model, end: End = SUFFIXES) -> Iterator[State]:
    """The baseline, each threshold's rounds, then each threshold's random control."""
    collapse = Collapse(model, model.store.stems(end).table)
    baseline = collapse.signatures

    def row(theta: float | None, iteration: int, draws: Sequence[Sequence[Group]]) -> State:
        lengths = [collapse.code.length(groups) for groups in draws]
        terms = [asdict(n) | {"morphology": n.morphology, "total": n.total} for n in lengths]
        return {
            "theta": theta,
            "iteration": iteration,
            "random": len(draws) > 1,
            "signatures": len(draws[0]),
        } | {key: round(sum(t[key] for t in terms) / len(terms), 1) for key in terms[0]}

    yield row(None, 0, [baseline])
    for theta in THETAS:
        groups = baseline
        for iteration in range(1, ROUNDS + 1):
            groups = merge(groups, collapse.cliques(groups, theta))
            yield row(theta, iteration, [groups])
    for theta in THETAS:
        sizes = [len(clique) for clique in collapse.cliques(baseline, theta)]
        yield row(theta, 1, [_at_random(baseline, sizes, seed) for seed in range(_DRAWS)])


def _at_random(groups: Sequence[Group], sizes: Sequence[int], seed: int) -> list[Group]:
    shuffled = iter(Random(seed).sample(range(len(groups)), len(groups)))
    return merge(groups, [tuple(islice(shuffled, size)) for size in sizes])
