import pytest

from learner.store.words import Totals
from learner.tasks.schedule import LexiconLane


@pytest.mark.parametrize(("line_length", "slack"), [(3, 150), (10, 320), (300, 700)])
def test_a_young_round_is_given_more_new_words_where_lines_are_long(line_length, slack):
    lane = LexiconLane(keeps_up=True)
    lane.plan(Totals(utterances=300 // line_length, items=300, arrivals=100), 100)
    assert lane.due.arrivals == 100 + slack
