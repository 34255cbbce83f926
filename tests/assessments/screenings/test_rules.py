from itertools import combinations

import pytest

from assessments.calculators.tier2 import CALCULATOR
from assessments.errors import InputError
from assessments.methods.tier1 import suggest
from assessments.methods.tier2 import Surroundings

# Table 7 of the construction guide, in its order.
FIRST = ["digging", "vibratory_piling", "weekend_work", "night_work", "impact_piling", "blasting", "absolute_limits"]
SECOND = [
    *("near_ppf", "over_six_months", "tracked_plant", "batching_plant"),
    *("rock_breaking", "local_road_haulage", "sensitive_ppfs", "stricter_limits"),
]


def screened(*yes):
    return CALCULATOR.run({name: name in yes for name in FIRST + SECOND})


@pytest.mark.parametrize("name", FIRST)
def test_one_of_the_first_group_is_enough(name):
    result = screened(name, "tracked_plant")
    assert (result.tier3_required, result.triggers) == (True, [name])


def test_the_second_group_needs_three():
    assert not any(screened(*pair).tier3_required for pair in combinations(SECOND, 2))
    assert all(screened(*three).triggers == list(three) for three in combinations(SECOND, 3))


def test_an_unanswered_question_is_refused_by_name():
    with pytest.raises(InputError) as refused:
        CALCULATOR.run(dict.fromkeys(FIRST + SECOND[1:], False))
    assert list(refused.value.errors) == ["near_ppf"]


def test_the_map_rules_out_only_what_is_beyond_each_distance():
    assert Surroundings(nearest_ppf_m=50, nearest_historic_m=25).settled_answers() == {
        "digging": False,
        "near_ppf": True,
    }


def test_a_historic_structure_counts_for_piling_and_not_for_night_work():
    answers = Surroundings(nearest_ppf_m=150, nearest_historic_m=10).settled_answers()
    assert answers == dict.fromkeys(["weekend_work", "night_work", "near_ppf", "over_six_months"], False)


@pytest.mark.parametrize("unknown", [Surroundings(), Surroundings(nearest_ppf_m=500, unmeasured=1)])
def test_missing_distances_never_answer_no(unknown):
    assert unknown.settled_answers() == {}


@pytest.mark.parametrize(
    ("length_m", "ppfs", "nearest_m", "expected"),
    [
        (9000, 0, None, (0, "low")),
        (5000, 50, 21, (-1, "low")),
        (5001, 50, 21, (-2, "medium")),
        (800, 3, 20, (-2, "medium")),
        (800, 51, 90, (-2, "medium")),
        (800, 201, 90, (-3, "high")),
        (499, 900, 5, (-2, "medium")),
        (500, 60, 5, (-3, "high")),
        (9000, 900, 5, (-3, "high")),
    ],
)
def test_tier1_follows_its_stated_rule(length_m, ppfs, nearest_m, expected):
    assert suggest(length_m, ppfs, nearest_m) == expected
