"""A table of cells, whatever kind of file it came from."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from assessments.parsing.cells import Cell, text_of
from assessments.parsing.result import Severity

if TYPE_CHECKING:
    from shapely import Geometry

_PACKED_TAG = re.compile(
    r'"(addr:(?:unit|housenumber|street)|building:(?:levels|part)|height|historic|heritage|maxspeed)"=>"([^"]*)"'
)


@dataclass
class Sheet:
    name: str
    rows: Callable[[], Iterator[Sequence[Cell]]]
    """Starts again from the first row on each call, so that a long log need not be held as cells."""
    separator: str = ""
    hidden: bool = False
    hidden_rows: Sequence[int] = ()
    geometries: Sequence["Geometry | None"] | None = None
    """For geodata: the shape of each feature in the file."""
    numbers: Sequence[int] | None = None
    """For geodata that has had features left out: the number of each row's feature, from 1."""
    crs: str = ""
    notes: Sequence[tuple[Severity, str, Sequence[int]]] = ()
    """What to say if this sheet is the one read, and of which rows."""


def feature_sheet(
    name: str, properties: Sequence[Mapping[str, object]], geometries: Sequence["Geometry | None"], crs: str
) -> Sheet:
    """A layer of geodata as a sheet, with the field names in its first row."""
    properties = [_tags_in(each["other_tags"]) | dict(each) if "other_tags" in each else each for each in properties]
    names = list(dict.fromkeys(key for feature in properties for key in feature))
    rows: list[Sequence[Cell]] = [names, *([_cell(feature.get(key)) for key in names] for feature in properties)]
    return Sheet(text_of(name), lambda: iter(rows), geometries=geometries, crs=crs)


def _tags_in(packed: object) -> dict[str, object]:
    """QGIS and GDAL pack most of OpenStreetMap's tags into one field. Only those that a reader uses are taken out."""
    return dict(_PACKED_TAG.findall(packed)) if isinstance(packed, str) else {}


def _cell(value: object) -> Cell:
    if value is None or value != value:  # NaN is how GDAL gives a missing number.
        return ""
    return value if isinstance(value, str | float | bool) else str(value)
