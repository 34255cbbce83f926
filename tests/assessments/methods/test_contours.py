import math

import numpy as np
import pytest

from assessments.methods.contours import Band, bands, grid_over


def test_bands_round_a_point_source_are_rings_of_the_right_area():
    xs, ys = grid_over((-150, -150, 150, 150), min_cell_m=1)
    levels = 80 - 20 * np.log10(np.maximum(np.hypot(xs[None, :], ys[:, None]), 1) / 10)
    ring, centre = bands(xs, ys, levels, [60, 70])
    assert (ring.low, ring.high, centre.low, centre.high) == (60, 70, 70, None)
    assert centre.shape.area == pytest.approx(math.pi * 1_000, rel=0.01)
    assert ring.shape.area == pytest.approx(math.pi * 9_000, rel=0.01)
    assert Band.from_json(ring.to_json()).shape.area == pytest.approx(ring.shape.area)


def test_no_result_leaves_a_hole_and_not_a_quiet_patch():
    levels = np.full((11, 11), 62.0)
    levels[5, 5] = np.nan
    (band,) = bands(range(11), range(11), levels, [50, 60], below=True)
    assert band.low == 60
    assert len(band.shape.geoms[0].interiors) == 1
    assert bands(range(11), range(11), levels * np.nan, [50, 60], below=True) == []
