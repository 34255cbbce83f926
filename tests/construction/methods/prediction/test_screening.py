"""Screening against path lengths worked out here from the geometry."""

from dataclasses import replace
from datetime import date, time
from math import hypot, log10

import numpy as np
import pytest
from shapely import LineString, Point, affinity, box

from assessments.methods.terrain import Grid
from construction.methods.noise import Plant
from construction.methods.prediction.explanation import explain
from construction.methods.prediction.inputs import Receivers, Site, Work
from construction.methods.prediction.levels import predict_levels
from construction.methods.prediction.screening import Screen, Screens
from construction.methods.shifts import EVERY_DAY, Shifts

NIGHT = Shifts(date(2027, 3, 3), date(2027, 3, 3), EVERY_DAY, time(21), time(5))
DIGGER = Plant("Digger", 85, lafmax10_db=95)
WORK = Work("Digging", NIGHT, (DIGGER,), Point(0, 0), use_site_screening=True)
DIRECT_M = hypot(50, 0.5)


def wall(height_m, west=-5000, east=5000):
    return Screen(LineString([(west, 5), (east, 5)]), height_m)


def site_of(*screens, at=(0, 50), terrain=None, **receiver):
    return Site(Receivers.at([at], **receiver), Screens(screens, terrain), terrain=terrain)


def reduction(*screens, work=WORK, **site):
    (at,) = predict_levels(site_of(*screens, **site), work).at
    return at["unscreened_db"] - at["laeq_db"]


def expected(*path_differences_m):
    return -10 * log10(sum(1 / (3 + 20 * difference / 0.68) for difference in path_differences_m))


def test_a_long_wall_works_over_its_top():
    assert reduction(wall(3)) == pytest.approx(expected(hypot(5, 1) + hypot(45, 1.5) - DIRECT_M), abs=0.01)


def test_a_short_wall_leaks_round_both_ends():
    top = hypot(5, 2) + hypot(45, 2.5) - DIRECT_M
    ends = [hypot(hypot(5, side) + hypot(45, side), 0.5) - DIRECT_M for side in (2, 4)]
    assert reduction(wall(4, -2, 4)) == pytest.approx(expected(top, *ends), abs=0.001)


def test_a_clear_line_of_sight_gives_nothing():
    assert reduction(wall(1.9)) == 0
    assert reduction(wall(6, 1, 100)) == 0
    assert reduction(wall(6), at=(0, -50)) == 0
    assert reduction(wall(4), work=replace(WORK, plant=(replace(DIGGER, height_m=10),))) == 0


def test_the_reduction_stays_between_0_and_15_db():
    assert reduction(wall(20)) == pytest.approx(15, abs=1e-4)
    assert 0 <= reduction(wall(2, -0.01, 0.01)) < 0.01


def test_a_building_has_two_edges_each_way():
    top = hypot(10, 1) + 10 + hypot(30, 1.5) - DIRECT_M
    side = hypot(hypot(10, 8) + 10 + hypot(30, 8), 0.5) - DIRECT_M
    assert reduction(Screen(box(-8, 10, 8, 20), 3)) == pytest.approx(expected(top, side, side), abs=0.001)


def test_a_ring_of_hoarding_has_no_ends():
    ring = Screen(LineString(box(-5, -5, 5, 5).exterior.coords), 3)
    assert reduction(ring) == pytest.approx(expected(hypot(5, 1) + hypot(45, 1.5) - DIRECT_M), abs=0.001)


def test_no_building_screens_what_is_in_it():
    assert reduction(Screen(box(-8, 39, 8, 49), 6)) == 0
    assert reduction(Screen(box(-8, -8, 8, 8), 6)) == 0


def test_screens_count_only_when_asked_for_but_an_activitys_own_always_do():
    assert reduction(wall(3), work=replace(WORK, use_site_screening=False)) == 0
    assert reduction(work=replace(WORK, use_site_screening=False, barriers=(wall(3),))) == reduction(wall(3))


def test_stated_and_traced_screening_do_not_add():
    def stating(db):
        return replace(WORK, plant=(replace(DIGGER, screening_db=db),))

    assert reduction(wall(3), work=stating(12)) == pytest.approx(12, abs=1e-4)
    assert reduction(wall(3), work=stating(2)) == reduction(wall(3))


def test_an_upper_floor_that_sees_over_the_wall_governs():
    site = site_of(wall(2.4), floors=3)
    (at,) = predict_levels(site, WORK).at
    ground, first, second = explain(site, WORK, 0).floors
    assert (at["floor"], at["laeq_db"]) == (2, at["unscreened_db"])
    assert ground.laeq_db < first.laeq_db < second.laeq_db - 4.7


def test_a_house_up_a_hill_sees_over_the_wall():
    hill = Grid(-6000, 6000, 20, np.zeros((600, 600), dtype="f"))
    hill.heights[:298] = 25
    assert reduction(wall(3), terrain=hill) == 0


def test_hiding_the_nearest_point_leaves_the_rest_of_the_work_in_view():
    along_the_road = replace(WORK, place=LineString([(-100, 0), (100, 0)]))
    # The work comes into view 11 m along, which costs only 0.2 dB of distance.
    assert 0.2 < reduction(wall(5, -10, 10), work=along_the_road) < 0.6


def test_a_haul_route_is_screened_by_the_share_of_its_view_that_is_hidden():
    trucks = Plant("Trucks", 85, "fast", vehicles_per_hour=20, speed_kmh=30, place=LineString([(-900, 0), (900, 0)]))
    # The wall hides 90° of the 174° that the route fills, by up to 15 dB.
    assert reduction(wall(12, -45, 45), work=replace(WORK, plant=(trucks,))) == pytest.approx(3, abs=0.5)


def test_the_working_adds_up_to_the_screened_level():
    site = site_of(wall(3, -30, 30))
    work = replace(WORK, place=box(-10, -10, 10, 0))
    (at,) = predict_levels(site, work).at
    (machine,) = explain(site, work, 0).machines
    assert sum(step.value for step in machine.steps) == pytest.approx(at["laeq_db"], abs=1e-4)
    assert at["lafmax_db"] == pytest.approx(at["laeq_db"] + 10, abs=1e-4)
    assert "3 m high" in machine.steps[-1].equation


def test_the_index_finds_the_best_of_many_buildings_wherever_the_site_lies():
    random = np.random.default_rng(4)
    east, north = 1_750_000, 5_430_000
    houses = [
        Screen(affinity.rotate(box(east + x, north + y, east + x + 14, north + y + 9), turn), height_m)
        for x, y, turn, height_m in random.uniform([-120, -120, 0, 3], [120, 120, 90, 7], (30, 4))
        if hypot(x, y) > 25
    ]
    points = random.uniform(-135, 135, (300, 2)) + np.array([east, north])
    receivers = Receivers.at([xy for xy in points if all(house.shape.distance(Point(xy)) > 2 for house in houses)])
    work = replace(WORK, place=Point(east, north))
    # As barriers, the same outlines are tried on every path with no index.
    outlines = [Screen(LineString(house.shape.exterior.coords), house.height_m) for house in houses]
    one_by_one = [predict_levels(Site(receivers, Screens([each])), work).at["laeq_db"] for each in outlines]
    together = predict_levels(Site(receivers, Screens(houses)), work).at
    assert together["laeq_db"] == pytest.approx(np.min(one_by_one, axis=0), abs=1e-4)
    assert (together["laeq_db"] < together["unscreened_db"] - 3).sum() > 30


def test_a_receiver_in_a_narrow_gap_belongs_to_the_wall_that_it_stands_a_metre_from():
    front, back = Screen(box(0, 0, 10, 10), 4), Screen(box(0, 11.5, 10, 20), 4)
    points = np.array([Point(5, 10.5), Point(5, 11), Point(5, 10.2), Point(5, 15), Point(5, 30)])
    assert Screens([front, back]).buildings_at(points).tolist() == [1, 0, 0, 1, -1]
