"""Building outlines, such as LINZ publishes."""

import math
from dataclasses import replace

from assessments.methods.addressing import in_street_order
from assessments.parsing.contents import address_likeness
from assessments.parsing.heights import NOT_A_HEIGHT, Heights
from assessments.parsing.parsers import Flag, Text
from assessments.parsing.parsers.heights import Height
from assessments.parsing.result import Reading, Row
from assessments.parsing.spec import Column, Place, Reader, listed
from assessments.readers._site import (
    ADDRESS_NAMES,
    FLOORS,
    NOT_AN_ADDRESS,
    STREET_COLUMNS,
    USE,
    named,
    take_street_address,
)


def _usual_m(row: Row) -> tuple[float, float]:
    """Generous for its floors, or else for its footprint: a house's is not a tower's."""
    if row["floors"]:
        return 2, 5 * row["floors"] + 10
    return 2, 13 if row["area_m2"] < 300 else 2 * math.sqrt(row["area_m2"])


_HEIGHTS = Heights(Height(low=-9999, high=350), _usual_m, top="top|roof|ridge|max")

COLUMNS = (
    replace(named("", "building name"), last_resort=()),
    Column(
        "address",
        "Address",
        Text(),
        ADDRESS_NAMES,
        pattern=r"\baddress\b",
        unless=NOT_AN_ADDRESS,
        suits=address_likeness,
        example="14 Kōwhai Street",
    ),
    Column(
        "height_m",
        "Height (m)",
        _HEIGHTS.parser,
        listed("building height, bldg height, bldg ht, height, hgt, ht, roof height"),
        pattern=r"\bheight\b",
        unless=rf"\b(floor|assumed|source|min)\b|{NOT_A_HEIGHT}",
        example=4.5,
        help="Above the ground. Blank takes the default height.",
    ),
    Column("height_assumed", "Height assumed", Flag(), default=False, in_template=False),
    FLOORS,
    replace(USE, last_resort=("building", "amenity")),
    *(replace(column, last_resort=()) for column in STREET_COLUMNS),
    Column("reference", "Reference", Text(), ("building id", "id", "ref"), in_template=False),
)


def _address(row: Row) -> str:
    from_parts = take_street_address(dict(row)) if row["street_number"] else ""
    return row["address"] or from_parts


def _combine(row: Row, again: Row) -> None:
    """An outline may be repeated for each of its addresses."""
    row["address"] = "\n".join(in_street_order(f"{_address(row)}\n{_address(again)}".strip().splitlines()))
    row["height_m"] = max(filter(None, (row["height_m"], again["height_m"])), default=None)


def _finish_row(row: Row, reading: Reading) -> None:
    if reading.heading("height_m") == "roof:height" and not reading.is_chosen("height_m"):
        row["height_m"] = None
        reading.note("skipped", "In OpenStreetMap this is the height of the roof alone.", key="height_m")
    row["address"] = _address(row)
    take_street_address(row)
    if row["height_m"] is not None and row["height_m"] <= 0:
        row["height_m"] = None
        reading.note_rows("assumed", "The height is zero or less, so it was taken as not given.", [row["row"]])
    row["floors"] = row["floors"] or None


READER = Reader(
    "Buildings",
    COLUMNS,
    Place("outline", holds="buildings", combine=_combine),
    finish_row=_finish_row,
    heights=_HEIGHTS,
)
