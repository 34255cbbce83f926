import sqlite3

import pytest
import shapely
from pyproj import Transformer
from shapely import LineString, MultiLineString, MultiPolygon, Point, Polygon, box

from assessments.parsing import limits
from tests.files import geojson, read, refusal, rows, said, write_layer, zipped

# On NZTM's central meridian, 173° E, the easting is 1,600,000 m by definition.
NORTHING = Transformer.from_crs(4326, 2193, always_xy=True).transform(173, -41.5)[1]
PLACE = pytest.approx((1_600_000, NORTHING), abs=0.1)
HOUSE = box(1_600_000, 5_400_000, 1_600_010, 5_400_012)
ROAD = LineString([(1_600_000, 5_400_000), (1_600_300, 5_400_400)])


def in_crs(shape, code):
    return shapely.transform(shape, Transformer.from_crs(2193, code, always_xy=True).transform, interleaved=False)


@pytest.mark.parametrize(
    "content",
    [
        "Address,Lat,Long\nA,-41.5,173",
        "Address,Lat,Long\nA,173,-41.5",
        "Address,Lat (°S),Long (°E)\nA,41.5,173",
        'Address,Location\nA,"-41.5000, 173.0000"',
        "Address,X,Y\nA,173,-41.5",
        "Address;Latitude (WGS84);Longitude (WGS84)\nA;41°30'S;173°E",
        "Address;Lat;Lon\nA;-41,500;173,000",
        'Address,Lat/Long\nA,"-41.5, 173"',
        f"Address,NZTM_E,NZTM_N\nA,1600000,{NORTHING}",
        f"Address,X,Y\nA,{NORTHING},1600000",
        "WKT,address_id,full_address_number,full_road_name,full_address,full_address_ascii\nPOINT Z (173 -41.5 "
        "9),7,1,R,A,B",
        "Address,Easting (NZMG),Northing (NZMG)\nA,{},{}".format(*in_crs(Point(1_600_000, NORTHING), 27200).coords[0]),
        geojson([(Point(173, -41.5, 20), {"Address": "A"})]),
        geojson([(Point(1_600_000, NORTHING), {"name": "A"})]),
        geojson(
            [(in_crs(Point(1_600_000, NORTHING), 3857), {"name": "A"})],
            crs={"properties": {"name": "urn:ogc:def:crs:EPSG::3857"}},
        ),
        '<kml xmlns="http://www.opengis.net/kml/2.2"><Folder><Placemark><name>A</name>'
        "<Point><coordinates>173, -41.5,0</coordinates></Point></Placemark></Folder></kml>",
    ],
)
def test_a_place_however_it_is_given(content):
    assert rows("receivers", content, "x", "y") == [PLACE]
    assert rows("receivers", content, "label") == ["A"]


@pytest.mark.parametrize(
    ("place", "cause"),
    [
        ("41.5,173", "minus sign"),
        ("-33.9,151.2", "outside New Zealand"),
        ("5989000,2659000", "NZMG"),
        ("0,0", "outside"),
        ("-41.5,", "missing"),
    ],
)
def test_a_place_that_cannot_be_right(place, cause):
    assert cause in refusal("receivers", f"Address,Y,X\nA,{place}\n")


def test_a_local_grid_is_asked_about_and_never_guessed():
    content = "Address,E,N\nA,{},{}".format(*in_crs(Point(1_600_000, NORTHING), 2115).coords[0])
    assert "crs" in read("receivers", content).options
    assert rows("receivers", content, "x", "y", options={"crs": "EPSG:2115"}) == [PLACE]


def test_shapefile_with_shortened_names_in_another_system(tmp_path):
    write_layer(
        tmp_path / "a.shp",
        [in_crs(HOUSE, 27200)],
        {"building_h": [5.5], "full_addre": ["14"], "full_add_1": ["14 Kōwhai Street"]},
        "EPSG:27200",
        encoding="UTF-8",
    )
    content = zipped(
        {f"export/{part.name.upper()}": part.read_bytes() for part in tmp_path.iterdir() if part.suffix != ".cpg"}
    )
    got = rows("buildings", content, "height_m", "address", "area_m2")
    assert got == [(5.5, "14 Kōwhai Street", pytest.approx(120, abs=0.5))]


def test_geopackage_gives_the_layer_of_the_right_shape(tmp_path):
    write_layer(tmp_path / "a.gpkg", [HOUSE], {"height": [4.0]}, layer="houses")
    content = write_layer(tmp_path / "a.gpkg", [ROAD], {"AADT": [9000], "speed": [80], "pcHeavy": [7.5]}, layer="roads")
    assert rows("roads", content, "line", "aadt", "heavy_pct") == [
        ([[1_600_000, 5_400_000], [1_600_300, 5_400_400]], 9000, 7.5)
    ]


@pytest.mark.filterwarnings("ignore:'crs' was not provided")
def test_dxf_closed_lines_are_outlines_and_rival_layers_are_asked_about(tmp_path):
    rings = [LineString(HOUSE.exterior.coords), LineString(HOUSE.buffer(50).exterior.coords)]
    content = write_layer(tmp_path / "a.dxf", rings, {"Layer": ["HOUSES", "BOUNDARY"]}, None)
    assert "“HOUSES” and “BOUNDARY”" in refusal("buildings", content)
    assert rows("buildings", content, "area_m2", sheet="HOUSES") == [120]


def test_multi_part_empty_and_crossed_outlines():
    shed = box(1_600_020, 5_400_000, 1_600_023, 5_400_002)
    bow_tie = Polygon([(1_600_000 + x, 5_400_000 + y) for x, y in [(0, 0), (10, 10), (10, 0), (0, 10)]])
    shapes = [MultiPolygon([shed, HOUSE]), None, Polygon(), bow_tie, ROAD]
    reading = read("buildings", geojson([(shape, {}) for shape in shapes]))
    assert [(row["area_m2"], len(row["parts"])) for row in reading.rows] == [(126, 2), (50, 2)]
    assert Polygon(reading.rows[0]["outline"]).equals(HOUSE)
    assert "Rows 2, 3: Has no shape.\nRow 5: Not a closed outline." in said(reading, "skipped")


def test_parts_of_a_line_are_joined_only_where_they_touch():
    parts = [[(1_600_000 + x, 5_400_000) for x in xs] for xs in ((0, 10), (10, 30), (50, 55))]
    lines = rows("alignments", geojson([(MultiLineString(parts), {})]), "line")
    assert sorted(LineString(line).length for line in lines) == [5, 30]


def test_the_wrong_kind_of_shape_is_refused():
    assert "Nothing in the file is a line" in refusal("alignments", geojson([(Point(173, -41), {})]))


def test_too_many_vertices(monkeypatch):
    monkeypatch.setattr(limits, "VERTICES", 4)
    assert "more than 4 vertices" in refusal("buildings", geojson([(HOUSE, {})]))


def test_geodata_cannot_open_another_file(tmp_path):
    other = tmp_path / "other.geojson"
    other.write_text(geojson([(HOUSE, {})]))
    layer = f'<OGRVRTLayer name="other"><SrcDataSource>{other}</SrcDataSource></OGRVRTLayer>'
    vrt = f"<OGRVRTDataSource>{layer}</OGRVRTDataSource>"
    assert "not KML" in refusal("buildings", vrt)
    assert "damaged" in refusal("buildings", zipped({"a.shp": vrt}))
    assert "entities" in refusal("buildings", f'<!DOCTYPE kml [<!ENTITY a SYSTEM "{other}">]><kml>&a;</kml>')
    assert "not followed" in refusal(
        "buildings", f"<kml><NetworkLink><Link><href>{other}</href></Link></NetworkLink></kml>"
    )
    assert "not known" in refusal("buildings", geojson([(HOUSE, {})], crs={"properties": {"name": f"+init={other}:a"}}))


def test_a_geopackage_with_a_virtual_table_is_refused(tmp_path):
    write_layer(path := tmp_path / "a.gpkg", [HOUSE], {"height": [4.0]})
    database = sqlite3.connect(path)
    database.execute("CREATE VIRTUAL TABLE words USING fts5(body)")
    database.close()
    assert "refers to other files" in refusal("buildings", path.read_bytes())


def test_one_value_can_stand_in_for_a_missing_column():
    content = geojson([(ROAD, {})])
    assert read("barriers", content).wanted_values == ["height_m"]
    assert rows("barriers", content, "height_m", values={"height_m": "2.4 m"}) == [2.4]
    assert "outside the possible range" in refusal("barriers", content, values={"height_m": "240"})


def test_lost_minus_signs_can_be_put_back_all_at_once():
    content = "Address,Lat,Long\nA,41.5,173\nB,-41.5,173"
    assert rows("receivers", content, "x", "y", options={"latitudes": "south"}) == [PLACE, PLACE]


def test_kml_lines_carry_their_extended_data():
    fields = {"AADT": 900, "Speed": 50, "HCV %": 4}
    data = "".join(f'<Data name="{name}"><value>{value}</value></Data>' for name, value in fields.items())
    line = "<LineString><coordinates>173,-41.5,0\n173.01,-41.5,0</coordinates></LineString>"
    kmz = zipped({"doc.kml": f"<kml><Placemark><ExtendedData>{data}</ExtendedData>{line}</Placemark></kml>"})
    ((points, *traffic),) = rows("roads", kmz, "line", "aadt", "speed_kmh", "heavy_pct")
    assert (tuple(points[0]), traffic) == (PLACE, [900, 50, 4])
