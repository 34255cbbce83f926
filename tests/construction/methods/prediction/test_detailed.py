"""A job by the detailed method, against the engine worked for every wall, floor and position."""

from dataclasses import replace
from datetime import date, time

import numpy as np
import pytest
import shapely

from assessments.methods.facades import open_facade_points
from assessments.methods.terrain import Grid
from construction.methods.iso9613.bands import a_weighted_db
from construction.methods.iso9613.engine import PreparedScene
from construction.methods.iso9613.scene import Building, Ground, Scene, Terrain
from construction.methods.noise import Plant
from construction.methods.prediction.detailed import kept
from construction.methods.prediction.detailed.outdoors import Outdoors
from construction.methods.prediction.explanation import explain
from construction.methods.prediction.inputs import Crew, Receivers, Site, Work
from construction.methods.prediction.levels import on_the_day, predict_levels
from construction.methods.prediction.screening import Screen, Screens
from construction.methods.shifts import Shifts
from tests.construction.methods.iso9613.towns import PLANS, turned

NIGHTS = Shifts(date(2027, 3, 1), date(2027, 3, 4), (0, 1, 2, 3, 4), time(21), time(5))
ROAD = shapely.LineString([(-60, 0), (60, 0)])
MILL, SAW = Plant("Mill", 88, type="milling"), Plant("Saw", 88, type="concrete-saw", height_m=0.5)


def work(*plant, **more):
    return Work("Job", NIGHTS, plant, **{"place": ROAD, "use_site_screening": True, "method": "detailed"} | more)


def suburb(seed, columns=5, rows=6):
    """Every fourth house has two floors."""
    random = np.random.default_rng(seed)
    houses = [
        shapely.Polygon(
            turned(PLANS[random.integers(3)], random.uniform(0, 7)) + np.array([28 * column - 56, 25 + 30 * row])
        )
        for row in range(rows)
        for column in range(columns)
    ]
    floors = [1 + (number % 4 == 0) for number in range(len(houses))]
    receivers = Receivers.at([house.exterior.coords[0] for house in houses], floors=floors)
    return Site(receivers, Screens([Screen(house, 1 + 3 * each) for house, each in zip(houses, floors, strict=True)]))


def in_full_db(site, plant, in_line):
    """Each receiver's loudest wall and floor, with the machines anywhere on 10 m marks from its nearest point."""
    houses = list(site.screens.shapes)
    buildings = [Building(screen.shape.exterior.coords, screen.height_m) for screen in site.screens.screens]
    scene = PreparedScene(
        Scene(
            [],
            buildings,
            [Ground(ROAD.buffer(5).exterior.coords, 0)],
            site.terrain and Terrain(site.terrain.heights, -100, 220, 2),
            0.5,
        )
    )
    found = []
    for walls, floors in zip(open_facade_points(houses, houses), site.receivers.floors, strict=True):
        loudest = 0
        for x, y, height_m in ((x, y, 1.5 + 3 * floor) for x, y in walls for floor in range(floors)):
            marks = np.clip(x, -60, 60) + 10 * np.arange(-12, 13)
            marks = [*marks[abs(marks) <= 60], -60 * np.sign(x)][:13]  # If only 12 fit, the far end is another.
            heard = []
            for machine in plant:
                sources = scene.place([(mark, 0, machine.height_m) for mark in np.sort(marks)])
                shares = scene.shares(sources, scene.place([(x, y, height_m)]), range(13), [0] * 13)
                heard.append(
                    10 ** (a_weighted_db(10 * np.log10(shares) + machine.spectrum_db) / 10 + machine.lp10_db / 10)
                )
            first, second = heard
            beside = max((first[1:] + second[:-1]).max(), (first[:-1] + second[1:]).max())
            loudest = max(loudest, beside if in_line else first.max() + second.max())
        found.append(10 * np.log10(loudest) + 28 + 3)
    return np.array(found)


def slope_with_a_bund():
    x, y = np.meshgrid(np.arange(-99, 100, 2), np.arange(219, -20, -2))
    return Grid(-100, 220, 2, (3 * np.sin(x / 60 + y / 90) + 5 * (y == 71)).astype(np.float32))


@pytest.mark.parametrize("in_line", [False, True])
@pytest.mark.parametrize("seed", range(5))
def test_a_run_is_within_half_a_decibel_of_every_path_in_full(seed, in_line):
    site = replace(suburb(seed), terrain=slope_with_a_bund() if seed in (2, 3) else None)
    plant = [(MILL, replace(SAW, lp10_db=84)), (SAW, replace(MILL, lp10_db=76))][seed % 2]
    job = work(*(replace(each, crew=1) for each in plant), crews=(Crew(1, "Crew"),)) if in_line else work(*plant)
    assert predict_levels(site, job).at["laeq_db"] == pytest.approx(in_full_db(site, plant, in_line), abs=0.5)


@pytest.mark.parametrize(
    "plant",
    [
        Plant("Rig", 80, quantity=2, on_time_pct=50, lafmax10_db=90),
        Plant("Roller", 80, "slow", traverse_m=40, lafmax10_db=90),
        Plant("Trucks", 80, "fast", vehicles_per_hour=12, speed_kmh=20, lafmax10_db=90),
    ],
)
def test_open_hard_ground_close_by_agrees_with_the_guide(plant):
    site = Site(Receivers.at([(3, 10), (-20, 25), (0, 50)]), outdoors=Outdoors(ground_factor=0))
    detailed, guide = (predict_levels(site, work(plant, method=method)).at for method in ("detailed", "guide"))
    for name in ("laeq_db", "lafmax_db"):
        assert detailed[name] == pytest.approx(guide[name], abs=0.7)
    assert detailed["unscreened_db"] == pytest.approx(guide["laeq_db"])


def test_a_temporary_barrier_is_credited_with_15_db_at_most():
    site, pen = Site(Receivers.at([(0, 60)])), Screen(shapely.box(-3, -3, 3, 3).exterior, 6)
    job = work(SAW, place=shapely.Point(0, 0))
    (bare,), (penned,) = (predict_levels(site, replace(job, barriers=each)).at["laeq_db"] for each in ((), (pen,)))
    (walled,) = predict_levels(replace(site, screens=Screens([pen])), job).at["laeq_db"]
    hoarded = replace(site, screens=Screens([pen]), outdoors=Outdoors(hoardings=(pen.shape,)))
    assert [penned, *predict_levels(hoarded, job).at["laeq_db"]] == pytest.approx([bare - 15] * 2, abs=0.01)
    assert walled < bare - 18


def test_kept_paths_serve_other_plant_after_a_restart(monkeypatch):
    site, other = suburb(0, rows=2), work(replace(MILL, lp10_db=70, type="generator", quantity=3))
    predict_levels(site, work(MILL))
    stored, expected = site.paths.unstored(), predict_levels(site, other).at
    kept.forget()
    monkeypatch.delattr(PreparedScene, "shares")
    site = replace(site, paths=kept.KeptPaths(lambda names: {name: stored[name] for name in names}))
    assert (predict_levels(site, other).at["laeq_db"] == expected["laeq_db"]).all()
    assert not site.paths.unstored()


def test_each_nights_level_is_that_of_its_stretch():
    site = Site(Receivers.at([(-250, 30), (100, 120)]))
    job = work(MILL, place=shapely.LineString([(-300, 0), (300, 0)]), moves_along=True)
    nights = np.array([predict_levels(site, on_the_day(job, day)).at["laeq_db"] for day in NIGHTS.dates()]).T
    louder_db = predict_levels(site, job).stretches_db - nights
    assert louder_db[[0, 1], [0, 2]] == pytest.approx([0, 0], abs=0.05)
    # A far stretch fades by distance alone, which errs louder.
    assert louder_db.min() > -0.5 and louder_db.max() < 3


def test_receivers_off_the_map_or_far_away_still_have_a_level():
    site = Site(Receivers.at([(np.nan, np.nan), (0, 990), (0, 1010)], distance_m=100))
    typed, nearer, farther = predict_levels(site, work(MILL)).at["laeq_db"]
    assert typed == pytest.approx(88 - 20 + 3)
    assert 0 < nearer - farther < 0.5


def test_the_working_adds_up():
    plant = (
        replace(MILL, crew=1, quantity=2, on_time_pct=60),
        replace(SAW, crew=1, screening_db=15),
        Plant("Roller", 80, "slow", traverse_m=40, setback_m=60),
        Plant("Trucks", 80, "fast", vehicles_per_hour=12, speed_kmh=20),
    )
    site, job = suburb(1, rows=3), work(*plant, crews=(Crew(1, "Crew"),))
    for position, level_db in list(enumerate(predict_levels(site, job).at["laeq_db"]))[::4]:
        working = explain(site, job, position)
        assert working.laeq_db == pytest.approx(level_db, abs=1e-3)
        assert len(working.floors) == 2
        for machine in working.machines:
            assert sum(step.value for step in machine.steps) == pytest.approx(machine.laeq_db, abs=0.03)
            assert "Temporary barrier" not in [step.term for step in machine.steps]


@pytest.mark.parametrize(
    "place",
    [
        shapely.Point(0, 0),
        shapely.LineString([(-2, 0), (2, 0)]),
        shapely.box(-10, -8, 10, 0),
        shapely.box(-300, -8, 300, 0),
        shapely.MultiLineString([[(-50, 0), (0, 0)], [(20, 0), (60, 0)]]),
    ],
)
def test_a_crew_on_any_shape_of_work_is_close_to_the_guide_in_the_open(place):
    site = Site(Receivers.at([(0, 30)]), outdoors=Outdoors(ground_factor=0))
    depot = replace(SAW, lp10_db=85, place=shapely.Point(20, 50))
    job = work(replace(MILL, crew=1, quantity=3), depot, place=place, crews=(Crew(1, "Crew"),))
    (at,) = predict_levels(site, job).at
    assert at["laeq_db"] == pytest.approx(at["unscreened_db"], abs=1)
    assert explain(site, job, 0).laeq_db == pytest.approx(at["laeq_db"], abs=1e-3)
