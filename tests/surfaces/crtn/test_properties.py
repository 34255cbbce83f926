"""Seeded random scenes: the engine agrees with the slow reference, however the scene is drawn."""

from dataclasses import replace

import numpy as np
import pytest

from surfaces.methods.crtn.engine import PreparedScene
from surfaces.methods.crtn.scene import Barrier, Building, Scene
from tests.surfaces.crtn.reference import reference_level
from tests.surfaces.crtn.scenes import (
    box,
    in_pieces,
    placed,
    random_scene,
    receiver,
    redrawn,
    road,
    terrain_of,
    turned,
)

TOLERANCE_DB = 0.3


def levels(scene, receivers):
    return PreparedScene(scene).levels(receivers).laeq_24h_db


def agree(first, second):
    np.testing.assert_allclose(first, second, atol=TOLERANCE_DB, rtol=0)


@pytest.mark.parametrize("seed", range(24))
def test_agrees_with_the_reference(seed):
    scene, receivers = random_scene(seed, receivers=3)
    agree(levels(scene, receivers), [reference_level(scene, each, step_deg=0.2) for each in receivers])


@pytest.mark.parametrize("seed", range(100, 130))
def test_digitising_direction_and_rotation_make_no_difference(seed):
    scene, receivers = random_scene(seed, receivers=20)
    random = np.random.default_rng(seed)
    expected, turn = levels(scene, receivers), random.uniform(0, 2 * np.pi)
    agree(levels(redrawn(scene, lambda line: in_pieces(line, random)), receivers), expected)
    agree(levels(redrawn(scene, lambda line: line[::-1]), receivers), expected)
    agree(levels(redrawn(scene, lambda line: turned(line, turn)), turned(receivers, turn)), expected)


@pytest.mark.parametrize("seed", range(8))
def test_digitising_and_direction_make_no_difference_on_terrain(seed):
    flat, receivers = random_scene(seed, receivers=20)
    scene = replace(flat, terrain=terrain_of(lambda x, y: 8 * np.sin(x / 140) + 5 * np.sin(y / 70 + x / 200), 8, 1000))
    random, expected = np.random.default_rng(seed), levels(scene, receivers)
    agree(levels(redrawn(scene, lambda line: in_pieces(line, random)), receivers), expected)
    agree(levels(redrawn(scene, lambda line: line[::-1]), receivers), expected)


@pytest.mark.parametrize("seed", range(200, 206))
def test_buildings_that_are_drawn_twice_count_once(seed):
    scene, receivers = random_scene(seed, receivers=20)
    doubled = replace(scene, buildings=[*scene.buildings, *scene.buildings], barriers=[*scene.barriers] * 2)
    np.testing.assert_allclose(levels(doubled, receivers), levels(scene, receivers), atol=1e-6)


def test_overlapping_buildings_screen_as_their_union_does():
    parts = [Building(box(-10, 25, 40, 10), 6), Building(box(10, 25, 40, 10), 6), Building(box(0, 25, 5, 5), 4)]
    receivers = [receiver(x, y) for x in (-35, 0, 12) for y in (31, 45, 90)]
    agree(
        levels(Scene([road()], buildings=parts), receivers),
        levels(Scene([road()], buildings=[Building(box(0, 25, 60, 10), 6)]), receivers),
    )


@pytest.mark.parametrize("width_m", [7, 20])
def test_a_bend_gives_the_same_however_finely_it_is_drawn(width_m):
    def bend(pieces):
        angles = np.linspace(0, np.pi, pieces + 1)
        return Scene(
            [road(*(300 * np.column_stack([np.cos(angles), np.sin(angles)])), width_m=width_m)], soft_ground_pct=100
        )

    receivers = [receiver(0, 0), receiver(40, 250), receiver(-30, 340), receiver(300, -60), receiver(500, 300, 4.5)]
    expected = [reference_level(bend(90), each, step_deg=1) for each in receivers]
    for pieces in (45, 90, 2000):
        agree(levels(bend(pieces), receivers), expected)


def test_narrow_gaps_in_a_terrace_are_found():
    terrace = [Building(box(x, 20, 29.5, 8), 8) for x in range(-450, 451, 30)]
    scene, receivers = Scene([road((-450, 0), (450, 0))], buildings=terrace), [receiver(x, 50) for x in (0, 14, 15)]
    agree(levels(scene, receivers), [reference_level(scene, each, step_deg=0.03) for each in receivers])


@pytest.mark.parametrize("seed", range(3))
def test_agrees_with_the_reference_on_terrain(seed):
    random = np.random.default_rng(seed)
    grade, phase = random.uniform(-0.06, 0.06), random.uniform(0, 6)
    # The reference takes the road as straight in height, so the hills die away beside it.
    hills = terrain_of(lambda x, y: 50 + grade * x + 5 * np.sin(y / 25) * np.sin(x / 60 + phase) * (np.abs(y) > 6))
    scene = Scene(
        [road((-350, 0), (350, 0), gradient_pct=0)],
        barriers=[Barrier(placed((-60, 9), (40, 14)), 3)],
        buildings=[Building(box(*random.uniform((-100, 25), (100, 90)), 14, 10, turn), 6) for turn in range(6)],
        terrain=hills,
        soft_ground_pct=100,
        opposite_facades=False,
    )
    receivers = [receiver(*random.uniform((-120, 20), (120, 180)), height) for height in (1.5, 1.5, 4.5)]
    agree(levels(scene, receivers), [reference_level(scene, each, step_deg=0.3) for each in receivers])
