from collections import Counter
from math import inf

import numpy as np
import pytest

from learner import Learner
from learner.corpus.batch import Batch
from learner.corpus.speech import Transcript
from learner.corpus.timeline import Recording, by_child
from learner.evaluation.acquisition import Course, Moment, Use
from learner.study.errors import Said, child_errors, marked_errors
from learner.study.irregulars import Inflections, Tolerance
from learner.study.mor_labels import MorLabels
from learner.study.naming import MorphemeNames
from learner.study.order import Morpheme, interval
from learner.study.runs import drawn


def readings(pairs):
    labels = MorLabels()
    labels.add("t", [tuple(pair.split("=")) for pair in pairs.split()], None)
    return labels.readings()


OLDER = readings(
    "walked=v|walk-PAST jumped=v|jump-PAST stopped=v|stop-PAST dropped=v|drop-PAST "
    "closed=v|close-PAST liked=v|like-PAST went=v|go&PAST gave=v|give&PAST saw=v|see&PAST "
    "seed=n|seed dogs=n|dog-PL cats=n|cat-PL boxes=n|box-PL feet=n|foot&PL looks=v|look-3S "
    "sheep=n|sheep yours=pro|yours that's=pro|that~cop|be&3S"
)


def test_exceptions_are_counted_from_either_style_of_the_tier():
    counted = Inflections(OLDER).tolerance(OLDER)
    assert (counted["PAST"], counted["PL"]) == ((9, 3), (4, 1))
    newer = readings(
        "dogs=noun|dog-Plur cats=noun|cat-Plur children=noun|child-Plur feet=noun|foot-Plur "
        "walked=verb|walk-Fin-Ind-Past-S3 went=verb|go-Fin-Ind-Past-S3 "
        "fed=verb|feed-Fin-Ind-Past-S3"
    )
    assert Inflections(newer).tolerance(newer) == {"PL": (4, 2), "PAST": (3, 2)}


def test_the_tolerance_threshold_is_n_over_its_logarithm():
    assert Tolerance(100, 21).is_productive
    assert not Tolerance(100, 22).is_productive


def test_spellings_are_joined_and_homophones_kept_apart():
    written = "dog s,cat s,box es,look s,your s,walk ed,jump ed,stop ped,drop p ed,hen s"
    parts = [each.split() for each in written.split(",")]
    uses = [Use("".join(p), p[0], tuple(f"-{affix}" for affix in p[1:])) for p in parts]
    names = MorphemeNames(Learner(), uses, OLDER)
    named = [" ".join(names(use)) for use in uses]
    assert named == ["-s", "-s", "-s", "-s (3S)", "", "-ed", "-ed", "-ed", "-ed", "-s"]
    assert (names.sense("-s"), names.sense("-s (3S)")) == (("-s", "PL"), ("-s", "3S"))


def said(words, *replaced):
    return Said(Transcript("t"), words, tuple(words.split()), replaced)


def test_regularised_forms_are_found_marked_or_not_and_real_words_are_spared():
    speech = [said("goed seed god feets walked"), said("sheep", ("sheeps", "sheep"))]
    speech += [said("gave", ("gived", "gave")), said("sheeps")]
    found = child_errors(speech, Inflections(OLDER), OLDER, Counter())
    assert [f"{error.form}:{error.target}" for error in found] == [
        *("goed:went", "feets:feet", "sheeps:sheep", "gived:gave", "sheeps:sheep")
    ]


def test_without_the_tier_only_marked_errors_are_found():
    learner = Learner()
    learner.learn_one("give go yellow")
    speech = [said("goed"), said("gave yellow", ("gived", "gave"), ("yedo", "yellow"))]
    found = [(e.form, e.target, e.lemma) for e in marked_errors(speech, learner, ["ed"])]
    assert found == [("gived", "gave", "give")]


def test_an_interval_drops_the_tails_holds_the_real_run_and_may_be_open():
    assert interval([5]) is None
    assert interval([50, *range(1, 81)]) == (3, 78)
    assert interval([0, 4, 6, inf]) == (0, inf)


def test_the_resampled_times_and_stems_are_centred_on_the_real_run():
    real, *others = (
        Course("-s", Moment(0, t, 1), [n]) for t, n in ((100, 9), (150, 4), (200, 6), (400, 7))
    )
    morpheme = Morpheme(real, "", [], others=others)
    assert (morpheme.interval("tokens"), morpheme.stem_interval(0)) == ((75, 200), (7, 10))


def test_a_resample_has_as_many_utterances_in_runs():
    batch = drawn([Batch.of([str(n)] for n in range(200))], np.random.default_rng(0))
    steps = np.diff(list(map(int, batch.words))) % 200
    assert len(batch.ends) == 200
    assert 0 < (steps != 1).sum() <= 8


@pytest.mark.parametrize(
    ("transcripts", "sizes"),
    [
        ([("a/1", "Ann", "x"), ("b/2", "", "x")], {"Ann": 2}),
        (
            [("1", "Ann", "7"), ("2", "Ann", "8"), ("3", "Bo", "9")],
            {"Ann (7)": 1, "Ann (8)": 1, "Bo": 1},
        ),
        ([("Adam/1", "", "x"), ("Eve/1", "", "x"), ("Eve/2", "", "x")], {"Adam": 1, "Eve": 2}),
    ],
)
def test_children_are_told_apart_by_name_id_or_folder(transcripts, sizes):
    recordings = [
        Recording(Transcript(p, 24, child=c, child_id=i), False) for p, c, i in transcripts
    ]
    assert {name: len(own) for name, own in by_child(recordings).items()} == sizes
