"""Map files that hold more than was asked for, hold it twice, or are written loosely."""

import json
import tracemalloc

import pytest
from pyproj import CRS
from shapely import LineString, Point, box
from shapely.affinity import translate

from assessments.parsing import limits
from tests.files import geojson, read, refusal, rows, said, write_layer, zipped

X, Y = 1_600_000, 5_400_000
HOUSE, PIN, ROAD = box(X, Y, X + 10, Y + 12), Point(X + 50, Y), LineString([(X, Y - 20), (X + 300, Y - 20)])
BAND = box(X - 100, Y - 100, X + 400, Y + 100)
TRAFFIC = {"aadt": 9000, "speed": 80, "heavy_pct": 7}


def dxf(*entities, version="AC1027", encoding="utf-8"):
    header = [(0, "SECTION"), (2, "HEADER"), (9, "$ACADVER"), (1, version), (9, "$DWGCODEPAGE"), (3, "ANSI_1252")]
    body = [(0, "ENDSEC"), (0, "SECTION"), (2, "ENTITIES"), *(tag for entity in entities for tag in entity)]
    return "".join(f"{code:3}\r\n{value}\r\n" for code, value in [*header, *body, (0, "ENDSEC"), (0, "EOF")]).encode(
        encoding
    )


def corners(shape):
    return [tag for x, y in shape.exterior.coords[:-1] for tag in ((10, x), (20, y))]


def polyline(shape, *more):
    return [(0, "LWPOLYLINE"), (8, "Whare"), *more, (100, "AcDbPolyline"), (90, 4), (70, 1), *corners(shape)]


def filled(kind, subclass, shapes, *more):
    loops = [tag for shape in shapes for tag in ((92, 3), (72, 0), (73, 1), (93, 4), *corners(shape))]
    return [(0, kind), (8, "Whare"), (100, subclass), (10, 0), (20, 0), (2, "ANSI31"), (91, len(shapes)), *loops, *more]


def kml(*placemarks, root=""):
    return f'<kml xmlns="http://www.opengis.net/kml/2.2"><Document {root}>{"".join(placemarks)}</Document></kml>'


def pin(name, east=0.0):
    return f"<Placemark><name>{name}</name><Point><coordinates>{173 + east},-41.5</coordinates></Point></Placemark>"


def area(name, east=0.0):
    ring = " ".join(f"{173 + east + x / 5000},{y / 5000 - 41.5}" for x, y in [(0, 0), (1, 0), (1, 1), (0, 1), (0, 0)])
    outline = f"<outerBoundaryIs><LinearRing><coordinates>{ring}</coordinates></LinearRing></outerBoundaryIs>"
    return f"<Placemark><name>{name}</name><Polygon>{outline}</Polygon></Placemark>"


RESULTS = geojson(
    [
        *[(BAND, {"layer": "contours", "scenario": "Now", "from_db": 55})] * 500,
        (ROAD, {"layer": "roads", "scenario": "Now", "name": "Main Road", **TRAFFIC}),
        (ROAD, {"layer": "roads", "scenario": "Later", "name": "Main Road", **TRAFFIC, "aadt": 11000}),
        (PIN, {"layer": "receivers", "scenario": "Now", "label": "Kura"}),
        (PIN, {"layer": "receivers", "scenario": "Later", "label": "Kura"}),
    ]
)


def test_our_own_results_give_each_kind_only_its_own_features():
    assert rows("receivers", RESULTS, "row", "label") == [(503, "Kura")]
    assert "holds contours, and no buildings" in refusal("buildings", RESULTS)
    assert "“Now” and “Later”" in refusal("roads", RESULTS)
    assert rows("roads", RESULTS, "aadt", sheet="Later") == [11000]


@pytest.mark.parametrize("name", ["Work area", "Stage 1", "Untitled Polygon", ""])
def test_an_area_among_pins_is_not_a_home(name):
    content = zipped({"doc.kml": kml(area(name, 0.01), pin("3 Rātā Road"), area("5 Rātā Road", 0.02))})
    reading = read("receivers", content)
    assert [row["label"] for row in reading.rows] == ["3 Rātā Road", "5 Rātā Road"]
    assert "Row 1: " in said(reading, "warning")
    assert len(read("receivers", content, options={"features": "all"}).rows) == 3


def test_pins_of_homes_are_not_work_areas_and_a_work_area_is_not_a_building():
    folder = f"<Folder><name>Receivers</name>{pin('R1', 0.03)}</Folder>"
    assert rows("work-areas", kml(area("Stage 1"), pin("3 Rātā Road"), pin("Pump", 0.01), folder), "name") == [
        "Stage 1",
        "Pump",
    ]
    assert rows("buildings", kml(area("Site boundary"), area("Hall", 0.01)), "name") == ["Hall"]


def test_a_road_is_not_a_barrier_unless_the_file_has_nothing_else():
    road, wall = (ROAD, {"layer": "Roads"}), (translate(ROAD, 0, 9), {"layer": "Noise walls"})
    assert rows("barriers", geojson([road, wall]), "row", values={"height_m": "2"}) == [2]
    assert rows("barriers", geojson([road]), "row", values={"height_m": "2"}) == [1]


@pytest.mark.parametrize("kind", ["buildings", "receivers", "work-areas"])
@pytest.mark.parametrize("again", [HOUSE, HOUSE.reverse(), translate(HOUSE, 0.2, 0.1), LineString(HOUSE.exterior)])
def test_an_outline_drawn_twice_is_one(kind, again):
    content = geojson([(HOUSE, {}), (translate(HOUSE, 10), {}), (again, {"name": "Hall"})])
    reading = read(kind, content)
    assert [row["row"] for row in reading.rows] == [1, 2]
    assert "Hall" in reading.rows[0].values()


def test_an_outline_repeated_for_each_address_keeps_them_all():
    content = geojson([(HOUSE, {"address": f"{number} Rātā Road", "height": number}) for number in (5, 3)])
    assert rows("buildings", content, "address", "height_m") == [("3 Rātā Road\n5 Rātā Road", 5)]
    assert len(read("receivers", content).rows) == 2


def test_a_road_drawn_twice_counts_once_but_its_two_directions_both_count():
    assert rows("roads", geojson([(ROAD, TRAFFIC), (ROAD.reverse(), TRAFFIC)]), "aadt") == [9000]
    reading = read("roads", geojson([(ROAD, TRAFFIC | {"Direction": way}) for way in "NS"]))
    assert len(reading.rows) == 2
    assert "same line" in said(reading, "warning")


def test_hatches_mpolygons_and_paper_space():
    second, third = translate(HOUSE, 30), box(60, 0, 65, 8)
    content = dxf(
        filled("HATCH", "AcDbHatch", [HOUSE, second]),
        polyline(HOUSE),
        polyline(second),
        filled("MPOLYGON", "AcDbMPolygon", [third], (76, 1), (11, X), (21, Y), (99, 0)),
        polyline(box(0, 0, 420, 297), (67, 1)),
        [(0, "REGION"), (8, "Whare")],
    )
    reading = read("buildings", content)
    assert sorted((min(row["outline"])[0] - X, row["area_m2"]) for row in reading.rows) == [
        (0, 120),
        (30, 120),
        (60, 40),
    ]
    assert "REGION objects (1)" in said(reading, "warning")
    assert "ANSI31" not in rows("work-areas", content, "name")


@pytest.mark.parametrize(
    ("written", "version", "encoding"),
    [
        ("Ōtaki Café", "AC1027", "utf-8"),
        ("Ōtaki Café", "AC1021", "utf-8-sig"),
        (r"\U+014Ctaki Café", "AC1015", "cp1252"),
    ],
)
def test_dxf_text_keeps_its_macrons(written, version, encoding):
    text = [(0, "TEXT"), (8, written), (10, X), (20, Y), (40, 2), (1, written)]
    reading = read("receivers", dxf(text, version=version, encoding=encoding))
    assert (reading.sheet, reading.rows[0]["label"]) == ("Ōtaki Café", "Ōtaki Café")


def test_openstreetmap_tags():
    tags = {"addr:housenumber": "3", "addr:street": "Rātā Road", "addr:city": "Ōtaki"}
    content = geojson(
        [
            (HOUSE, tags | {"building": "yes", "historic": "manor", "building:levels": "2"}),
            (translate(HOUSE, 20), tags | {"addr:unit": "2", "building": "detached", "historic": "no"}),
            (translate(HOUSE, 40), {"name": "Te Kura", "building": "school"}),
        ]
    )
    assert rows("receivers", content, "label", "use", "historic") == [
        ("3 Rātā Road", None, True),
        ("2/3 Rātā Road", "dwelling", False),
        ("Te Kura", "school", None),
    ]
    assert rows("buildings", content, "address") == ["3 Rātā Road", "2/3 Rātā Road", ""]


@pytest.mark.parametrize(
    "content",
    [
        json.dumps({"type": "LineString", "coordinates": [[X, Y], [X + 5, Y, 3], [X + 9, Y, None, 9]]}),
        json.dumps({"type": "MultiLineString", "coordinates": [[[X, Y, 1], [X + 5, Y], [X + 9, Y]]]}),
        f'WKT\n"LINESTRING Z ({X} {Y} 4, {X + 5} {Y}, {X + 9} {Y} 5)"',
    ],
)
def test_heights_on_only_some_vertices(content):
    assert rows("alignments", content, "line") == [[[X, Y], [X + 5, Y], [X + 9, Y]]]


@pytest.mark.parametrize(
    "name",
    [
        "EPSG:2193+7839",
        "urn:ogc:def:crs,crs:EPSG::2193,crs:EPSG::7839",
        "urn:ogc:def:crs:EPSG:6.18:2193",
        "http://www.opengis.net/def/crs/EPSG/0/2193",
        "NZTM2000 + NZVD2016 (EPSG:7839)",
        CRS("EPSG:2193+7839").to_wkt(),
        CRS("EPSG:2193+7839").to_wkt("WKT1_ESRI"),
    ],
    ids=range(7),
)
def test_nztm_with_a_height_datum(name):
    reading = read("receivers", geojson([(PIN, {})], crs={"properties": {"name": name}}))
    assert (reading.rows[0]["x"], reading.rows[0]["y"]) == pytest.approx((PIN.x, PIN.y), abs=0.001)


def test_a_geopackage_with_a_height_datum(tmp_path):
    content = write_layer(tmp_path / "a.gpkg", [HOUSE], {"height": [4.0]}, "EPSG:2193+7839")
    assert rows("buildings", content, "area_m2") == [120]


def test_the_old_map_grid_draws_a_caution():
    reading = read("receivers", "Address,Easting (NZMG),Northing (NZMG)\nA,2659000,5989000")
    assert "a few metres out" in said(reading, "warning")


def test_kml_with_undeclared_prefixes():
    content = kml("<gx:Tour/>", pin("Kura"), root='xsi:schemaLocation="a b"')
    assert rows("receivers", content, "label") == ["Kura"]


@pytest.mark.parametrize(
    ("start", "vertex", "end"),
    [
        ('{"type": "LineString", "coordinates": [', "[173.1,-41.5],", "[173,-41]]}"),
        (
            "<kml><Placemark><LineString><coordinates>",
            "173.1,-41.5,0 ",
            "</coordinates></LineString></Placemark></kml>",
        ),
    ],
)
def test_too_many_vertices_are_refused_before_they_are_parsed(monkeypatch, start, vertex, end):
    monkeypatch.setattr(limits, "VERTICES", 50_000)
    read("alignments", start + vertex + end)  # Loads the modules.
    content = (start + vertex * 100_000 + end).encode()
    tracemalloc.start()
    try:
        assert "more than 50,000 vertices" in refusal("alignments", content)
        assert tracemalloc.get_traced_memory()[1] < 3 * len(content)
    finally:
        tracemalloc.stop()


def test_kml_in_the_code_page_that_it_declares():
    content = f'<?xml version="1.0" encoding="ISO-8859-4"?>{kml(pin("3 Rātā Road"))}'.encode("iso-8859-4")
    assert rows("receivers", content, "label") == ["3 Rātā Road"]


@pytest.mark.parametrize("kind", ["buildings", "receivers"])
def test_an_outline_around_the_houses_is_not_one(kind):
    assert rows(kind, geojson([(BAND, {"name": "Stage 2"}), (HOUSE, {}), (translate(HOUSE, 20), {})]), "row") == [2, 3]


def test_openstreetmaps_garages_roofs_and_half_storeys():
    house = {"building": "house", "building:levels": "1.5", "roof:height": "2"}
    content = geojson([(HOUSE, house), (translate(HOUSE, 20), {"building": "garage"})])
    assert rows("receivers", content, "row", "floors") == [(1, 2)]
    assert rows("buildings", content, "height_m", "floors") == [(None, 2), (None, None)]


def test_an_mpolygon_whose_loops_are_not_flagged_as_closed():
    loop = [(92, 2), (73, 0), (72, 0), (93, 4), *corners(HOUSE)]
    assert rows("buildings", dxf([*filled("MPOLYGON", "AcDbMPolygon", [])[:-1], (91, 1), *loop]), "area_m2") == [120]


def test_a_surveyed_point_and_its_label_are_one_home():
    def at(kind, east, *more):
        return [(0, kind), (8, "Homes"), (10, X + east), (20, Y), *more]

    points = [at("POINT", east) for east in (0, 8, 90)]
    texts = [at("TEXT", east, (1, f"{number} Rātā Road")) for east, number in ((9, 5), (1, 3), (50, 7))]
    assert rows("receivers", dxf(*points, *texts), "label", "x") == [
        ("3 Rātā Road", X),
        ("5 Rātā Road", X + 8),
        ("Receiver 3", X + 90),
        ("7 Rātā Road", X + 50),
    ]


def test_openstreetmaps_grounds_and_parts_are_not_buildings():
    tags = [{"building": "house"}, {"leisure": "swimming_pool"}, {"amenity": "parking"}, {"building:part": "yes"}]
    tags += [{"amenity": "school"}, {"building": "yes", "amenity": "place_of_worship", "heritage": "2"}]
    content = geojson([(translate(HOUSE, 20 * step), each) for step, each in enumerate(tags)])
    assert rows("buildings", content, "row") == [1, 6]
    assert rows("receivers", content, "use", "historic") == [("dwelling", None), ("school", None), ("community", True)]


def test_openstreetmap_by_way_of_qgis_and_overpass():
    packed = '"addr:housenumber"=>"3","addr:street"=>"Rātā Road","building:levels"=>"2"'
    assert rows("buildings", geojson([(HOUSE, {"other_tags": packed})]), "address", "floors") == [("3 Rātā Road", 2)]
    table = "@lat\t@lon\taddr:housenumber\taddr:street\n-41.5\t173\t3\tRātā Road"
    assert rows("receivers", table, "label") == ["3 Rātā Road"]


def test_pins_that_mark_the_works_are_not_homes():
    names = ["Site compound", "Start of works", "Stockpile 2", "3 Compound Road"]
    content = kml(*(pin(name, step / 1000) for step, name in enumerate(names)))
    assert rows("receivers", content, "label") == ["3 Compound Road"]


def test_kml_with_loose_ampersands():
    content = kml(pin("Smith & Sons&nbsp;Ltd"), pin("<![CDATA[B&B]]>", 0.01), pin("A &amp; P Hall", 0.02))
    assert rows("receivers", content, "label") == ["Smith & Sons Ltd", "B&B", "A & P Hall"]


@pytest.mark.parametrize(("start", "end", "warns"), [(50, 200, True), (250, 500, True), (300, 500, False)])
def test_roads_that_share_a_stretch_draw_a_warning(start, end, warns):
    other = LineString([(X + start, Y - 20), (X + end, Y - 20)])
    reading = read("roads", geojson([(ROAD, TRAFFIC), (other, TRAFFIC)]))
    assert ("their traffic adds up" in said(reading, "warning")) == warns


def test_a_border_in_model_space():
    reading = read("buildings", dxf(polyline(box(0, 0, 841, 594)), polyline(HOUSE)))
    assert [row["area_m2"] for row in reading.rows] == [120]
    assert "Row 1: Near 0, 0" in said(reading, "warning")
