"""Seeded random scenes: the engine agrees with the slow reference, however the scene is drawn."""

from dataclasses import replace

import numpy as np
import pytest

from construction.methods.equipment.spectra import spectrum_of
from construction.methods.iso9613.bands import a_weighted_db, air_absorption_db_per_km
from construction.methods.iso9613.engine import PreparedScene
from construction.methods.iso9613.scene import Barrier, Ground, Scene, Terrain
from tests.construction.methods.iso9613 import reference
from tests.construction.methods.iso9613.towns import ORIGIN, attenuations_db, outdoors, town, turned

SEEDS = range(6)


def ends(scene, seed, count):
    return outdoors(scene, seed + 100, count), outdoors(scene, seed + 200, count)


@pytest.mark.parametrize("seed", SEEDS)
def test_a_town_agrees_with_the_slow_reference(seed):
    scene = town(seed)
    sources, receivers = ends(scene, seed, 8)
    expected = [reference.attenuation_db(scene, *pair) for pair in zip(sources, receivers, strict=True)]
    assert attenuations_db(scene, sources, receivers) == pytest.approx(np.array(expected), abs=0.05)


@pytest.mark.parametrize("mirrored", [False, True])
@pytest.mark.parametrize("seed", SEEDS)
def test_turning_or_mirroring_a_site_changes_nothing(seed, mirrored):
    def moved(points):
        points = np.array(points, dtype=float)
        points[:, :2] = turned((points[:, :2] - ORIGIN) * (1, -1 if mirrored else 1), 1 + seed) + ORIGIN
        return points

    field = Ground(ORIGIN + np.array([(10, 5), (90, 30), (60, 100)]), 1)
    scene = replace(town(seed), ground=[field], reflections=True)
    other = replace(
        scene,
        buildings=[replace(each, outline=moved(each.outline)) for each in scene.buildings],
        barriers=[replace(each, line=moved(each.line)) for each in scene.barriers],
        ground=[replace(field, outline=moved(field.outline))],
    )
    sources, receivers = ends(scene, seed, 100)
    before = attenuations_db(scene, sources, receivers)
    assert attenuations_db(other, moved(sources), moved(receivers)) == pytest.approx(before, abs=1e-3)


@pytest.mark.parametrize("seed", SEEDS)
def test_a_path_is_the_same_both_ways(seed):
    scene = town(seed)
    sources, receivers = ends(scene, seed, 100)
    assert attenuations_db(scene, receivers, sources) == pytest.approx(
        attenuations_db(scene, sources, receivers), abs=0.05
    )


@pytest.mark.parametrize("seed", SEEDS)
def test_raising_a_long_wall_that_blocks_the_ray_never_raises_the_level(seed):
    random = np.random.default_rng(seed)
    sources = np.column_stack([random.uniform(-100, -2, 50), random.uniform(-50, 50, 50), random.uniform(0.5, 2, 50)])
    receivers = sources[::-1] * (-2, 1, 1)
    wall, factor = [(0, -200), (0, 200)], random.uniform(0, 1)
    scenes = [Scene([Barrier(wall, height_m)], ground_factor=factor) for height_m in np.arange(2.01, 20, 0.75)]
    assert np.diff([attenuations_db(scene, sources, receivers) for scene in scenes], axis=0).min() > -1e-9


@pytest.mark.parametrize("method", ["general", "alternative"])
@pytest.mark.parametrize("seed", SEEDS)
def test_level_terrain_is_the_same_as_none(seed, method):
    scene = replace(town(seed), ground_method=method, reflections=True)
    plateau = Terrain(np.full((20, 20), 312.25), ORIGIN[0] + 10, ORIGIN[1] + 110, 5)
    paths = ends(scene, seed, 100)
    assert attenuations_db(replace(scene, terrain=plateau), *paths) == pytest.approx(
        attenuations_db(scene, *paths), abs=1e-4
    )


@pytest.mark.parametrize("machine", ["excavator", "generator", "concrete-saw"])
def test_open_hard_ground_within_50_m_is_within_1_db_of_the_guide(machine):
    distances_m = np.linspace(5, 50, 10)
    receivers = [(distance_m, 0, 1.5) for distance_m in distances_m]
    octaves = PreparedScene(Scene()).levels([(0, 0, 2)], [np.add(spectrum_of(machine), 80 + 28)], receivers)
    without_air = a_weighted_db(octaves + np.outer(distances_m, air_absorption_db_per_km(10, 70)) / 1000)
    assert without_air == pytest.approx(80 - 20 * np.log10(distances_m / 10), abs=1)


@pytest.mark.parametrize("seed", SEEDS)
def test_leaving_slight_ways_untraced_changes_little(seed):
    scene = town(seed, houses=150, size_m=400)
    paths = outdoors(scene, 1, 100, 400), outdoors(scene, 2, 100, 400)
    full, quick = (
        a_weighted_db(spectrum_of("excavator") - attenuations_db(replace(scene, slight_share=share), *paths))
        for share in (0, 0.06)
    )
    assert (quick != full).any()
    assert quick == pytest.approx(full, abs=0.45)
