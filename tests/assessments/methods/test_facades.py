import shapely

from assessments.methods.facades import facade_points, facing_points

HOUSE = shapely.box(0, 20, 10, 28)
ROAD = shapely.LineString([(-100, 0), (100, 10)])


def test_points_are_outside_whichever_way_the_outline_was_drawn():
    assert sorted(facade_points(HOUSE.reverse()).tolist()) == [[-1, 24], [5, 19], [5, 29], [11, 24]]


def test_a_long_wall_has_a_point_every_twelve_metres_or_less():
    assert sorted(x for x, y in facade_points(shapely.box(0, 0, 30, 8)) if y == -1) == [5, 15, 25]


def test_the_facing_point_is_on_the_wall_nearest_the_road():
    assert facing_points([HOUSE], [HOUSE], [ROAD]).tolist() == [[5, 19]]


def test_a_party_wall_is_not_a_facade():
    neighbour = shapely.box(0, 12, 10, 20)
    assert facing_points([HOUSE], [HOUSE, neighbour], [ROAD]).tolist() == [[11, 24]]
