"""Rules of the cross-section that a single worked figure does not show. The figures are in tests/conformity."""

from math import log10

import pytest

from assessments.errors import InputError
from surfaces.calculators.crtn import CALCULATOR
from surfaces.methods.crtn import equations

BASE = {"flow_18h": 16000, "speed_kmh": 90, "heavy_pct": 8, "distance_m": 26.5}


def run(**changes):
    return CALCULATOR.run(BASE | changes)


def walls(*pairs):
    return [{"from_source_m": place, "height_m": height} for place, height in pairs]


@pytest.mark.parametrize(
    ("soft_pct", "share"), [(9.9, 0), (10, 0.25), (39.9, 0.25), (40, 0.5), (60, 0.75), (89.9, 0.75), (90, 1)]
)
def test_soft_ground_goes_in_steps(soft_pct, share):
    assert run(soft_ground_pct=soft_pct).l10_db - run().l10_db == pytest.approx(5.2 * share * log10(4.5 / 30))


def test_a_high_path_gets_nothing_from_soft_ground():
    assert run(soft_ground_pct=100, receiver_height_m=10.1).l10_db == run(receiver_height_m=10.1).l10_db


@pytest.mark.parametrize(("difference", "expected"), [(16, -30), (0.0009, -5), (-0.00009, -5), (-1.01, 0)])
def test_barrier_limits(difference, expected):
    assert equations.barrier_db(difference) == expected


def test_of_three_barriers_the_best_is_paired_with_the_one_that_adds_most():
    best, beside_it, far_off = (6, 4), (6.5, 3.9), (26, 2.6)
    pairs = [run(barriers=walls(best, other)).l10_db for other in (beside_it, far_off)]
    assert pairs[1] < pairs[0]
    assert run(barriers=walls(far_off, beside_it, best)).l10_db == pytest.approx(pairs[1])


def test_a_barrier_given_twice_counts_once():
    assert run(barriers=walls((6, 3), (6, 3))).l10_db == run(barriers=walls((6, 3))).l10_db


def test_a_barrier_behind_the_receiver_is_left_out_with_a_warning():
    result = run(barriers=walls((31, 3)))
    assert result.l10_db == run().l10_db
    assert "Barrier 1 is left out" in result.warnings[0]


def test_the_facade_never_reaches_the_new_zealand_level():
    result = run(facade=True)
    assert result.l10_db == pytest.approx(run().l10_db + 2.5)
    assert result.laeq_24h_db == run().laeq_24h_db


def test_a_median_of_five_metres_is_still_one_source():
    assert run(median_m=5, level_difference_m=1).l10_db == run().l10_db


@pytest.mark.parametrize(
    ("changes", "said"),
    [
        ({"distance_m": 3.9}, "7.5 m"),
        ({"flow_18h": 999}, "1,000"),
        ({"flow_18h": None, "flow_1h": 49}, "50"),
        ({"speed_kmh": 10, "gradient_pct": 30}, "20 to 130"),
        ({"road_height_m": -3}, "not modelled"),
    ],
)
def test_a_range_that_is_exceeded_is_named(changes, said):
    assert said in " ".join(run(**changes).warnings)


def test_the_edges_of_the_ranges_give_no_warning():
    assert run(distance_m=4, flow_18h=1000).warnings == []


def test_the_working_adds_up_to_the_level():
    result = run(gradient_pct=4, barriers=walls((6, 3)), facade=True, opposite_facades_deg=40, flow_18h=2000)
    terms = [step.value for step in result.working if step.unit == "dB"]
    assert sum(terms[:-2]) == pytest.approx(result.l10_db)


@pytest.mark.parametrize(
    ("changes", "field"),
    [
        ({"flow_1h": 500}, "flow_18h"),
        ({"flow_18h": None}, "flow_18h"),
        ({"distance_m": -1}, "distance_m"),
        ({"heavy_pct": float("nan")}, "heavy_pct"),
        ({"angle_deg": 0}, "angle_deg"),
        ({"angle_deg": 60, "opposite_facades_deg": 61}, "opposite_facades_deg"),
        ({"barriers": walls((5, -1))}, "barriers.0.height_m"),
    ],
)
def test_impossible_input_is_refused_by_field(changes, field):
    with pytest.raises(InputError) as refusal:
        run(**changes)
    assert list(refusal.value.errors) == [field]
