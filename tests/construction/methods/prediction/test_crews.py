"""Expected levels are worked here from the guide's equation 2: Lp − 20 lg(d / 10) + 3."""

import math
from dataclasses import replace
from datetime import date, time

import pytest
from shapely import LineString, Point, box

from construction.methods.noise import Plant
from construction.methods.prediction.crews import roster_of, sound_power_db, unlikely_totals
from construction.methods.prediction.explanation import explain
from construction.methods.prediction.inputs import Crew, Receivers, Site, Work
from construction.methods.prediction.levels import predict_levels, setback_of
from construction.methods.prediction.programme import expose
from construction.methods.prediction.screening import Screen
from construction.methods.prediction.verdicts import assess, limits_of
from construction.methods.shifts import Shifts

NIGHTS = Shifts(date(2027, 3, 2), date(2027, 3, 4), (1, 2, 3), time(20), time(5))
ROAD = LineString([(0, 0), (400, 0)])
MILLING, PAVING = Crew(1, "Milling"), Crew(2, "Paving")
MILL, PAVER = Plant("Mill", 88, crew=1), Plant("Paver", 80, crew=2)


def heard(*machines):
    """Each is a level at 10 m and a distance."""
    return 10 * math.log10(sum(10 ** ((level + 3) / 10) * (10 / away) ** 2 for level, away in machines))


def level(plant, crews, at=(200, 20), place=ROAD):
    return float(assess(Site(Receivers.at([at])), Work("Job", NIGHTS, plant, place, crews=crews)).laeq_db[0])


def test_crews_take_turns_and_the_loudest_is_judged():
    assert level((PAVER, MILL), (MILLING, PAVING)) == pytest.approx(heard((88, 20)), abs=0.01)


@pytest.mark.parametrize("marked", ["alongside", "with_every_crew"])
def test_crews_that_work_at_once_share_one_line_with_the_loudest_nearest(marked):
    crews = replace(MILLING, alongside=True), replace(PAVING, **{marked: True})
    loudest = max(heard((88, math.hypot(20, x)), (80, math.hypot(20, 10 - x))) for x in range(6))
    assert level((PAVER, MILL), crews) == pytest.approx(loudest, abs=0.05)


def test_plant_with_no_crew_works_all_at_once_at_the_nearest_point():
    assert level((MILL, Plant("Pump", 88, quantity=2)), (MILLING,)) == pytest.approx(heard(*[(88, 20)] * 3), abs=0.01)


@pytest.mark.parametrize(
    ("at", "place", "distances"),
    [
        ((200, 20), ROAD, [math.hypot(20, x) for x in (5, 5, 15, 15)]),
        ((-20, 0), ROAD, [20, 30, 40, 50]),
        ((200, 25), box(0, -5, 400, 5), [math.hypot(20, x) for x in (5, 5, 15, 15)]),
        ((0, 20), Point(0, 0), [20] * 4),
    ],
)
def test_machines_stand_10_m_apart_inside_the_work(at, place, distances):
    found = level((replace(MILL, quantity=4),), (MILLING,), at, place)
    assert found == pytest.approx(heard(*((88, each) for each in distances)), abs=0.01)


def test_in_a_small_area_they_bunch_up():
    found = level((replace(MILL, quantity=4),), (MILLING,), (-20, 0), LineString([(0, 0), (6, 0)]))
    assert heard(*((88, each) for each in (20, 22, 24, 26))) <= found < heard(*[(88, 20)] * 4)


def test_a_typed_distance_is_to_a_road_that_passes_by():
    work = Work("Job", NIGHTS, (replace(MILL, quantity=4),), crews=(MILLING,))
    typed = Site(Receivers.at([(math.nan, math.nan)], distance_m=20))
    assert assess(typed, work).laeq_db[0] == pytest.approx(level(work.plant, work.crews), abs=0.01)


def test_a_roller_travels_no_further_than_the_work_is_long():
    roller = Plant("Roller", 80, "slow", traverse_m=40, crew=2)
    found = level((roller,), (PAVING,), (0, 20), LineString([(0, 0), (10, 0)]))
    assert found == pytest.approx(heard((80, 20)) + 10 * math.log10(0.07 + 0.6 ** (10 / 20)), abs=0.01)


def test_a_crew_is_judged_only_in_its_own_hours():
    """The saw stops as the night begins, so it meets the evening's 75 dB, and the paver is judged against 45 dB."""
    cutting = Crew(3, "Cutting", ends=time(20))
    work = Work(
        "Job", replace(NIGHTS, starts=time(18)), (Plant("Saw", 90, crew=3), PAVER), ROAD, crews=(cutting, PAVING)
    )
    site = Site(Receivers.at([(200, 100)]))
    outcome = assess(site, work)
    assert (outcome.laeq_db[0], outcome.limit_db[0]) == (pytest.approx(63), 45)
    assert explain(site, work, 0, outcome.turn[0]).crew == "Paving"
    (exposed,) = expose(site, [(work, predict_levels(site, work))], limits_of(site, outcome.at["duration_days"])).at
    assert (exposed["day_db"], exposed["night_db"], exposed["days_over"], exposed["nights_over"]) == (73, 63, 0, 3)


@pytest.mark.parametrize(
    ("starts", "ends", "parts"),
    [(time(1), None, [(300, 540)]), (time(19), time(22), [(0, 120)]), (None, time(9), [None])],
)
def test_a_crews_hours_are_kept_within_the_shift(starts, ends, parts):
    work = Work("Job", NIGHTS, (MILL,), ROAD, crews=(replace(MILLING, starts=starts, ends=ends),))
    assert [phase.shifts.part for phase in roster_of(work).phases] == parts


@pytest.mark.parametrize("barriers", [(), (Screen(LineString([(100, 5), (300, 5)]), 3),)])
def test_the_working_adds_up_to_the_level(barriers):
    work = Work("Job", NIGHTS, (replace(PAVER, crew=1, quantity=3), MILL), ROAD, barriers=barriers, crews=(MILLING,))
    site = Site(Receivers.at([(200, 20)]))
    working = explain(site, work, 0)
    assert working.laeq_db == pytest.approx(assess(site, work).laeq_db[0], abs=0.001)
    assert [sum(step.value for step in each.steps) for each in working.machines] == pytest.approx(
        [each.laeq_db for each in working.machines]
    )


def test_the_setback_is_the_loudest_crews():
    # 88 + 3 − 20 lg(d / 10) falls under 70.5 dB at 105.9 m.
    assert setback_of(Work("Job", NIGHTS, (MILL, PAVER), ROAD, crews=(MILLING, PAVING)), 70) == 106


def test_a_crews_sound_power_leaves_out_passing_trucks_and_warns_when_it_is_unlikely():
    passing = Plant("Truck", 85, "fast", vehicles_per_hour=6, speed_kmh=20, crew=1)

    def job(lp10_db):
        return Work(
            "Job", NIGHTS, (Plant("Mill", lp10_db, quantity=2, crew=1, type="milling"), passing), crews=(MILLING,)
        )

    assert sound_power_db(job(85), 1) == pytest.approx(116.01, abs=0.01)
    assert unlikely_totals(job(85)) == []
    assert "totals 126 dB" in unlikely_totals(job(95))[0]
    assert "no machine is missing" in unlikely_totals(job(70))[0]
