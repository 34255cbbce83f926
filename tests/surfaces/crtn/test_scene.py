"""Scenes whose answer follows from a cross-section or from plain geometry."""

from dataclasses import replace
from math import atan, log10, pi

import numpy as np
import pytest

from surfaces.methods.crtn.engine import PreparedScene
from surfaces.methods.crtn.scene import Barrier, Building, Ground, Scene
from surfaces.methods.crtn.section import Section, Wall, predict
from surfaces.methods.crtn.traffic import Traffic
from tests.surfaces.crtn.scenes import box, placed, receiver, road, terrain_of

TRAFFIC = Traffic(16000, 90, 8)


def heard(scene, *at):
    result = PreparedScene(scene).levels([receiver(*at)])
    return result.laeq_24h_db[0], result.warnings(0)


def level(scene, *at):
    return heard(scene, *at)[0]


def as_section(distance_m, traffic=TRAFFIC, plus_db=0.0, **fields):
    return pytest.approx(predict(traffic, Section(distance_m, **fields)).laeq_24h_db + plus_db, abs=0.05)


def long_wall(y, height_m):
    return Barrier(placed((-5000, y), (5000, y)), height_m)


@pytest.mark.parametrize("side", [1, -1])
@pytest.mark.parametrize("width_m", [5, 7, 24])
def test_the_source_is_inside_the_nearside_kerb(width_m, side):
    assert level(Scene([road(width_m=width_m)]), 0, side * (width_m / 2 + 15)) == as_section(15)


def test_long_walls_match_the_cross_section():
    scene = Scene([road()], barriers=[long_wall(7, 3), long_wall(28, 2.5), long_wall(60, 9)])
    assert level(scene, 0, 33.5) == as_section(30, barriers=[Wall(7, 3), Wall(28, 2.5)])


def test_a_long_building_is_its_front_and_back_walls():
    scene = Scene([road()], buildings=[Building(box(0, 20, 10_000, 10), 6)])
    assert level(scene, 0, 33.5) == as_section(30, barriers=[Wall(15, 6), Wall(25, 6)])


def test_road_height_gradient_and_low_flow_match_the_cross_section():
    scene = Scene([road(aadt=1500, gradient_pct=5, height_m=4, surface_correction_db=3)], soft_ground_pct=100)
    assert level(scene, 0, 23.5) == as_section(20, Traffic(1500, 90, 8, 5, 3), road_height_m=4, soft_ground_pct=100)


def test_a_divided_road_has_two_source_lines():
    scene = Scene([road(width_m=30, carriageways=2, median_m=10, level_difference_m=3, height_m=1.5)])
    divided = {"median_m": 10, "carriageway_width_m": 10}
    assert level(scene, 0, 25) == as_section(10, level_difference_m=3, **divided)
    assert level(scene, 0, -25) == as_section(10, level_difference_m=-3, road_height_m=3, **divided)


def test_the_search_radius_clips_the_road():
    scene = Scene([road()], search_radius_m=200)
    assert level(scene, 0, 100) == as_section(96.5, angle_deg=120)


def test_no_road_in_range_is_no_result():
    found, warnings = heard(Scene([road()], search_radius_m=200), 0, 201)
    assert np.isnan(found)
    assert warnings == ["no_road_in_range"]


def test_in_line_with_the_end_of_a_road_is_as_at_seven_and_a_half_metres_without_a_warning():
    angle = (atan(1050 / 7.5) - atan(50 / 7.5)) * 180 / pi
    assert heard(Scene([road((50, 0), (1050, 0))]), 0, 0) == (as_section(4, angle_deg=angle), [])


def test_a_building_across_the_end_of_a_road_screens_it():
    open_road = Scene([road((50, 0), (1050, 0))])
    assert level(replace(open_road, buildings=[Building(box(25, 0, 10, 30), 6)]), 0, 0) < level(open_road, 0, 0) - 15


@pytest.mark.parametrize(("y", "warnings"), [(0, ["on_road"]), (3, ["on_road"]), (-6, ["close_to_road"]), (7.5, [])])
def test_close_to_the_road(y, warnings):
    assert heard(Scene([road()]), 0, y) == (as_section(4), warnings)


@pytest.mark.parametrize(("y", "warnings"), [(29, []), (30, []), (33, ["inside_building"])])
def test_a_receivers_own_building_does_not_screen_its_front(y, warnings):
    scene = Scene([road()], buildings=[Building(box(0, 35, 16, 10), 6)])
    assert heard(scene, 0, y) == (as_section(y - 3.5), warnings)


def test_a_receivers_own_building_screens_its_back_and_half_of_its_side():
    scene = Scene([road()], buildings=[Building(box(0, 35, 200, 10), 6)])
    assert level(scene, 0, 41) < level(Scene([road()]), 0, 41) - 15
    assert level(scene, 101, 39) == pytest.approx(level(Scene([road()]), 101, 39) - 2.6, abs=0.15)


def test_above_a_roof_is_not_inside():
    assert heard(Scene([road()], buildings=[Building(box(0, 35, 16, 10), 6)]), 0, 35, 7.5)[1] == []


def test_buildings_across_the_road_reflect_but_not_from_far_back():
    near, far = ([Building(box(0, y, 10_000, 10), 6)] for y in (-20, -60))
    assert level(Scene([road()], buildings=near), 0, 23.5) == as_section(20, opposite_facades_deg=180)
    assert level(Scene([road()], buildings=far), 0, 23.5) == as_section(20)
    assert level(Scene([road()], buildings=near, opposite_facades=False), 0, 23.5) == as_section(20)


def test_a_hard_wall_across_the_road_reflects_like_a_facade():
    def opposite(wall):
        return heard(Scene([road()], barriers=[wall]), 0, 23.5)

    assert opposite(long_wall(-8, 3)) == (as_section(20, opposite_facades_deg=180), [])
    assert opposite(replace(long_wall(-8, 3), absorptive=True)) == (as_section(20), [])
    assert opposite(long_wall(-8, 1.2)) == (as_section(20), [])


def test_only_facing_barriers_are_named_as_not_modelled():
    near, far = long_wall(8, 3), long_wall(-8, 3)
    assert heard(Scene([road()], barriers=[near, far]), 0, 23.5)[1] == ["facing_barrier"]
    assert heard(Scene([road()], barriers=[near, replace(far, absorptive=True)]), 0, 23.5)[1] == []


def test_later_ground_covers_earlier_ground():
    field, yard = Ground(box(0, 0, 20_000, 200), 100), Ground(box(0, 33.5, 20_000, 20), 0)
    assert level(Scene([road()], ground=[field, yard]), 0, 43.5) == as_section(40, soft_ground_pct=50)
    assert level(Scene([road()], ground=[yard, field]), 0, 43.5) == as_section(40, soft_ground_pct=100)


def test_a_hole_in_an_intricate_area_has_the_scenes_own_ground():
    angles = np.linspace(0, 2 * np.pi, 400)
    field = Ground(placed(*(9000 * np.column_stack([np.cos(angles), np.sin(angles)]))), 100, [box(0, 33.5, 12_000, 20)])
    assert level(Scene([road()], ground=[field]), 0, 43.5) == as_section(40, soft_ground_pct=50)


def test_shapes_with_no_size_are_harmless_and_a_road_with_none_is_named():
    dot = placed((5, 10), (5, 10), (5, 10))
    scene = Scene(
        [road(), road((1, 1), (1, 1)), road(aadt=0)], [Barrier(dot, 3)], [Building(dot, 6)], [Ground(dot, 100)]
    )
    assert heard(scene, 0, 23.5) == (as_section(20), [])
    assert PreparedScene(scene).warnings == ["Road sections 2, 3: It has no length or no traffic, and is left out."]


def test_a_ring_road_is_a_whole_circle_of_view():
    angles = np.linspace(0, 2 * np.pi, 200)
    scene = Scene([road(*(100 * np.column_stack([np.cos(angles), np.sin(angles)])), width_m=27)])
    assert level(scene, 0, 0) == as_section(86.5, plus_db=10 * log10(2))


def test_level_terrain_changes_nothing():
    scene = Scene([road()], [long_wall(7, 1)], [Building(box(30, 20, 10, 10), 6)], soft_ground_pct=100)
    raised = replace(scene, terrain=terrain_of(lambda x, y: 120))
    assert level(raised, 0, 80) == pytest.approx(level(scene, 0, 80), abs=0.05)


def test_an_even_slope_along_the_road_gives_only_its_gradient():
    scene = Scene([road()], terrain=terrain_of(lambda x, y: 0.05 * x, 100, 5100), soft_ground_pct=100)
    assert level(scene, 0, 33.5) == as_section(30, Traffic(16000, 90, 8, 5), soft_ground_pct=100)


def test_a_bund_in_the_terrain_screens_as_a_wall_on_its_crest_does():
    short = [road((-300, 0), (300, 0))]
    bund = terrain_of(lambda x, y: np.maximum(3 - np.abs(y - 12.5) / 2, 0), cell_m=1)
    walled = level(Scene(short, [long_wall(12.5, 3)]), 0, 50)
    assert level(Scene(short, terrain=bund), 0, 50) == pytest.approx(walled, abs=0.2)


def test_gaps_in_the_terrain_take_the_nearest_height_with_a_warning():
    holed = terrain_of(lambda x, y: np.where(np.abs(y - 34) < 8, np.nan, 70), cell_m=8)
    scene = Scene([road()], terrain=holed)
    assert heard(scene, 0, 33.5) == (as_section(30), ["outside_terrain"])
    assert "terrain does not cover" in PreparedScene(scene).warnings[0]
