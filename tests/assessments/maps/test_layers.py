import pytest
import shapely
from django.template import Context, Template

from assessments.maps.layers import Feature, Layer, Map, Style
from tests.places import box, line

RED = Style("#b42318")


def drawn(*features):
    return [
        feature
        for layer in Map("Test", [Layer("Things", RED, features)]).data()["layers"]
        for feature in layer["features"]
    ]


def test_a_point_reaches_the_browser_as_latitude_then_longitude():
    (point,) = drawn(Feature((1_600_000, 5_461_243), key="receivers-1"))
    assert point["at"] == pytest.approx([-41, 173], abs=1e-5)
    assert (point["type"], point["key"]) == ("point", "receivers-1")


def test_holes_and_several_parts_keep_their_owner():
    islands = shapely.MultiPolygon([box(0, 0, 30, 30) - box(10, 10, 20, 20), box(50, 0, 60, 10)])
    features = drawn(Feature(islands, label="Band"), Feature(line((0, 0), (9, 9)).wkt, label="Road"))
    assert [(f["label"], f["type"], len(f["at"])) for f in features] == [
        ("Band", "polygon", 2),
        ("Band", "polygon", 1),
        ("Road", "line", 2),
    ]


def test_what_has_no_place_is_left_off_the_map_and_its_legend():
    nowhere = [Feature((None, None)), Feature(None), Feature(""), Feature(shapely.Polygon())]
    assert Map("Test", [Layer("Things", RED, nowhere)]).data()["layers"] == []


def test_a_label_stays_text(db):
    layer = Layer("Things", RED, [Feature(box(0, 0, 1, 1), label="</script><b>Kōwhai")])
    assert "<b>" not in Template("{% load maps %}{% map map %}").render(Context({"map": Map("Test", [layer])}))
