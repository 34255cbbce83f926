"""Receivers: an address with coordinates, or with a typed distance."""

import re

from assessments.parsing.cells import Cell, text_of
from assessments.parsing.contents import address_likeness
from assessments.parsing.heights import NOT_A_HEIGHT, Heights
from assessments.parsing.parsers import Choice, Flag, Number, Text, TimeOfDay
from assessments.parsing.parsers.base import Context
from assessments.parsing.parsers.heights import Height
from assessments.parsing.place_columns import PLACE_KEYS
from assessments.parsing.result import Reading, Row
from assessments.parsing.spec import CellError, Column, Doubt, Place, Reader, listed
from assessments.readers._site import (
    ADDRESS_NAMES,
    FLOORS,
    NOT_AN_ADDRESS,
    NOTES,
    STREET_COLUMNS,
    USE,
    take_street_address,
)

_DAYS = {
    "all": ("every day", "daily"),
    "weekdays": ("Monday to Friday",),
    "weekdays-saturday": ("Monday to Saturday",),
    "never": ("unoccupied",),
}
_FOUNDATIONS = {
    "slab": ("concrete slab on the ground",),
    "single-family": ("single house",),
    "low-rise": ("low-rise building",),
    "masonry-footings": ("masonry on spread footings",),
    "masonry-piles": ("masonry on piles",),
}
_STRUCTURES = {"light": ("unreinforced or light framed", "unreinforced"), "reinforced": ("reinforced or heavy framed",)}
_HEIGHTS = Heights(Height(low=0, high=200), lambda row: (1, 8))
_LOWEST_STOREY_M = 2.4


class _Historic(Flag):
    """Lists say what kind it is, as in historic=building or "Category 2"."""

    def parse(self, cell: Cell, context: Context) -> bool:
        return not re.match(r"no[nt]?\b", text_of(cell).lower()) and Flag(any_mark=True).parse(cell, context)


COLUMNS = (
    Column(
        "label",
        "Address or name",
        Text(),
        (
            "label",
            *ADDRESS_NAMES,
            "receiver",
            "receiver name",
            "receptor",
            "name",
            "property",
            "location",
            "site",
            "premises",
        ),
        pattern=r"\baddress\b|^(receiver|receptor|site|building|property|place) (name|label|description)",
        unless=NOT_AN_ADDRESS,
        suits=address_likeness,
        example="14 Kōwhai Street",
    ),
    Column(
        "reference",
        "Reference",
        Text(),
        listed("receiver id, receiver no, ppf id, id, ref"),
        last_resort=listed("description, text, building id, address id, point, pt, point no, point id"),
        in_template=False,
    ),
    *STREET_COLUMNS,
    USE,
    # OpenStreetMap gives each of these two facts under either of two tags.
    Column("amenity", "Amenity", USE.parser, in_template=False),
    Column("heritage", "Heritage", _Historic(), in_template=False),
    Column(
        "is_ppf",
        "PPF",
        Flag(),
        ("is ppf", "is a ppf", "protected premises"),
        example="Yes",
        help="Protected premises and facilities, such as homes, schools and marae. Blank follows the use.",
    ),
    FLOORS,
    Column(
        "height_m",
        "Height above each floor (m)",
        _HEIGHTS.parser,
        listed("receiver height, height above floor, assessment height, height, height above ground"),
        unless=rf"\b(building|roof|ridge|eaves?)\b|{NOT_A_HEIGHT}",
        in_template=False,
    ),
    Column(
        "distance_m",
        "Distance (m)",
        Number("m", 0, 50_000, of_range="low"),
        listed("distance, dist, setback, typed distance"),
        pattern=r"\b(distance|dist|setback)\b",
        help="To the nearest work or road. Needed only where there are no coordinates.",
    ),
    Column(
        "occupied_hours",
        "Occupied hours",
        Text(),
        listed("hours occupied, occupied, occupancy hours, opening hours, hours"),
        help="Such as 08:00-17:00. Blank is always.",
    ),
    Column(
        "sensitivity",
        "Particular sensitivity",
        Text(2000, multiline=True),
        listed("sensitivity, sensitivities, special sensitivity, sensitive"),
    ),
    Column("occupied_days", "Occupied days", Choice(_DAYS), in_template=False),
    Column("occupied_from", "Occupied from", TimeOfDay(), in_template=False),
    Column("occupied_to", "Occupied to", TimeOfDay(), in_template=False),
    Column("foundation", "Foundation", Choice(_FOUNDATIONS, otherwise=""), ("foundation type",), in_template=False),
    Column("structure", "Structure", Choice(_STRUCTURES, otherwise="light"), in_template=False),
    Column("resonant_floor", "Resonant floor", Flag(), in_template=False),
    Column("historic", "Historic or fragile building", _Historic(), ("historic",), in_template=False),
    Column("sensitive_instruments", "Sensitive instruments", Flag(), in_template=False),
    Column("settlement_history", "History of settlement", Flag(), in_template=False),
    Column("addresses", "Households' addresses", Text(50_000, multiline=True), in_template=False),
    NOTES,
)


def _without_building_height(row: Row, reading: Reading) -> None:
    """A bare "height" on an outline, or one that would hold all its floors, is the building's."""
    is_outline = row.pop("area_m2", None) is not None
    for key in ("height_m", "level_m"):
        if row[key] is None or reading.is_chosen(key):
            continue
        if re.search("receiver|assess|floor", words := reading.heading(key).lower()):
            continue
        holds_floors = key == "height_m" and row["floors"] and row[key] >= _LOWEST_STOREY_M * row["floors"]
        if is_outline or holds_floors or "building" in reading.headings or re.search("roof|ridge|top|building", words):
            row[key] = None
            said = f"“{reading.heading(key)}” was taken to be the building's height, so the receiver's was left unset."
            reading.note_rows("assumed", said, [row["row"]])


def _finish_row(row: Row, reading: Reading) -> None:
    number, address, reference = row["street_number"], take_street_address(row), row.pop("reference")
    if address and (not row["label"] or row["label"] == number):
        row["label"] = address
    row["label"] = row["label"] or reference
    amenity, heritage = row.pop("amenity"), row.pop("heritage")
    row["use"] = row["use"] or amenity
    if heritage is not None:
        row["historic"] = row["historic"] or heritage
    if row["x"] is None and row["distance_m"] is None:
        keys = [key for key in (*PLACE_KEYS, "distance_m") if key in reading.positions]
        raise CellError(keys[0] if keys else "", "Give coordinates, or the distance to the work.")
    if not row["label"]:
        row["label"] = f"Receiver {row['row']}"
        reading.note_rows("assumed", "Has no address or name, so it was named by its row.", [row["row"]])
    if row["floors"] == 0:
        row["floors"] = None


READER = Reader(
    "Receivers",
    COLUMNS,
    Place("point", unless="distance_m", holds="receivers"),
    finish_row=_finish_row,
    heights=_HEIGHTS,
    placed_row=_without_building_height,
    doubts=[
        Doubt(
            r"\b(addr\w*(?! (city|suburb|hamlet|postcode|country))|name|who|where)\b",
            "Is this the address or name? Say what it is.",
            ("label", "street"),
            NOT_AN_ADDRESS,
        )
    ],
)
