"""Road centre lines with their traffic."""

import re

from assessments.parsing.heights import NOT_A_HEIGHT, Heights
from assessments.parsing.parsers import Choice, Flag, Number, Percent, Text
from assessments.parsing.parsers.heights import Height
from assessments.parsing.parsers.words import words_of
from assessments.parsing.result import Reading, Row
from assessments.parsing.spec import CellError, Column, Place, Reader, listed

_HEAVY = (
    r"\b(heavy|heavies|hcvs?|hgvs?|hvs?|trucks?|cv)\b|^(pc|pct|perc?|percent)(heavy|hcv|hv)|^(heavy|hcv|hv)(pc|per)"
)
_KINDS_OF_ROAD = {
    "new": ("new road",),
    "altered": ("altered or existing road", "altered road", "existing"),
    "outside": ("outside the project",),
}
_SHARE = r"pct|pc\b|\bpc|perc|proportion|share|fraction"
_HEIGHTS = Heights(Height(low=-50, high=100), lambda row: (-12, 12))

AADT = Column(
    "aadt",
    "AADT",
    Number("vehicles a day", 0, 500_000),
    listed(
        "annual average daily traffic, adt, traffic adt est, traffic volume, daily traffic, vehicles per day, "
        "vehicles a day, vpd, traffic, adt est"
    ),
    pattern=r"\ba?adt",
    unless=rf"{_HEAVY}|\b(year|date|light|growth|hour\w*|hr?s?|vph|peak|\d+ ?h(r|our)?s?)\b",
    last_resort=listed("volume, flow, traffic flow, traffic count, vehicles, count"),
    required=True,
    example=12000,
    help="Annual average daily traffic, both ways.",
)
SPEED = Column(
    "speed_kmh",
    "Speed (km/h)",
    Number("km/h", 5, 160),
    listed(
        "speed, mean speed, average speed, traffic speed, operating speed, posted speed, speed limit, "
        "posted speed limit, maxspeed, spd"
    ),
    pattern=r"\bspeed\b",
    unless=r"\b(measured|source|type)$|\bwind\b",
    last_resort=("kmh", "kph"),
    required=True,
    example=80,
)
HEAVY = Column(
    "heavy_pct",
    "Heavy vehicles (%)",
    Percent(fractions_up_to=0.35),
    listed(
        "heavy pct, pct heavy, pc heavy, percent heavy, pcnt heavy, hcv pct, pct hcv, hv pct, pct hv, heavy, heavies, "
        "hcv, hv"
    ),
    pattern=_HEAVY,
    unless=r"\b(count|a?adt|vpd|volume|number|per day|speed|growth|non)\b(?<!of aadt)",
    example=8,
)

COLUMNS = (
    Column(
        "name",
        "Name",
        Text(),
        listed("road name, road, section, section name, street, full road name, label"),
        last_resort=("description", "id"),
        example="Main Road",
    ),
    AADT,
    SPEED,
    HEAVY,
    Column(
        "heavy_count",
        "Heavy vehicles a day",
        Number("vehicles a day", 0, 100_000),
        pattern=rf"^(?=.*({_HEAVY})).*\b(count|a?adt|vpd|volume|number|per day)\b",
        unless=_SHARE,
        in_template=False,
    ),
    Column(
        "surface",
        "Surface",
        Text(),
        listed("road surface, surface type, surfacing, surf material, surface material, pavement, seal"),
        example="Grade 3/5",
    ),
    Column(
        "surface_correction_db",
        "Surface correction (dB)",
        Number("dB", -15, 15),
        ("correction", "surf corr"),
        in_template=False,
    ),
    Column(
        "width_m",
        "Width (m)",
        Number("m", 0, 100),
        listed("carriageway width, road width, cway width, seal width"),
        example=7,
        help="Kerb to kerb.",
    ),
    Column(
        "gradient_pct",
        "Gradient (%)",
        Percent(-40, 40, fractions_up_to=0),
        ("slope", "grad"),
        unless=r"\bdeg",
        example=0,
    ),
    Column(
        "height_m",
        "Height (m)",
        _HEIGHTS.parser,
        ("road height", "height above ground"),
        unless=NOT_A_HEIGHT,
        help="Above the surrounding ground, as on an embankment.",
    ),
    Column(
        "carriageways",
        "Carriageways",
        Number("count", 1, 2, whole=True),
        ("no carriageways", "number carriageways"),
        in_template=False,
    ),
    Column("kind_of_road", "Kind of road", Choice(_KINDS_OF_ROAD), in_template=False),
    Column("one_way", "One way", Flag(), in_template=False),
    Column("one_way_downhill", "All traffic goes downhill", Flag(), default=False, in_template=False),
    Column("speed_measured", "Speed measured", Flag(), default=False, in_template=False),
    Column("median_m", "Median width (m)", Number("m", 0, 190), ("median",), default=0, in_template=False),
    Column("level_difference_m", "Level difference (m)", Number("m", -100, 100), default=0, in_template=False),
)


def _finish_row(row: Row, reading: Reading) -> None:
    if row["aadt"] < 100 and row["aadt"] % 1:
        raise CellError("aadt", f"{row['aadt']:g} may be in thousands. Give the whole number of vehicles a day.")
    count = row.pop("heavy_count")
    if row["heavy_pct"] is None:
        if count is None:
            raise CellError("heavy_pct", "This is blank, and the percentage of heavy vehicles is needed.")
        if count > row["aadt"]:
            raise CellError("heavy_count", "There are more heavy vehicles than vehicles.")
        row["heavy_pct"] = 100 * count / row["aadt"] if count else 0.0
        reading.note("converted", "Counts of heavy vehicles became percentages of the AADT.", key="heavy_count")
    elif not re.search(_SHARE, words_of(reading.heading("heavy_pct"))):
        reading.note("assumed", "Read as percentages of the traffic, not as numbers of vehicles.", key="heavy_pct")
    row["width_m"] = row["width_m"] or None


def _finish(reading: Reading) -> None:
    if any(re.search(r"\b(mcvs?|medium (commercial|trucks?|veh\w*))\b", words_of(text)) for text in reading.headings):
        said = "Medium commercial vehicles were not added to the heavy vehicles. Check that those include them."
        reading.note("warning", said)


READER = Reader(
    "Roads",
    COLUMNS,
    Place("line", holds="roads"),
    finish_row=_finish_row,
    needs_one_of=[("heavy_pct", "heavy_count")],
    finish=_finish,
    heights=_HEIGHTS,
)
