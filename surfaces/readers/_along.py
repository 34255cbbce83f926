"""Where a row is along a road: in metres, as a chainage or by route position."""

import re
from collections.abc import Callable

from assessments.methods.route_position import RoutePosition, parse_route_position
from assessments.parsing.cells import Cell, text_of
from assessments.parsing.parsers import Number
from assessments.parsing.parsers.base import Context, Parser
from assessments.parsing.parsers.units import unit_in_heading
from assessments.parsing.result import Option, Reading, Row
from assessments.parsing.spec import CellError, Column

_NOT_A_DISTANCE = r"\b(date|time|name|year|life|easting|northing|lat\w*|lon\w*|x|y|width|desc\w*)\b"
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


START = _end("start_m", "Start (m)", ("start", "from", "begin"), 0)
END = _end("end_m", "End (m)", ("end", "to", "finish"), 840)
_ENDS = (START.key, END.key)


def take_section(row: Row) -> str:
    """Turn a row's route positions into metres, and give the section that they name, if any."""
    sections = {row[key].section for key in _ENDS if isinstance(row[key], RoutePosition)}
    if len(sections) > 1:
        raise CellError("end_m", "This is past another reference station. Split the row at the station.")
    for key in _ENDS:
        row[key] = getattr(row[key], "offset_m", row[key])
    return sections.pop() if sections else ""


def settle_distances(reading: Reading) -> None:
    """Small distances, such as 0.84 to 1.5, may be kilometres, as a route position's are."""
    headings = [reading.heading(key).lower() for key in _ENDS if key in reading.positions]
    ends = [row[key] for row in reading.rows for key in _ENDS if row[key] is not None]
    if max(ends) >= _LONGEST_SECTION_KM or any(unit_in_heading(heading, "km")[1] != 1 for heading in headings):
        return
    whole, said = all(end == round(end) for end in ends), " ".join(headings)
    by_position = re.search(r"(?<![a-z])rp(?![a-z])|route.pos", said)
    if "km" in said or (whole and not by_position):
        return
    answer = reading.option(DISTANCE_UNIT) or ("km" if by_position and not whole else "")
    if not answer:
        reading.note("question", "These distances are so small that they may be kilometres. Say which.", key="start_m")
    elif answer == "km":
        reading.note("converted", "Distances were converted from kilometres to metres.")
        for row in reading.rows:
            row |= {key: round(row[key] * 1000, 3) for key in _ENDS if row[key] is not None}
