import numpy as np
import pytest
import shapely

from assessments.methods.nearness import Nearby

CHANCE = np.random.default_rng(1)
POINTS = shapely.points(CHANCE.uniform(-400, 400, (1500, 2)))
HOMES = np.concatenate([POINTS[:1000], shapely.buffer(POINTS[1000:], 6, cap_style="square")])
ZIGZAG = shapely.LineString(np.column_stack([np.linspace(-300, 300, 80), CHANCE.uniform(-9, 9, 80)]))
YARD = shapely.box(-150, -150, 150, 150) - shapely.box(-80, -80, 80, 80)
SPOT = shapely.Point(900, 30)


@pytest.mark.parametrize("work", [ZIGZAG, YARD, SPOT, shapely.GeometryCollection([ZIGZAG, YARD, SPOT])])
def test_it_agrees_with_measuring_every_shape(work):
    distances, homes = shapely.distance(work, HOMES), Nearby(HOMES)
    for radius_m in (0.5, 20, 200, 600):
        assert homes.within(work, radius_m).tolist() == np.flatnonzero(distances <= radius_m).tolist()
    assert homes.nearest(work) == (distances.round(2).argmin(), distances.min())


@pytest.mark.parametrize("shapes", [[], [None]])
def test_nothing_is_near_when_nothing_is_placed(shapes):
    assert (Nearby(shapes).within(SPOT, 10).tolist(), Nearby(shapes).nearest(SPOT)) == ([], None)
