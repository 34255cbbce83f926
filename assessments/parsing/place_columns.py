"""The columns that say where a row of a table is."""

from collections.abc import Container
from functools import cache

from assessments.parsing.parsers.coordinates import Coordinate, CoordinatePair, Wkt
from assessments.parsing.parsers.words import Text
from assessments.parsing.spec import Column

POINT_PAIRS = (("easting", "northing"), ("longitude", "latitude"))
LINE_ENDS = ("start_x", "start_y", "end_x", "end_y")
PLACE_KEYS = ("wkt", "wkt_rest", "coordinates", "crs", *POINT_PAIRS[0], *POINT_PAIRS[1], *LINE_ENDS)

_GRID = r"(nztm|nztm ?2000|nzmg|nzgd ?2000|gd2000|wgs ?84|map|grid|point|shape|centroid|coord|coordinate|gps)"


def has_place(keys: Container[str]) -> bool:
    return any(all(key in keys for key in group) for group in (("wkt",), ("coordinates",), *POINT_PAIRS, LINE_ENDS))


def _axis(key: str, letter: str, axis: str, example: int, in_template: bool) -> Column:
    names = (key, f"nztm {letter}", f"nztm {axis}", axis, f"shape {axis}", f"gd2000 {axis}coord", f"{axis} coord")
    either = f"({letter}|{axis})"
    return Column(
        key,
        f"{key.title()} (NZTM)",
        Coordinate(),
        names,
        pattern=rf"\b{key}s?\b|^{_GRID} ?{either}( ?coord\w*)?( m)?$|^{either} ?{_GRID}\b",
        last_resort=(letter, key[:-3], f"m{letter}"),
        example=example,
        help="Or give latitude and longitude.",
        in_template=in_template,
    )


def _end(key: str, end: str, spellings: str, number: int, axis: str) -> Column:
    pattern = rf"^(({spellings}) ?({axis})|({axis}) ?({spellings}|{number}))\b"
    return Column(key, f"{end} {axis.split('|')[0]}", Coordinate(), pattern=pattern, in_template=False)


@cache
def place_columns(shape: str) -> tuple[Column, ...]:
    east, north = "easting|x|e|east|lon|long|longitude", "northing|y|n|north|lat|latitude"
    ends = (
        _end("start_x", "Start", "start|from", 1, east),
        _end("start_y", "Start", "start|from", 1, north),
        _end("end_x", "End", "end|to", 2, east),
        _end("end_y", "End", "end|to", 2, north),
    )
    line = "LINESTRING (1781400 5485800, 1781900 5485950)"
    area = "POLYGON ((1781500 5485850, 1781512 5485850, 1781512 5485860, 1781500 5485860, 1781500 5485850))"
    geometry = Column(
        "wkt",
        "Geometry (WKT)",
        Wkt(),
        ("wkt", "geometry", "geom", "the geom", "wkt geom", "well known text"),
        pattern=r"\bwkt\b",
        unless="continued",
        continued_in="wkt_rest",
        holds=r"(SRID=\d+;)?(MULTI)?(POINT|LINESTRING|POLYGON)[ ZM]*\(",
        last_resort=("shape", "line", "outline", "polygon", "centreline", "footprint"),
        example=line if shape == "line" else area,
        help="The shape as well-known text, in NZTM or in longitude and latitude.",
        in_template=shape != "point",
    )
    crs = Column(
        "crs", "Coordinate system", Text(), ("crs", "epsg", "srid", "epsg code", "projection"), in_template=False
    )
    rest = Column("wkt_rest", "Geometry, continued", len, pattern="^geometry continued", many=True, in_template=False)
    if shape in ("line", "outline"):
        return (geometry, rest, crs, *ends) if shape == "line" else (geometry, rest, crs)
    one = r"(-?\d{2,3}\.\d{3,}|\d{7}(\.\d+)?|\d{2,3} ?°[\d.'′’\"″” ]+)( ?m?[NSEW])?"
    pair = rf"[(\[]?{one} ?[,;/ ] ?{one}[)\]]?$"
    both = r"\blat\w* ?(and )?(lon|lng)|\b(lon\w*|lng) ?(and )?lat"
    return (
        geometry,
        rest,
        crs,
        Column(
            "coordinates",
            "Coordinates",
            CoordinatePair(),
            ("coords", "gps"),
            pattern=both,
            holds=pair,
            in_template=False,
        ),
        _axis("easting", "e", "x", 1781500, shape == "point"),
        _axis("northing", "n", "y", 5485849, shape == "point"),
        Column(
            "longitude",
            "Longitude",
            Coordinate(),
            ("long", "lon", "lng", "@lon"),
            pattern=rf"\blongitude\b|^{_GRID} (long?|lng)$|^(long?|lng) ({_GRID}|dd)",
            in_template=False,
        ),
        Column(
            "latitude",
            "Latitude",
            Coordinate(),
            ("lat", "@lat"),
            pattern=rf"\blatitude\b|^{_GRID} lat$|^lat ({_GRID}|dd)",
            in_template=False,
        ),
    )
