"""RAMM surface exports and forward works programmes, placed by route position."""

import contextlib
import datetime as dt
import re
from collections.abc import Callable
from dataclasses import replace
from functools import lru_cache

from assessments.errors import InputError
from assessments.methods.route_position import parse_road_section
from assessments.parsing.cells import Cell, text_of
from assessments.parsing.contents import is_wordy
from assessments.parsing.parsers import Code, Date, Number, Text
from assessments.parsing.parsers.base import Context, Parser
from assessments.parsing.result import Reading, Row
from assessments.parsing.spec import CellError, Column, Reader, listed
from surfaces.methods.names import from_ramm
from surfaces.readers._along import END, START, settle_distances, take_section
from surfaces.readers._layers import LAYER_COLUMNS, skip_if_removed, skip_part_widths
from surfaces.readers.roads import AADT, HEAVY, SPEED

_MONTHS = {"feb": 2, "mar": 3, "apr": 4, "may": 5, "jun": 6}
_PROPOSED = r"\b(proposed|new|planned|future|next|programmed)\b"


class _ChipSize(Code):
    """Spreadsheets turn the grades 3/5 into 3 May or 5 March. The larger chip always has the lower number."""

    def parse(self, cell: Cell, context: Context) -> str:
        text = super().parse(cell, context)
        if isinstance(cell, dt.date):
            grades = sorted((cell.day, cell.month))
        elif (date := re.fullmatch(r"0?([2-6])-([a-z]{3})", text.lower())) and date[2] in _MONTHS:
            grades = sorted((int(date[1]), _MONTHS[date[2]]))
        else:
            return text
        if not 2 <= grades[0] < grades[1] <= 6:
            return text
        context.note("converted", f"The date “{text}” was read as the grades {grades[0]}/{grades[1]}.")
        return f"{grades[0]}/{grades[1]}"


class _DateOrSeason(Parser):
    """A date, or the text of a programme year such as 2027/28."""

    def for_column(self, context: Context) -> Callable[[Cell], object]:
        date = Date().for_column(context)
        season = re.compile(r"(?i)(fy ?)?((19|20)\d\d|\d\d(?=[-/]))([-/](20)?\d\d)?|[a-z]{3,9}[- ]\d{2,4}|\d\d?/\d{4}")
        return lambda cell: text_of(cell) if season.fullmatch(text_of(cell)) else date(cell)


COLUMNS = (
    Column(
        "road",
        "Road",
        Text(),
        listed("road name, road section, sh rs, route, section"),
        suits=is_wordy,
        example="01N-0262",
    ),
    Column("road_id", "Road ID", Code(), listed("road no, road number, ramm id, ramm road id"), in_template=False),
    Column("highway", "State highway", Code(), ("sh", "highway"), in_template=False),
    Column("station", "Reference station", Code(), ("rs", "ref station"), in_template=False),
    START,
    replace(END, required=False),
    Column("length_m", "Length (m)", Number("m", 0, 2_500_000), ("treatment length",), in_template=False),
    Column("lane", "Lane", Text(), ("lanes", "side", "direction"), in_template=False),
    Column(
        "material",
        "Surface",
        Text(),
        listed(
            "surf material, surface material, surfacing material, existing surface, current surface, surface type, "
            "surfacing type, material, material type, surfacing, seal type, top surface, road surface, surf mat"
        ),
        pattern=r"\bmaterial\b|\b(existing|current|old) (surf|seal)",
        unless=rf"{_PROPOSED}|\b(date|source|id|depth|age|width|life)\b",
        last_resort=listed("type, seal, description, surface description, mix"),
        example="2CHIP",
        help="A RAMM code with its chip sizes, or a whole name such as “two-coat grade 3/5”.",
    ),
    Column(
        "chip_size",
        "Chip size",
        _ChipSize(),
        listed(
            "1st chip size, first chip size, chip 1st size, chip size 1, chip 1, 1st chip, first chip, largest chip, "
            "chip grade, grade, chip, aggregate size, mix size, nominal size"
        ),
        pattern=r"\b(1st|first|large\w*|primary) (chip|grade)",
        example=3,
    ),
    Column(
        "second_chip_size",
        "Second chip size",
        Code(),
        listed("chip 2nd size, 2nd chip size, chip size 2, chip 2, 2nd chip, second chip, smallest chip, grade 2"),
        pattern=r"\b(2nd|second\w*|small\w*) (chip|grade)|\bchip\b.* (2nd|second)",
        example=5,
    ),
    Column(
        "depth_mm",
        "Depth (mm)",
        Number("mm", 0, 1000),
        listed("surf depth, surface depth, thickness, layer thickness, layer depth, surface thickness"),
    ),
    Column(
        "date",
        "Surface date",
        _DateOrSeason(),
        listed(
            "surfacing date, surf date, date surfaced, date laid, seal date, layer date, construction date, date, year"
        ),
        example="14/02/2019",
    ),
    Column(
        "planned_date",
        "Planned for",
        _DateOrSeason(),
        listed("programme year, treatment year, financial year, season, treatment date, reseal year, fwp year"),
        pattern=rf"{_PROPOSED}.* (date|year|season)\b",
        help="The date or programme year of a proposed surface.",
    ),
    Column(
        "proposed_surface",
        "Proposed surface",
        Text(),
        listed("new surface, proposed treatment, treatment, treatment type"),
        pattern=rf"{_PROPOSED} (surf|seal|treat|material)",
        unless=r"\b(date|year|length|cost)\b",
        help="For a forward works programme.",
    ),
    *LAYER_COLUMNS,
    *(replace(column, required=False, last_resort=(), example="") for column in (AADT, HEAVY, SPEED)),
)


@lru_cache(maxsize=4096)
def _section_of(road: str) -> str:
    with contextlib.suppress(InputError):
        return parse_road_section(road)
    return ""


def _locate(row: Row) -> None:
    """Turn the location columns into `section`, `start_m` and `end_m`."""
    highway, station, length_m = row.pop("highway"), row.pop("station"), row.pop("length_m")
    row["road"] = row["road"] or (f"{highway}-{station}" if highway and station else row["road_id"])
    row["section"] = take_section(row) or _section_of(row["road"])
    row["road"] = row["road"] or row["section"]
    if row["end_m"] is None:
        # A start such as 0.84 may be in kilometres, whatever the length is in.
        if length_m is None or any(value % 1 for value in (row["start_m"], length_m)):
            raise CellError("end_m", "“End (m)” is needed, or else a start and a length in whole metres.")
        row["end_m"] = row["start_m"] + length_m
    if row["end_m"] < row["start_m"]:
        raise CellError("end_m", f"The end ({row['end_m']:g} m) is before the start ({row['start_m']:g} m).")


@lru_cache(maxsize=4096)
def _surface(material: str, first: str, second: str, depth_mm: float | None) -> tuple[str, bool]:
    """The surface's name, and whether it is a known one."""
    try:
        return from_ramm(material, first, second, depth_mm).name, True
    except InputError:
        return f"{material} {'/'.join(size for size in (first, second) if size not in ('', '0'))}".strip(), False


def _finish_row(row: Row, reading: Reading) -> None:
    skip_if_removed(row)
    _locate(row)
    if "material" not in reading.positions:
        row["material"] = row["proposed_surface"]
    row["surface"], known = _surface(row["material"], row["chip_size"], row["second_chip_size"], row["depth_mm"])
    if not known:
        what = f"“{row['surface']}” is not a known surface" if row["surface"] else "No surface is given"
        reading.note_rows("warning", f"{what}, so it will get no noise correction.", [row["row"]])
    date, planned = row["date"] or row["planned_date"], row["planned_date"] or ""
    row["planned_date"] = planned if isinstance(planned, str) else planned.isoformat()
    row["surfaced_on"], row["date"] = (None, date or "") if isinstance(date, str | None) else (date, date.isoformat())


def _finish(reading: Reading) -> None:
    settle_distances(reading)
    skip_part_widths(reading)


READER = Reader(
    "Road surfaces",
    COLUMNS,
    titles={"material": "Material", "surface": "Read as", "surfaced_on": "", "road_id": "", "section": ""},
    finish_row=_finish_row,
    finish=_finish,
    needs_one_of=[("end_m", "length_m"), ("material", "proposed_surface")],
)
