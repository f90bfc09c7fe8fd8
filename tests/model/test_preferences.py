import numpy as np
from hypothesis import given

from crewmatch.model.preferences import Preferences
from tests import brute
from tests.depots import SEEDS


def test_ties_share_the_mean_of_their_places_and_those_left_out_come_last():
    table = Preferences(np.array([[1, 4, 4, 0, -1, 0], [0, 0, 0, 0, 0, -1]]))
    assert (table.doubled[0] / 2).tolist() == [1, 2.5, 2.5, 5, 5, 5]
    said = [table.choice(0, other) for other in (0, 1, 3, 4)]
    assert said == ["1st choice", "joint 2nd", "not on their list", "ruled out"]
    assert table.answered.tolist() == [True, False]
    assert table.choice(1, 0) == "no preference"


@given(SEEDS)
def test_ranks_agree_with_scipy(seed):
    table = Preferences(np.random.default_rng(seed).integers(-1, 12, (4, 9)))
    assert (table.doubled / 2).tolist() == brute.ranks(table)


def test_scores_that_agree_to_nine_decimals_are_tied():
    scores = np.array([[0.3, 0.1 + 0.2, 0.30000001, -5, np.nan]])
    assert Preferences.from_values(scores, scores > 1, scores=True).said.tolist() == [[2, 2, 1, 4, 0]]


def test_satisfaction_runs_from_one_to_zero_and_is_one_with_no_choice():
    assert Preferences(np.array([[1, 2, 3]])).satisfaction(0, np.arange(3)).tolist() == [1, 0.5, 0]
    assert Preferences(np.array([[1]])).satisfaction(0, 0) == 1


def test_a_partner_who_was_left_out_gives_no_satisfaction():
    assert Preferences(np.array([[1, 0, 0, -1, 2]])).satisfaction(0, np.arange(5)).tolist() == [1, 0, 0, 0, 0.75]


def test_wishes_are_the_first_choices_with_all_who_tie_among_them():
    table = Preferences(np.array([[1, 3, 3, 4, 0], [0, -1, 5, 0, 0], [1, 1, 2, 3, 4]]))
    assert table.wishes(2).astype(int).tolist() == [[1, 1, 1, 0, 0], [0, 0, 1, 0, 0], [1, 1, 0, 0, 0]]
    assert (table.wishes(99) == (table.said > 0)).all()


@given(SEEDS)
def test_places_for_many_pairs_are_those_for_each(seed):
    table = Preferences(np.random.default_rng(seed).integers(-1, 7, (4, 9)))
    people, partners = np.divmod(np.arange(36), 9)
    assert table.places[people, partners].tolist() == [
        table.place(*pair) or 0 for pair in zip(people, partners, strict=True)
    ]
