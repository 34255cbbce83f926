"""Places on a state highway, written as highway, reference station and kilometres past it: 01N-0262/11.50."""

import re
import unicodedata
from dataclasses import dataclass

from assessments.errors import InputError

# Reference stations are tens of kilometres apart at most, so a larger offset is metres written without their unit.
_LONGEST_OFFSET_KM = 100
_LONGEST_TEXT = 80

_SECTION = (
    r"(?:RP:? ?)?(?:SH|STATE HIGHWAY)?[ -]?(?P<number>\d{1,3})(?: ?(?P<letter>[A-Z]))?"
    r"(?:[ ,]*R[SP](?:/RP)?[ :]*| ?[-/_] ?|,? )(?P<station>\d{1,4})"
    r"(?:-(?P<early>[A-Z][A-Z0-9]?))?"
)
_POSITION = re.compile(
    _SECTION + r"(?: ?[-/+] ?|[ ,/]*RP[ :]*| )(?P<offset>\d{1,6}(?:[.,]\d{1,4})?) ?(?P<unit>KM|M)?"
    r"(?:[ -]*\(?(?P<suffix>[BDIW]|[RX]\d{1,2}|INCREASING|DECREASING|BOTH)\)?)?",
    re.ASCII,
)
_ROAD_NAME = re.compile(_SECTION + r"(?:/\d{1,2}\.\d{1,3})?(?:-[A-Z][A-Z0-9]{0,2})*", re.ASCII)


@dataclass(frozen=True, order=True)
class RoutePosition:
    highway: str
    station: int
    offset_m: float
    suffix: str = ""
    """The carriageway or ramp, such as I (increasing), D (decreasing) or R1."""

    @property
    def section(self) -> str:
        return f"{self.highway}-{self.station:04d}"

    def __str__(self) -> str:
        kilometres = f"{self.offset_m / 1000:06.3f}".removesuffix("0")
        return f"{self.section}/{kilometres}" + (f"-{self.suffix}" if self.suffix else "")


def parse_route_position(text: str, field: str = "route_position") -> RoutePosition:
    """Read a route position in any of its usual spellings.

    >>> str(parse_route_position("SH1N RS 262 RP 11.5")), str(parse_route_position("2/946/350 m"))
    ('01N-0262/11.50', '002-0946/00.35')
    """
    match = _POSITION.fullmatch(_tidy(text))
    if not match:
        raise InputError({field: "Write the highway, reference station and kilometres, such as 01N-0262/11.50."})
    offset = float(match["offset"].replace(",", "."))
    if match["unit"] == "M" and re.fullmatch(r"\d+,\d{3}", match["offset"]):
        offset *= 1000
    offset_m = offset if match["unit"] == "M" else offset * 1000
    if round(offset_m) >= _LONGEST_OFFSET_KM * 1000:
        raise InputError({field: "The distance past the station is in kilometres. For metres, add m: 01N-0262/350 m."})
    suffix = match["suffix"] or match["early"] or ""
    return RoutePosition(
        _highway(match, field), int(match["station"]), float(round(offset_m)), suffix[0] if len(suffix) > 3 else suffix
    )


def parse_road_section(text: str, field: str = "road") -> str:
    """The highway and reference station in a RAMM road name.

    >>> parse_road_section("SH1N RS 262"), parse_road_section("002-0946/05.20-I")
    ('01N-0262', '002-0946')
    """
    match = _ROAD_NAME.fullmatch(_tidy(text))
    if not match:
        raise InputError({field: "Write the highway and reference station, such as 01N-0262."})
    return f"{_highway(match, field)}-{int(match['station']):04d}"


def _tidy(text: str) -> str:
    plain = re.sub("[‐-―−]", "-", unicodedata.normalize("NFKC", text))
    return " ".join(plain.upper().split())[:_LONGEST_TEXT]


def _highway(match: re.Match[str], field: str) -> str:
    number, letter = int(match["number"]), match["letter"] or ""
    if not 1 <= number <= 99:
        raise InputError({field: "State highways are numbered from 1 to 99."})
    if number == 1 and not letter:
        raise InputError({field: "Say which State Highway 1: 01N in the North Island or 01S in the South Island."})
    return f"{number}{letter}".zfill(3)
