"""A level above the sea is never taken as a height above the ground."""

import numpy as np
import pytest
from shapely import LineString, Point, box

from roadnoise.catalogues import READERS
from tests.files import geojson, read, refusal, rows, said

X, Y = 1_600_000, 5_400_000
WALL, HOUSE, PIN = LineString([(X, Y), (X + 100, Y)]), box(X, Y, X + 10, Y + 12), Point(X, Y)
TRAFFIC = {"aadt": 9000, "speed": 80, "heavy_pct": 7}
LEVELS = [
    {"Height (mRL)": 6.5},
    {"Height_RL": 6.5},
    {"HeightAMSL": 6.5},
    {"Height (m NZVD2016)": 6.5},
    {"Height, m a.s.l.": 6.5},
    {"Height above sea level": 6.5},
    {"Height (Moturiki 1953)": 6.5},
    {"height_nzv": 6.5},
    {"Height": "RL 6.5"},
    {"Height": 6.5, "Units": "mRL"},
    {"Height": "6.5 mRL"},
    {"Height": 6.5, "Vertical datum": "NZVD2016"},
]


def on_terrain(kind, content, ground=lambda points: np.full(len(points), 3.5)):
    return READERS[kind].read(content.encode(), ground=ground)


@pytest.mark.parametrize(
    "fields", [*LEVELS, {"Top of wall RL": 6.5}, {"Crest level": 6.5}, {"Elevation": 6.5}], ids=str
)
def test_a_barriers_level_is_converted_or_asked_about(fields):
    content = geojson([(WALL, fields)])
    assert "above sea level" in refusal("barriers", content)
    assert read("barriers", content).wanted_values == ["height_m"]
    assert rows("barriers", content, "height_m", values={"height_m": "2"}) == [2]
    assert on_terrain("barriers", content).rows[0]["height_m"] == 3


@pytest.mark.parametrize("fields", LEVELS, ids=str)
@pytest.mark.parametrize(("kind", "shape"), [("buildings", HOUSE), ("receivers", PIN), ("roads", WALL)])
def test_an_optional_height_is_converted_or_left_unset(kind, shape, fields):
    content = geojson([(shape, TRAFFIC | fields)])
    reading = read(kind, content)
    assert reading.rows[0]["height_m"] is None
    assert "left unset" in said(reading, "warning")
    assert on_terrain(kind, content).rows[0]["height_m"] == 3


def test_a_title_can_say_that_heights_are_levels():
    content = f'All heights in m NZVD2016\nName,Height,WKT\nEast,6.5,"{WALL}"'
    assert "above sea level" in refusal("barriers", content)
    assert rows("barriers", content, "height_m", options={"heights": "ground"}) == [6.5]


@pytest.mark.parametrize("layout", ["\n,mRL,\n{}", "\n{}\nNote: heights are in NZVD2016"])
def test_so_can_a_row_of_units_or_a_footnote(layout):
    assert "above sea level" in refusal("barriers", "Name,Height,WKT" + layout.format(f'East,6.5,"{WALL}"'))


def test_choosing_a_column_of_levels_does_not_make_them_heights():
    content = geojson([(WALL, {"Top (mRL)": 6.5})])
    assert "above sea level" in refusal("barriers", content, columns={"Top (mRL)": "height_m"})


@pytest.mark.parametrize(
    "fields",
    [
        {"Top RL": 16.5, "Ground RL": 13.6},
        {"TOP_RL": 16.5, "GND_RL": 13.6},
        {"Height (mRL)": 16.5, "Base level": 13.6},
        {"Height (mRL)": 16.5, "Height (m)": 2.9},
        {"Height above ground": 2.9, "Height datum": "NZVD2016"},
        {"Height (m AGL)": 2.9, "Ground height": 13.6},
    ],
    ids=str,
)
def test_the_file_itself_can_give_the_height(fields):
    assert rows("barriers", geojson([(WALL, fields)]), "height_m") == [2.9]


def test_a_level_that_the_terrain_makes_no_sense_of():
    assert "no believable height" in said(on_terrain("barriers", geojson([(WALL, {"RL": 2.0})])), "question")
    assert on_terrain("receivers", geojson([(PIN, {"Height (mRL)": 3.6})])).rows[0]["height_m"] is None


def test_a_level_top_on_sloping_ground_takes_the_average_with_a_warning():
    reading = on_terrain("barriers", geojson([(WALL, {"RL": 14})]), lambda points: 10 + (points[:, 0] - X) / 50)
    assert reading.rows[0]["height_m"] == 3
    assert "varies" in said(reading, "warning")


@pytest.mark.parametrize(
    ("kind", "shape"), [("barriers", WALL), ("buildings", HOUSE), ("receivers", PIN), ("roads", WALL)]
)
def test_an_implausible_height_is_questioned_whatever_its_heading(kind, shape):
    content = geojson([(shape, TRAFFIC | {"Height": 16.5})])
    assert "may be a level above the sea" in refusal(kind, content)
    assert rows(kind, content, "height_m", options={"heights": "ground"}) == [16.5]


def test_heights_said_to_be_levels_are_measured_from_the_files_ground():
    content = geojson([(WALL, {"Top height": 5.5, "Base height": 3})])
    assert "may be a level" in refusal("barriers", content)
    assert rows("barriers", content, "height_m", options={"heights": "sea"}) == [2.5]


def test_one_tower_in_a_town_is_only_pointed_out():
    heights = [4, 5, 7, 4, 30]
    reading = read(
        "buildings",
        geojson([(box(X + 20 * n, Y, X + 20 * n + 9, Y + 9), {"height": h}) for n, h in enumerate(heights)]),
    )
    assert [row["height_m"] for row in reading.rows] == heights
    assert "Row 5: A height such as 30 m" in said(reading, "warning")


@pytest.mark.parametrize(
    ("shape", "fields", "height"),
    [
        (HOUSE, {"Height": 4.5}, None),
        (PIN, {"height": 6, "building": "house"}, None),
        (PIN, {"Height": 7, "Storeys": 2}, None),
        (PIN, {"Height (building)": 7}, None),
        (PIN, {"Height": 4.5}, 4.5),
        (PIN, {"Height": 1.5, "Storeys": 2}, 1.5),
        (HOUSE, {"Receiver height": 4.5}, 4.5),
    ],
)
def test_a_buildings_height_is_not_a_receivers(shape, fields, height):
    assert rows("receivers", geojson([(shape, fields)]), "height_m") == [height]
