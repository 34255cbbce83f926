"""RAMM surface exports and forward works programmes, placed by route position."""

import contextlib
import re
from collections.abc import Callable
from dataclasses import replace
from functools import lru_cache

from assessments.errors import InputError
from assessments.methods.route_position import RoutePosition, parse_road_section, parse_route_position
from assessments.reading.cells import Cell, text_of
from assessments.reading.headings import is_wordy
from assessments.reading.parsers import Date, Number, Text
from assessments.reading.parsers.base import Context, Parser
from assessments.reading.result import Option, Reading, Row
from assessments.reading.spec import CellError, Column, Reader, listed
from surfaces.methods.names import from_ramm
from surfaces.readers.roads import AADT, HEAVY, SPEED

_NOT_A_DISTANCE = r"\b(date|time|name|year|life|easting|northing|lat\w*|lon\w*|x|y|width|desc\w*)\b"
_PROPOSED = r"\b(proposed|new|planned|future|next|programmed)\b"
_LONGEST_SECTION_KM = 100

DISTANCE_UNIT = Option("distance_unit", "What are the distances in?", {"m": "Metres", "km": "Kilometres"})


class _Along(Parser):
    """Metres along a road, a chainage such as 1+250, or a whole route position."""

    def for_column(self, context: Context) -> Callable[[Cell], float | RoutePosition]:
        metres = Number("m", 0, 2_500_000).for_column(context)

        def parse(cell: Cell) -> float | RoutePosition:
            text = text_of(cell)
            if chainage := re.fullmatch(r"(?i)(?:ch ?)?([0-9]{1,4})\+([0-9]{3}(?:\.[0-9]+)?)", text):
                return int(chainage[1]) * 1000 + float(chainage[2])
            return parse_route_position(text) if re.search(r"(?i)\d[a-z]?[-/ ]\d+/|\b(sh|rs)", text) else metres(cell)

        return parse


class _DateOrSeason(Parser):
    """A date, or the text of a programme year such as 2027/28."""

    def for_column(self, context: Context) -> Callable[[Cell], object]:
        date = Date().for_column(context)
        season = re.compile(r"(?i)(fy ?)?((19|20)\d\d|\d\d(?=[-/]))([-/](20)?\d\d)?|[a-z]{3,9}[- ]\d{2,4}|\d\d?/\d{4}")
        return lambda cell: text_of(cell) if season.fullmatch(text_of(cell)) else date(cell)


def _end(key: str, title: str, words: tuple[str, ...], example: int) -> Column:
    names = [
        name for word in words for name in (f"{word} m", word, f"{word} rp", f"{word} chainage", f"{word} displacement")
    ]
    either = "|".join(words)
    measure = "rp|ch|chainage|disp\\w*|dist\\w*|pos\\w*|route pos\\w*|loc\\w*|offset|measure|km"
    pattern = rf"\b({either}) ({measure})\b|\b({measure}) ({either})\b"
    return Column(
        key,
        title,
        _Along(),
        names,
        pattern=pattern,
        last_resort=(f"carrway {words[0]} m",),
        unless=_NOT_A_DISTANCE,
        required=True,
        example=example,
        help="Metres along the road, or a route position such as 01N-0262/11.50.",
    )


LOCATION_COLUMNS = (
    Column(
        "road",
        "Road",
        Text(),
        listed("road name, road section, sh rs, route, section"),
        suits=is_wordy,
        example="01N-0262",
    ),
    Column("road_id", "Road ID", Text(), listed("road no, road number, ramm id, ramm road id"), in_template=False),
    Column("highway", "State highway", Text(), ("sh", "highway"), in_template=False),
    Column("station", "Reference station", Text(), ("rs", "ref station"), in_template=False),
    _end("start_m", "Start (m)", ("start", "from", "begin"), 0),
    _end("end_m", "End (m)", ("end", "to", "finish"), 840),
    Column("lane", "Lane", Text(), ("lanes", "side", "direction"), in_template=False),
)

COLUMNS = (
    *LOCATION_COLUMNS,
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
        Text(),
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
        Text(),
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
            "surfacing date, surf date, date surfaced, date laid, seal date, layer date, construction date, date, "
            "programme year, treatment year, financial year, year, season"
        ),
        example="14/02/2019",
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
    *(replace(column, required=False, last_resort=(), example="") for column in (AADT, HEAVY, SPEED)),
)


@lru_cache(maxsize=4096)
def _section_of(road: str) -> str:
    with contextlib.suppress(InputError):
        return parse_road_section(road)
    return ""


def locate(row: Row, reading: Reading) -> None:
    """Turn the location columns into `section`, `start_m` and `end_m`."""
    highway, station = row.pop("highway"), row.pop("station")
    row["road"] = row["road"] or (f"{highway}-{station}" if highway and station else row["road_id"])
    sections = {row[key].section for key in ("start_m", "end_m") if isinstance(row[key], RoutePosition)}
    if len(sections) > 1:
        raise CellError("end_m", "This is past another reference station. Split the row at the station.")
    row["section"] = sections.pop() if sections else _section_of(row["road"])
    row["road"] = row["road"] or row["section"]
    for key in ("start_m", "end_m"):
        row[key] = getattr(row[key], "offset_m", row[key])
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
    locate(row, reading)
    if "material" not in reading.positions:
        row["material"] = row["proposed_surface"]
    row["surface"], known = _surface(row["material"], row["chip_size"], row["second_chip_size"], row["depth_mm"])
    if not known:
        what = f"“{row['surface']}” is not a known surface" if row["surface"] else "No surface is given"
        reading.note_rows("warning", f"{what}, so it will get no noise correction.", [row["row"]])
    date = row["date"]
    row["surfaced_on"], row["date"] = (None, date or "") if isinstance(date, str | None) else (date, date.isoformat())


def settle_distances(reading: Reading) -> None:
    """Small distances with decimals, such as 0.84 to 1.5, may be kilometres, as a route position's are."""
    headings = f"{reading.heading('start_m')} {reading.heading('end_m')}".lower()
    ends = [row[key] for row in reading.rows for key in ("start_m", "end_m")]
    if max(ends) >= _LONGEST_SECTION_KM or "km" in headings or all(end == round(end) for end in ends):
        return
    answer = reading.option(DISTANCE_UNIT) or ("km" if re.search(r"(?<![a-z])rp(?![a-z])|route.pos", headings) else "")
    if not answer:
        reading.note("question", "These distances are so small that they may be kilometres. Say which.", key="end_m")
    elif answer == "km":
        reading.note("converted", "Distances were converted from kilometres to metres.")
        for row in reading.rows:
            row["start_m"], row["end_m"] = round(row["start_m"] * 1000, 3), round(row["end_m"] * 1000, 3)


READER = Reader(
    "Road surfaces",
    COLUMNS,
    titles={"material": "Material", "surface": "Read as", "surfaced_on": "", "road_id": "", "section": ""},
    finish_row=_finish_row,
    finish=settle_distances,
    needs_one_of=[("material", "proposed_surface")],
)
