"""Columns and checks that the survey readers share."""

from assessments.errors import InputError
from assessments.parsing.parsers import Flag, Number, Text
from assessments.parsing.result import Reading, Row
from assessments.parsing.spec import Column, listed
from surfaces.methods.names import parse_surface

SITE = Column(
    "site", "Site", Text(), listed("site name, site id, location, site location"), default="", example="Site 1"
)
SURFACE = Column(
    "surface",
    "Surface",
    Text(),
    listed("road surface, surface type, surfacing, pavement, pavement surface type, specification, surf material"),
    required=True,
    example="2CHIP 3/5",
)
SPEED = Column(
    "speed_kmh",
    "Speed (km/h)",
    Number("km/h", 10, 200),
    listed("vehicle speed, assessed speed, v"),
    pattern=r"\bspeed\b",
    unless=r"\b(wind|limit|posted)\b",
    example=75,
)
LEAVE_OUT = Column(
    "leave_out", "Leave out", Flag(), listed("outlier, exclude, excluded, omit, invalid"), default=False, example="No"
)


def name_surface(row: Row, reading: Reading) -> None:
    """Writes a known surface's usual name. An unknown one is reported, and keeps its text."""
    try:
        row["surface"] = parse_surface(row["surface"]).name
    except InputError:
        said = f"“{row['surface']}” is not a known surface, so it gets no correction and is fitted to no line."
        reading.note_rows("warning", said, [row["row"]])
