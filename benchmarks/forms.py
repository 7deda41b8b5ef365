"""Scores `inflect` on the test rows of the forms tracks, with weights that leave each language out.

python -m benchmarks.forms [100] [1000]
"""

import sys
from statistics import fmean
from unittest.mock import patch

from benchmarks.fit_forms import halves, left_out_file, rows_of
from benchmarks.tracks import header, row
from learner import Learner
from learner.morphology.inflection.network import networks_in


def accuracy(language, size):
    learner, test = Learner(), rows_of(language, "test")
    learner.teach_forms(
        (*pair[:2], ";".join(sorted(pair.cell))) for pair in rows_of(language, size)
    )
    asked = [(pair.lemma, ";".join(sorted(pair.cell))) for pair in test]
    forms = learner.inflector.inflect(asked, 1, lambda warning: None)
    return 100 * fmean(form.word == pair.form for form, pair in zip(forms, test, strict=True))


def main():
    sizes, scores = sys.argv[1:] or ["100", "1000"], {}
    for half, languages in enumerate(halves()):
        if not left_out_file(half).exists():
            sys.exit("no left-out weights yet; run: make bench ARGS=fit_forms")
        networks = networks_in(left_out_file(half))
        with patch("learner.morphology.inflection.transducer.shipped_networks") as shipped:
            shipped.return_value = networks
            scores |= {name: [accuracy(name, size) for size in sizes] for name in languages}
    header("Forms right", *(f"{size} examples" for size in sizes))
    for language in sorted(scores):
        row(language, *scores[language])
    row("**mean**", *map(fmean, zip(*scores.values(), strict=True)))


if __name__ == "__main__":
    main()
