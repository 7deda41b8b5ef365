"""Fits the two networks of `inflect` on the training rows of the forms tracks.

    python -m benchmarks.fit_forms

Each language is split many times into examples and held-out rows. One network learns to tell the
held-out rows' edits from what the examples say, and one to rank the whole forms that the first
leads to. Networks that leave out half of the languages are kept for `benchmarks.forms`. No test
file is read.
"""

import gzip
import random
from itertools import pairwise
from pathlib import Path

import numpy as np
from scipy.linalg import block_diag

from benchmarks.tracks import DATA, KEPT
from learner.morphology import inflection
from learner.morphology.inflection.cells import Pair
from learner.morphology.inflection.edits import Notation, align
from learner.morphology.inflection.evidence import Evidence, Questions
from learner.morphology.inflection.network import WEIGHTS_FILE, Adam, activations, log_softmax
from learner.morphology.inflection.transducer import Transducer, facing
from learner.morphology.processes.sounds import vowels_of
from learner.one_thread import one_thread

# Examples, and held-out rows.
EDIT_SPLITS = ((4, 15), (12, 25), (35, 50), *[(100, 130)] * 3, (300, 130), *[(800, 200)] * 2)
FORM_SPLITS = ((6, 30), (30, 60), (100, 200), (100, 200), (750, 250))
# Hidden units, steps, weight decay, and networks to average.
EDIT_RECIPE, FORM_RECIPE = ((64, 24), 7000, 0.03, 1), ((32, 12), 500, 0.5, 5)
BATCH, RATE = 192, 0.004
# Of the steps whose edit the nearest precedents all agree on, this share is kept.
EASY_KEPT = 0.25


def languages():
    return sorted(path.name for path in (DATA / "forms").iterdir() if path.is_dir())


def rows_of(language, name="1000"):
    text = gzip.decompress((DATA / "forms" / language / f"{name}.tsv.gz").read_bytes()).decode()
    rows = (line.split("\t") for line in text.splitlines())
    return [Pair(lemma, form, frozenset(features.split(";"))) for lemma, form, features in rows]


def vowels_in(pairs):
    return vowels_of(word for pair in pairs for word in pair[:2])


def splits(language, sizes):
    rows = rows_of(language)
    for seed, (taught, held_out) in enumerate(sizes):
        rows = random.Random(seed).sample(rows, len(rows))
        yield rows[:taught], rows[-held_out:]


def edit_choices(language):
    """Features by option, which options are right, and each choice's size and weight."""
    found, draw = [], np.random.default_rng(0)
    for taught, asked in splits(language, EDIT_SPLITS):
        lemmas, forms, cells = zip(*taught, *asked, strict=True)
        size, vowels = len(taught), vowels_in(taught)
        links = align([row[:2] for row in taught])
        notation = Notation.of(forms[:size], links, vowels)
        links += align(list(zip(lemmas, forms, strict=True)))[size:]
        for end in (0, 1):
            read, scripts = facing(lemmas, list(map(notation.edits, lemmas, forms, links)), end)
            evidence = Evidence(read[:size], scripts[:size], cells[:size], vowels)
            questions = Questions(evidence, read[size:], cells[size:])
            for drafts, edits in evidence.follow(scripts[size:]):
                draft, edit, features = questions.options(drafts, np.zeros(1))
                right = edit == edits[draft]
                is_easy = np.bincount(draft, right * features[0:9:3].mean(0)) > 0.8
                kept = (np.bincount(draft, right) > 0) & (np.bincount(draft) > 1)
                kept &= ~is_easy | (draw.random(len(kept)) < EASY_KEPT)
                own = features.T[kept[draft]].astype(np.float16), right[kept[draft]]
                weights = np.where(is_easy, 1 / EASY_KEPT, 1)
                found.append((*own, np.bincount(draft)[kept], weights[kept]))
    return joined(found)


def form_choices(language, of_edits):
    found = []
    for taught, rows in splits(language, FORM_SPLITS):
        transducer, asked = Transducer(taught, vowels_in(taught)), [row[::2] for row in rows]
        candidates = transducer.candidates(asked, of_edits, 5)
        question, features = candidates.question, transducer.features(asked, candidates)
        answers = zip(question, candidates.forms, strict=True)
        right = np.array([rows[n].form == form for n, (form, _) in answers])
        kept = np.bincount(question, right) > 0
        own = features.T[kept[question]], right[kept[question]]
        found.append((*own, np.bincount(question)[kept], np.ones(kept.sum())))
    return joined(found)


def joined(choices):
    return [np.concatenate(column) for column in zip(*choices, strict=True)]


def train(parts, hidden, steps, decay, seed):
    """On the cross-entropy of each choice."""
    features, right, sizes, weights = joined(parts)
    starts, draw = np.cumsum(sizes) - sizes, np.random.default_rng(seed)
    centre = features[::20].astype(np.float32).mean(0)
    widths = (features.shape[1], *hidden, 1)
    shapes = [s for n, m in pairwise(widths) for s in ((m, n), (m,))]
    adam = Adam(shapes, steps, RATE, decay)
    network = list(zip(adam.weights[::2], adam.weights[1::2], strict=True))
    for matrix, _ in network:
        matrix[:] = draw.normal(0, (2 / matrix.shape[1]) ** 0.5, matrix.shape)
    for _ in range(steps):
        some = draw.integers(len(sizes), size=BATCH)
        group = np.repeat(np.arange(BATCH), sizes[some])
        rows = np.arange(len(group)) + (starts[some] - np.cumsum(sizes[some]) + sizes[some])[group]
        layers = activations(network, (features[rows].astype(np.float32) - centre).T)
        error = np.exp(log_softmax(layers[-1][0], group).clip(-30)) - right[rows]
        error = (error * weights[some][group] / BATCH).astype(np.float32)[None]
        for depth in reversed(range(len(network))):
            adam.slopes[2 * depth][:] = error @ layers[depth].T
            adam.slopes[2 * depth + 1][:] = error.sum(1)
            if depth:
                error = (network[depth][0].T @ error) * (layers[depth] > 0)
        adam.step()
    adam.weights[1] -= adam.weights[0] @ centre
    return network


def ensemble(parts, hidden, steps, decay, members):
    """One network whose scores are the mean of its members': their units side by side."""
    networks = [train(parts, hidden, steps, decay, seed) for seed in range(members)]
    first, *middle, last = (
        list(zip(*layers, strict=True)) for layers in zip(*networks, strict=True)
    )
    return [
        (np.vstack(first[0]), np.hstack(first[1])),
        *((block_diag(*weights), np.hstack(biases)) for weights, biases in middle),
        (np.hstack(last[0]) / members, np.mean(last[1], 0)),
    ]


def halves():
    return languages()[::2], languages()[1::2]


def fits(choices, recipe):
    """Without the first half of the languages, without the second, and with all."""
    return [
        ensemble([own for name, own in choices.items() if name not in left_out], *recipe)
        for left_out in (*halves(), ())
    ]


def left_out_file(half):
    return KEPT / f"forms-without-half-{half + 1}.npz"


def write(of_edits, of_forms):
    KEPT.mkdir(parents=True, exist_ok=True)
    paths = (*map(left_out_file, (0, 1)), Path(inflection.__path__[0], WEIGHTS_FILE))
    for path, one, other in zip(paths, of_edits, of_forms, strict=True):
        np.savez(path, *(array.astype(np.float16) for layer in (*one, *other) for array in layer))


def main():
    of_edits = fits({name: edit_choices(name) for name in languages()}, EDIT_RECIPE)
    # The ranking must learn how far to trust the edits in a language that they were not fitted on.
    choices = {n: form_choices(n, of_edits[half]) for half in (0, 1) for n in halves()[half]}
    write(of_edits, fits(choices, FORM_RECIPE))


if __name__ == "__main__":
    with one_thread():
        main()
