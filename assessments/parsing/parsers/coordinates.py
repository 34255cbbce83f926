"""Coordinates in metres or degrees, and shapes as well-known text."""

import re
from collections.abc import Callable
from typing import TYPE_CHECKING

from assessments.parsing import limits
from assessments.parsing.cells import Cell, quoted, text_of
from assessments.parsing.parsers.base import Context, Parser
from assessments.parsing.parsers.numbers import Number

if TYPE_CHECKING:
    from shapely import Geometry

_ANGLE = re.compile(
    r"(?P<before>[NSEW])? ?(?P<minus>[-−–])?(?P<degrees>\d{1,3}(?:[.,]\d+)?) ?[°º˚D:]?"
    r"(?:(?<=[ °º˚D:]) ?(?P<minutes>\d{1,2}(?:[.,]\d+)?) ?['′’:]?"
    r"(?:(?<=[ '′’:]) ?(?P<seconds>\d{1,2}(?:[.,]\d+)?) ?(?:[\"″”]|'')?)?)? ?(?P<after>[NSEW])?",
    re.ASCII,
)
_SPREADSHEET_CELL = 32_767
_THIRD_NUMBER = re.compile(
    r"([(,] ?[-+.\de]+ [-+.\de]+)(?: [-+.\de]+| nan){1,2}|(?<![a-z])(?:zm?|m) ?(?=\()", re.IGNORECASE
)
_PLAIN = re.compile(r"-?[0-9]{1,8}(\.[0-9]+)?")


class Coordinate(Parser[float]):
    """Metres, decimal degrees, or degrees, minutes and seconds."""

    def for_column(self, context: Context) -> Callable[[Cell], float]:
        number = Number("m", -1e8, 1e8).for_column(context)

        is_south = re.search(r"(°|deg\w* ?|[(\[]) ?s(outh)?\b", context.heading.lower())

        def parse(cell: Cell) -> float:
            return -abs(as_written(cell)) if is_south else as_written(cell)

        def as_written(cell: Cell) -> float:
            if _PLAIN.fullmatch(text := text_of(cell)):
                return float(text)
            text = text.upper()
            if angle := _ANGLE.fullmatch(text):
                return _degrees(angle, cell)
            return number(re.sub(r"^[EN] ?| ?M? ?[EN]$", "", text))

        return parse


def _degrees(angle: re.Match[str], cell: Cell) -> float:
    degrees, minutes, seconds = (
        float((angle[part] or "0").replace(",", ".")) for part in ("degrees", "minutes", "seconds")
    )
    if minutes >= 60 or seconds >= 60:
        raise ValueError(f"{quoted(cell)} has 60 or more minutes or seconds.")
    negative = angle["minus"] or (angle["before"] or angle["after"]) in ("S", "W")
    return (degrees + minutes / 60 + seconds / 3600) * (-1 if negative else 1)


class CoordinatePair(Parser[tuple[float, float]]):
    """Both coordinates in one cell, as a web map copies them."""

    def parse(self, cell: Cell, context: Context) -> tuple[float, float]:
        text = text_of(cell).strip("()[]")
        for separator in (r" ?[;/] ?", r", ", r",", r"(?<=[NSEW]) ", r" "):
            if len(parts := re.split(separator, text)) == 2:
                first, second = map(Coordinate(), parts)
                if first is not None and second is not None:
                    return first, second
        raise ValueError(f"{quoted(cell)} is not a pair of coordinates, such as -40.7583, 175.1502.")


class Wkt(Parser):
    """A Shapely geometry, and the coordinate system if the text names one."""

    def for_column(self, context: Context) -> Callable[[Cell], tuple["Geometry", str]]:
        if sum(cell.count(",") for cell in context.cells if isinstance(cell, str)) > limits.VERTICES:
            raise limits.too_many_vertices()
        return super().for_column(context)

    def parse(self, cell: Cell, context: Context) -> tuple["Geometry", str]:
        text = text_of(cell)
        srid = re.match(r"SRID=(\d+) ?;", text, re.IGNORECASE)
        text = text[srid.end() :] if srid else text
        geometry = self._shape(text)
        if geometry is None:  # Heights on only some of the vertices.
            geometry = self._shape(_THIRD_NUMBER.sub(r"\1", text))
        if geometry is None and len(str(cell)) == _SPREADSHEET_CELL:
            raise ValueError("A spreadsheet cut this shape at 32,767 characters. Upload it as GeoJSON or CSV.")
        if geometry is None or re.search("CURVE|CIRCULAR|SURFACE", text, re.IGNORECASE):
            raise ValueError(f"{quoted(cell)} is not a complete point, line or polygon in well-known text (WKT).")
        return geometry, f"EPSG:{srid[1]}" if srid else ""

    @staticmethod
    def _shape(text: str) -> "Geometry | None":
        import numpy as np
        import shapely

        if text.upper().count("COLLECTION") > 20:  # Deeply nested collections overflow the native parser's stack.
            return None
        try:
            with np.errstate(all="ignore"):
                return shapely.from_wkt(text, on_invalid="fix")
        except (shapely.errors.ShapelyError, NotImplementedError):
            return None
