"""What no published case shows. Expected values are worked out here, or by the slow reference's equations."""

import math
from itertools import pairwise

import numpy as np
import pytest

from assessments.errors import InputError
from construction.methods.iso9613.engine import PreparedScene
from construction.methods.iso9613.scene import Barrier, Building, Scene, Terrain
from roadnoise.catalogues import CALCULATORS
from tests.construction.methods.iso9613.reference import diffraction_db

SOURCE, RECEIVER = (0, 0, 2), (100, 0, 2)


def box(west, south, east, north):
    return [(west, south), (east, south), (east, north), (west, north)]


def direct(source=SOURCE, receiver=RECEIVER, **scene):
    return PreparedScene(Scene(**scene)).explain(source, receiver)[0]


def ridge(height_m):
    """Level ground, with a sharp ridge across x = 50."""
    heights = np.zeros((3, 13))
    heights[:, 6] = height_m
    return Terrain(heights, -15, 15, 10)


def test_screening_fades_out_as_the_ray_clears_a_wall():
    ray = direct(barriers=[Barrier([(50, -100), (50, 100)], 0.5)])
    assert ray.screening_db == pytest.approx(diffraction_db([(0, 2), (50, 0.5), (100, 2)], True, sign=-1))
    assert ray.screening_db[0] > 4 and ray.screening_db[-1] == 0


def test_a_ridge_screens_like_a_wall_with_no_ends():
    ray = direct(terrain=ridge(6))
    assert ray.screening_db == pytest.approx(diffraction_db([(0, 2), (50, 6), (100, 2)], True))
    assert ray.over_terrain


def test_ground_that_the_ray_clears_is_no_screen():
    assert direct(terrain=ridge(1.9)).screening_db == [0] * 8


def test_there_is_no_way_round_a_wall_behind_a_ridge_that_holds_the_string():
    ray = direct(terrain=ridge(6), barriers=[Barrier([(90, -5), (90, 5)], 5)])
    assert ray.screening_db == pytest.approx(diffraction_db([(0, 2), (50, 6), (90, 5), (100, 2)], True))


def test_a_walls_top_follows_the_ground():
    wall = Barrier([(0, 0), (100, 0)], 3)
    terrain = Terrain(np.array([[0] * 13, [0] * 6 + [4] + [0] * 6, [0] * 13]), -15, 15, 10)
    assert direct((50, -12, 2), (50, 12, 2), terrain=terrain, barriers=[wall]).top.corners == [
        pytest.approx((12, 7), abs=0.2)
    ]


def test_a_closed_barrier_has_no_way_round():
    pen = Barrier([*box(-5, -5, 5, 5), (-5, -5)], 4)
    assert direct(barriers=[pen]).screening_db == pytest.approx(diffraction_db([(0, 2), (5, 4), (100, 2)], True))


def test_the_way_out_of_a_three_sided_pen_is_behind_the_source():
    ray = direct(barriers=[Barrier([(-5, -4), (5, -4), (5, 6), (-5, 6)], 4)])
    assert ray.left.corners == [(-5, 6), (5, 6)]
    assert ray.right.corners == [(-5, 4), (5, 4)]


def test_sound_does_not_slip_between_buildings_that_touch():
    terrace = [Building(box(40, south, 50, south + 10), 6) for south in range(-25, 25, 10)]
    assert direct(buildings=terrace).screening_db == pytest.approx(
        direct(buildings=[Building(box(40, -25, 50, 25), 6)]).screening_db
    )


def test_a_fence_drawn_panel_by_panel_is_one_fence():
    panels = [Barrier([(50, a), (50, b)], 4) for a, b in pairwise(range(-21, 23, 2))]
    whole = direct(barriers=[Barrier([(50, -21), (50, 21)], 4)])
    assert direct(barriers=panels).screening_db == pytest.approx(whole.screening_db)


def test_a_screen_narrower_than_the_wavelength_does_not_count():
    screening_db = direct(barriers=[Barrier([(2, -1), (2, 1)], 6)]).screening_db
    assert screening_db[:2] == [0, 0] and screening_db[2] > 1


def test_a_point_on_a_wall_is_outside_its_building():
    house = [Building(box(100, -5, 110, 5), 6)]
    assert direct(buildings=house).screening_db == [0] * 8
    assert min(direct(receiver=(110, 0, 2), buildings=house).screening_db) > 5


def test_a_reflection_is_screened_along_its_folded_path():
    mirror, wall = Barrier([(0, 20), (100, 20)], 20), Barrier([(25, 5), (25, 15)], 5)
    _, image = PreparedScene(Scene([mirror, wall], reflections=True)).explain(SOURCE, RECEIVER)
    folded_m = math.hypot(100, 40)
    assert image.reflected_at == pytest.approx((50, 20), abs=1e-3)
    expected = diffraction_db([(0, 2), (folded_m / 4, 5), (folded_m, 2)], True)
    assert image.screening_db == pytest.approx(expected, abs=1e-3)


def test_a_wall_inside_another_building_does_not_reflect():
    inner, outer = Building(box(30, 25, 70, 30), 20), Building(box(0, 20, 100, 40), 20)
    rays = PreparedScene(Scene(buildings=[inner, outer], reflections=True)).explain(SOURCE, RECEIVER)
    assert [round(ray.reflected_at[1]) for ray in rays[1:]] == [20]


def calculated(**changes):
    source = {"x": 0, "y": 0, "height_m": 2, "lw_octaves_db": [100] * 8}
    return CALCULATORS["iso9613"].run_json({"sources": [source], "receivers": [{"x": 100, "y": 0}], **changes})


def test_the_working_adds_up_to_the_level():
    result = calculated(barriers=[{"line": [(20, -9), (20, 30)], "height_m": 4}], ground_factor=0.5, working=True)
    [[ray]] = result["receivers"][0]["rays"]
    lost = ray["divergence_db"] + np.sum([ray["air_db"], ray["ground_db"], ray["screening_db"]], axis=0)
    assert result["receivers"][0]["octaves_db"] == pytest.approx(100 - lost)


def test_a_building_does_not_screen_a_point_inside_it_and_is_named():
    result = calculated(buildings=[{"outline": box(90, -5, 110, 5), "height_m": 6}])
    assert result["receivers"] == calculated()["receivers"]
    assert result["warnings"] == ["receivers.0: inside a building, so that building is left out of its paths."]


@pytest.mark.parametrize(
    ("changes", "warning"),
    [
        ({"receivers": [{"x": 1500, "y": 0}]}, "receivers.0: over 1,000 m"),
        ({"receivers": [{"x": 0, "y": 0, "height_m": 2}]}, "receivers.0: within 1 m"),
        ({"buildings": [{"outline": [(1, 1), (2, 2), (3, 3)], "height_m": 5}]}, "buildings.0: left out"),
        ({"terrain": {"heights_m": [[1, None, 1]], "west": -25, "north": 25, "cell_m": 50}}, "terrain: it has gaps"),
    ],
)
def test_doubtful_input_has_a_named_warning(changes, warning):
    [said] = calculated(**changes)["warnings"]
    assert said.startswith(warning)


@pytest.mark.parametrize(
    ("changes", "field"),
    [
        ({"ground_factor": 1.2}, "ground_factor"),
        ({"barriers": [{"line": [(1, 1), (2, 2)]}]}, "barriers.0.height_m"),
        ({"barriers": [{"line": [(1, 1), (2, 2)], "top_elevations_m": [3]}]}, "barriers.0.top_elevations_m"),
        ({"sources": [{"x": 0, "y": 0, "height_m": 1, "lw_octaves_db": [90]}]}, "sources.0.lw_octaves_db"),
    ],
)
def test_impossible_input_is_refused_by_field(changes, field):
    with pytest.raises(InputError) as refused:
        calculated(**changes)
    assert list(refused.value.errors) == [field]
