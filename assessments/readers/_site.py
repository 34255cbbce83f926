"""Columns that several kinds of site data share."""

import math
from dataclasses import replace

from assessments.methods.premises import USES
from assessments.parsing.cells import Cell, text_of
from assessments.parsing.parsers import Choice, Code, Lenient, Quantity, Text
from assessments.parsing.result import Row
from assessments.parsing.spec import Column, listed

_ALSO_CALLED = {
    "dwelling": listed(
        "house, home, residential, residence, res, flat, apartment, unit, townhouse, whare, papakāinga, bach, housing, "
        "detached, semidetached house, terrace, bungalow"
    ),
    "school": listed("college, kura, education, educational, university, classroom"),
    "early-childhood": listed(
        "childcare, child care, daycare, day care, kindergarten, kindy, preschool, ece, kōhanga reo, playcentre, creche"
    ),
    "marae": ("wharenui",),
    "hospital": ("hospice",),
    "rest-home": listed("aged care, retirement village, retirement home, nursing home, care home"),
    "accommodation": listed("motel, hotel, hostel, boarding house, backpackers, holiday park, hut"),
    "commercial": listed("shop, office, retail, business, cafe, restaurant, supermarket, store"),
    "industrial": listed("industry, factory, warehouse, workshop"),
    "clinic": listed("medical, medical centre, surgery, dentist, health centre"),
    "community": listed("hall, church, library, worship, place of worship, mosque, temple, community centre"),
    "historic": ("heritage",),
}


class _Use(Lenient):
    def is_blank(self, cell: Cell) -> bool:
        """OpenStreetMap's building=yes says only that it is one."""
        return super().is_blank(cell) or text_of(cell).lower() == "yes"


class _Floors(Quantity):
    def checked(self, value: float, cell: Cell) -> float:
        """A storey and a half has windows on two floors."""
        return math.ceil(super().checked(value, cell))


_USES = _Use(Choice({use: (USES[use].label, *_ALSO_CALLED.get(use, ())) for use in USES}))

USE = Column(
    "use",
    "Use",
    _USES,
    listed("building use, land use, receiver type, building type, property type, usage, occupancy type"),
    last_resort=listed("building, amenity, type, category, class, occupancy"),
    suits=lambda cells: sum(_USES(cell) is not None for cell in cells) > 0,
    example="Dwelling",
    help=f"One of: {', '.join(use.label.lower() for use in USES.values())}.",
)
FLOORS = Column(
    "floors",
    "Floors",
    _Floors("floors", 0, 100, whole=False),
    listed(
        "storeys, stories, no floors, number floors, no storeys, number storeys, num floors, levels, building levels, "
        "storey"
    ),
    example=1,
)
NAME = Column(
    "name",
    "Name",
    Text(),
    ("label", "title"),
    pattern=r"\bname$",
    unless=r"\b(file|layer|source|style)",
    last_resort=("description", "text", "id"),
)
NOTES = Column("notes", "Notes", Text(2000, multiline=True), listed("note, comments, comment, remarks"))

# LINZ's address export, with its names whole or cut to ten characters, then ordinary headings.
ADDRESS_NAMES = (
    "full_address",
    "full_add_1",
    "address",
    "street address",
    "property address",
    "site address",
    "physical address",
    "addr",
    "addr full",
)
NOT_AN_ADDRESS = r"\b(id|ascii|e ?mail|postal|ip|type|class|lifecycle|number|no)\b"
STREET_COLUMNS = (
    Column("unit", "Flat or unit", Text(), listed("addr unit, flat number, unit number"), in_template=False),
    Column(
        "street_number",
        "Street number",
        Code(),
        listed("full address number, house number, house no, street no, address number, addr housenumber"),
        last_resort=("number", "no"),
        in_template=False,
    ),
    Column(
        "street",
        "Street",
        Text(),
        listed("full road name, street name, road name, road, addr street, addr place"),
        in_template=False,
    ),
)


def take_street_address(row: Row) -> str:
    """Remove the parts of an address from a row, and give them as one."""
    unit, number, street = row.pop("unit") or "", row.pop("street_number") or "", row.pop("street") or ""
    return f"{unit}/{number} {street}" if unit and number and street else street and f"{number} {street}".strip()


def named(example: str, *names: str) -> Column:
    return replace(NAME, names=(*names, *NAME.names), example=example)
