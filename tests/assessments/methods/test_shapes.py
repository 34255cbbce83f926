import pytest
import shapely

from assessments.methods.shapes import ShapeError, from_geojson, from_text, to_text

ANY = ("point", "line", "polygon")
SQUARE = "1800000, 5500000\n1800010, 5500000\n1800010, 5500010\n1800000, 5500010"


@pytest.mark.parametrize("text", ["-41, 173", "173 -41", "−41;173", "5461243, 1600000", "POINT (173 -41)"])
def test_a_place_reads_the_same_in_degrees_or_nztm_either_way_round(text):
    # On the central meridian the easting is the false easting, and the northing is 0.9996 of the meridian arc.
    point = from_text(text, ANY)
    assert (point.x, point.y) == pytest.approx((1_600_000, 10_000_000 - 0.9996 * 4_540_573), abs=1)


def test_a_closed_line_is_an_area_only_where_areas_are_allowed():
    closed = SQUARE + "\n1800000, 5500000"
    assert from_text(SQUARE, ANY).length == 30
    assert from_text(closed, ANY).area == 100
    assert from_text(closed, ["line"]).geom_type == "LineString"
    assert from_text(SQUARE, ["polygon"]).area == 100


def test_an_area_keeps_its_hole_through_the_text_box():
    ring = shapely.box(1800000, 5500000, 1800030, 5500030) - shapely.box(1800010, 5500010, 1800020.125, 5500020)
    assert from_text(to_text(ring), ANY).equals(ring)


@pytest.mark.parametrize(
    ("text", "kinds", "message"),
    [
        ("41.2, 174.7", ANY, "Point 1 is not in New Zealand"),
        ("1800000, 5500000\nnan, 5500000", ANY, "Point 2 is not in New Zealand"),
        ("1800000, 5500000\nthe bridge", ANY, "Line 2 must be two numbers"),
        ("1800000, 5500000", ["line"], "must be a line"),
        ("1800000, 5500000\n1800000, 5500000", ["line"], "no length"),
        ("1800000, 5500000\n1800010, 5500010\n1800010, 5500000\n1800000, 5500010", ["polygon"], "crosses itself"),
        ("LINESTRING (1800000", ANY, "could not be read"),
        ("MULTIPOINT (173 -41, 174 -41)", ANY, "in one piece"),
    ],
)
def test_a_bad_shape_is_refused_with_the_reason(text, kinds, message):
    with pytest.raises(ShapeError, match=message):
        from_text(text, kinds)


@pytest.mark.parametrize("geometry", [5, [], {}, {"type": "Point", "coordinates": ["a", 1]}, {"type": "Circle"}])
def test_what_is_not_geojson_is_refused(geometry):
    with pytest.raises(ShapeError):
        from_geojson(geometry, ANY)
