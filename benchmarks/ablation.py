"""What each cut voter adds: for each left-out group, a model is fitted afresh without it.

It has the first stage and one more, so that a row takes a minute. Fitting the last stage alone
would show nothing, as the voter would still speak through the earlier beliefs.
"""

from dataclasses import replace
from statistics import fmean

from benchmarks import fit as shipped
from benchmarks.tracks import GROUPS, header, row
from learner.fitting.stages import fit_stages
from learner.settings import Settings, resolved

RECIPES = (shipped.RECIPES[0][0], shipped.GENERAL)
# These judge only words that are newer than the last pass, the network itself, and parses.
KEPT = ("licence", "interaction", "lexicon_length")


def scores(without: str | None, seed: int) -> dict[str, float]:
    off = {"voters": {without: {"enabled": False}}} if without else {}
    settings, folds = Settings.from_state(resolved("default", off)), shipped.new_fits()[:-1]
    fit_stages(folds, shipped.samples(), settings, [[replace(r, seed=seed)] for r in RECIPES])
    return {
        track: shipped.answers(fit, track, settings)[0]
        for fit, group in zip(folds, GROUPS, strict=True)
        for track in group
    }


def main() -> None:
    voters = [name for name in shipped.SETTINGS.voters if name not in KEPT]
    header("Left out", "Mean of 24", "peter and eng", "Largest loss")
    whole: dict[str, float] = {}
    for voter, seed in ((None, 0), (None, 1), *((voter, 0) for voter in voters)):
        found = scores(voter, seed)
        whole = whole or found
        loss, track = max((whole[track] - found[track], track) for track in found)
        row(
            f"Without `{voter}`" if voter else f"Every voter, seed {seed}",
            fmean(found.values()),
            fmean([found["peter"], found["eng"]]),
            f"{loss:.1f} ({track})" if loss else "",
        )


if __name__ == "__main__":
    main()
