"""What each cut voter adds: for each left-out group, the last stage is fitted without its cues.

The earlier stages stay as `benchmarks.fit` left them, so a voter still has its say in their
beliefs, and its row understates it.
"""

from dataclasses import replace
from functools import partial
from statistics import fmean

import numpy as np

from benchmarks import fit as shipped
from benchmarks.tracks import GROUPS, header, left_out_weights, row
from learner.fitting.stages import Fit, add_stage, restore
from learner.model import weights
from learner.threads import in_threads

RECIPE = shipped.GENERAL


def without(voter: str | None, seed: int, fit: Fit) -> Fit:
    names = fit.judge(shipped.SETTINGS).names
    kept = np.array([name.partition(".")[0] != voter for name in names], np.int8)
    examples = {sample: replace(own, cues=own.cues * kept) for sample, own in fit.examples.items()}
    trial = Fit(fit.uses, fit.weights, examples)
    add_stage(names, [replace(RECIPE, seed=seed)], trial)
    return trial


def main() -> None:
    folds = shipped.new_fits()[:-1]
    paths = [left_out_weights(group[0]) for group in GROUPS]
    fitted = [weights.load(path.name, path.read_text("utf-8")) for path in paths]
    restore(folds, fitted, shipped.samples(), shipped.SETTINGS)
    voters = sorted({name.partition(".")[0] for name in fitted[0].stages[-1].cues} - {"licence"})
    header("Left out", "Mean of 24", "peter and eng")
    for voter, seed in ((None, 0), (None, 1), *((voter, 0) for voter in voters)):
        trials = in_threads(partial(without, voter, seed), folds)
        found = {
            track: shipped.answers(trial, track)[0]
            for trial, group in zip(trials, GROUPS, strict=True)
            for track in group
        }
        title = f"Without `{voter}`" if voter else f"Every voter, seed {seed}"
        row(title, f"{fmean(found.values()):.1f}", fmean([found["peter"], found["eng"]]))


if __name__ == "__main__":
    main()
