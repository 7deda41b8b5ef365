import csv

import pytest

from learner import Learner
from learner.corpus.speech import Transcript
from learner.evaluation.curve import LearningCurve
from learner.evaluation.curve_file import COLUMNS, CurveFile
from learner.events import Learned, Merged
from tests.models import analyses, hear

GOLD = {"cats": [(3,)], "walked": [(4,)], "king": [()], "unheard": [(2,)]}
STEMS = ["cat", "dog", "hen", "pig", "cow"]


class Lesson:
    """Puts chosen analyses in a grammar, and tells the curve as the daemon would."""

    def __init__(self, gold=None):
        self.learner = Learner()
        self.curve = LearningCurve(self.learner, gold)

    def hear(self, *words, stem=0):
        written = [word.replace("-", "<", stem).replace("-", ">") for word in words]
        self.curve(Learned(*hear(self.learner.model.store, [written])))

    def revise(self, *words):
        self.learner.model = self.learner.model.revised(
            analyses([w.replace("-", ">") for w in words])
        )
        self.curve(Merged([]))

    def end(self):
        return self.curve.add_point(Transcript("made up", 24.0))

    def acquired(self):
        courses = self.curve.affixes.courses(len(self.curve.points))
        return [(each.affix, each.since.sample, each.since.words) for each in courses if each.since]


def test_a_point_scores_the_gold_words_heard_so_far():
    lesson = Lesson(GOLD)
    lesson.hear("cat-s", "cat-s", "k-ing", "other")
    first = lesson.end()
    assert (first.tokens, first.words, first.precision, first.recall) == (4, 3, 50, 100)
    assert first.online_score == pytest.approx(2 / 3)
    lesson.hear("walke-d")
    second = lesson.end()
    assert (second.precision, second.recall, second.f1) == pytest.approx((100 / 3, 50, 40))
    assert second.online_score == 1


def test_a_revision_changes_the_scores_but_not_what_was_heard():
    lesson = Lesson(GOLD)
    lesson.hear("cats", "k-ing")
    assert lesson.end().f1 == 0
    lesson.revise("cat-s", "king")
    lesson.curve.revise_last_point()
    assert [(point.f1, point.online_score) for point in lesson.curve.points] == [(100, 2)]


@pytest.mark.parametrize("gold", [None, {"unheard": [(2,)]}])
def test_without_gold_words_there_are_no_scores(gold):
    lesson = Lesson(gold)
    lesson.hear("cat-s")
    point = lesson.end()
    assert (point.words, point.f1, point.online_score) == (1, None, None)


def test_an_affix_is_acquired_with_its_fifth_stem():
    lesson = Lesson()
    lesson.hear(*(f"{stem}-s" for stem in STEMS[:4]), "cat-y-s")
    assert lesson.end().affixes == 0
    lesson.hear(*(f"un-{stem}" for stem in STEMS), stem=1)
    lesson.hear("cow-s", "more")
    assert lesson.acquired() == [("un-", 1, 10), ("-s", 1, 11)]


def test_the_moment_is_that_of_the_deciding_token_and_each_transcript_has_its_stems():
    lesson = Lesson()
    lesson.hear("cat-s", "a", "a")
    lesson.end()
    lesson.end()
    lesson.hear("a", "cat-s", "dog-s", "a", "dog-s", "hen-s")
    lesson.end()
    (course,) = lesson.curve.affixes.courses(3, criterion=2)
    assert (course.since, course.stems) == ((2, 6, 3), [1, 1, 3])


def test_an_affix_that_is_lost_counts_from_its_return():
    lesson = Lesson()
    plurals, others = [f"{stem}-s" for stem in STEMS], [f"{stem}-y" for stem in STEMS]
    lesson.hear(*plurals, *others)
    lesson.revise("cats")
    lesson.end()
    assert lesson.acquired() == [("-y", 0, 10)]
    lesson.revise(*plurals)
    assert lesson.acquired() == [("-y", 0, 10), ("-s", 1, 10)]


def test_rules_are_scored_as_words_come_and_again_after_a_revision():
    lesson = Lesson(GOLD)
    lesson.hear("cat-s", "k-ing")
    lesson.end()
    lesson.hear("walked")
    lesson.end()
    lesson.revise("cat-s", "king", "walk-ed")
    lesson.end()
    scores = [(p.rules, round(p.rule_precision), round(p.rule_recall)) for p in lesson.curve.points]
    assert scores == [(2, 50, 100), (3, 67, 67), (3, 100, 100)]


def test_a_table_from_before_the_rule_columns_is_carried_on(tmp_path):
    path = tmp_path / "curve.csv"
    path.write_text(",".join(COLUMNS[:-3]) + "\n,,1,2,2,0,,,,,first\n")
    table, lesson = CurveFile(path), Lesson(GOLD)
    table.keep_rows_up_to(1)
    lesson.hear("cat-s")
    table.write([lesson.end()])
    rows = list(csv.DictReader(path.read_text().splitlines()))
    assert [(row["transcript"], row["rule_recall"]) for row in rows] == [
        ("first", ""),
        ("made up", "100.00"),
    ]
