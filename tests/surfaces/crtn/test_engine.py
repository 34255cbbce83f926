"""Slices, progress, cancelling, the breakdowns and the compiled kernel."""

import subprocess
import sys
from dataclasses import replace

import numpy as np
import pytest

from surfaces.methods.crtn import engine
from surfaces.methods.crtn.engine import Cancelled, PreparedScene
from surfaces.methods.crtn.kernel.entry import compile_kernel
from surfaces.methods.crtn.kernel.sweep import sweep_receivers
from surfaces.methods.crtn.scene import Scene
from tests.surfaces.crtn.scenes import random_scene, receiver, road, terrain_of


@pytest.fixture(scope="module")
def busy():
    scene, receivers = random_scene(43, receivers=1200)
    return PreparedScene(scene), np.array(receivers)


def test_a_slice_on_one_thread_gives_the_same_numbers(busy):
    prepared, receivers = busy
    whole, part = prepared.levels(receivers, threads=2), prepared.levels(receivers[450:700], threads=1)
    assert part.laeq_24h_db.tolist() == whole.laeq_24h_db[450:700].tolist()
    assert part.flags.tolist() == whole.flags[450:700].tolist()


def test_progress_runs_to_the_total(busy):
    prepared, receivers = busy
    seen = []
    prepared.levels(receivers, progress=lambda *counts: seen.append(counts))
    assert seen == [(500, 1200), (1000, 1200), (1200, 1200)]


def test_cancelling_gives_no_result(busy):
    prepared, receivers = busy
    with pytest.raises(Cancelled):
        prepared.levels(receivers, cancelled=lambda: True)


def test_each_sections_energy_is_what_it_gives_alone(busy):
    prepared, receivers = busy
    energy = prepared.energy_by_section(receivers[:20])
    np.testing.assert_allclose(10 * np.log10(energy.sum(axis=1)), prepared.levels(receivers[:20]).laeq_24h_db)
    for column, section in enumerate(prepared.scene.roads):
        alone = PreparedScene(replace(prepared.scene, roads=[section])).levels(receivers[:20]).laeq_24h_db
        np.testing.assert_allclose(10 * np.log10(energy[:, column]), alone, atol=0.2)


def test_the_segments_terms_add_up_to_the_level(busy):
    prepared, receivers = busy
    energies = [10 ** (segment.level_db / 10) for segment in prepared.explain(receivers[0])]
    assert energies == sorted(energies, reverse=True)
    assert 10 * np.log10(sum(energies)) == pytest.approx(prepared.levels(receivers[:1]).laeq_24h_db[0])


def test_a_segment_says_where_it_is():
    (segment,) = PreparedScene(Scene([road((0, 0), (30, 0), width_m=9)])).explain(receiver(0, 31))
    assert (*segment.start, *segment.end) == pytest.approx((*receiver(0, 1)[:2], *receiver(30, 1)[:2]), abs=1e-6)
    assert (segment.distance_m, segment.angle_deg) == pytest.approx((30, 45))


def test_no_roads_and_no_receivers():
    assert np.isnan(PreparedScene(Scene([])).levels([receiver(0, 0)]).laeq_24h_db).all()
    assert len(PreparedScene(Scene([road()])).levels([]).laeq_24h_db) == 0


def as_records(value):
    if isinstance(value, tuple):
        return type(value)(*map(as_records, value))
    return value.view(np.recarray) if isinstance(value, np.ndarray) and value.dtype.names else value


def test_the_kernel_gives_the_same_in_python_where_indexes_are_checked(monkeypatch):
    scene, receivers = random_scene(2, receivers=1)
    divided = road((-90, 5), (90, 5), width_m=30, carriageways=2, median_m=10)
    prepared = PreparedScene(replace(scene, roads=[divided], terrain=terrain_of(lambda x, y: 3 * np.sin(y / 30), 20)))
    expected = prepared.levels(receivers).laeq_24h_db
    monkeypatch.setattr(engine, "run_kernel", lambda *arguments: sweep_receivers(*map(as_records, arguments)))
    assert prepared.levels(receivers).laeq_24h_db == pytest.approx(expected)


def test_a_later_process_loads_the_kernel_and_does_not_compile_it(busy):
    prepared, receivers = busy
    prepared.levels(receivers[:1])
    script = (
        "from surfaces.calculators.crtn_scene import CALCULATOR as scene; scene.run(scene.example); "
        "from surfaces.methods.crtn.kernel.entry import run_kernel as kernel; "
        "print(kernel.stats.cache_hits.total(), kernel.stats.cache_misses.total())"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True).split() == ["1", "0"]


def test_an_edit_to_any_source_changes_the_key_of_the_cache():
    before, again, after = (compile_kernel(digest) for digest in ("before", "before", "after"))
    keys = [each._cache._index_key((), each.targetctx.codegen()) for each in (before, again, after)]
    assert keys[0] == keys[1] != keys[2]
