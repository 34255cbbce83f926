"""Squares of the national grid, and the map sheets that LINZ files its elevation under."""

import numpy as np
import shapely
from numpy.typing import NDArray

_SHEET_WEST, _SHEET_NORTH, _SHEET_WIDTH_M, _SHEET_HEIGHT_M = 988_000, 6_234_000, 24_000, 36_000
_SHEET_ROWS = [
    first + second
    for first, seconds in (("A", "STUVWXYZ"), ("B", "ABCDEFGHJKLMNPQRSTUVWXYZ"), ("C", "ABCDEFGHJK"))
    for second in seconds
]


def squares_over(area: shapely.Geometry, side_m: float) -> NDArray[np.object_]:
    """Those that `area` reaches into.

    >>> len(squares_over(shapely.box(50, 50, 150, 100), 100))
    2
    """
    west, south, east, north = np.array(area.bounds) // side_m
    x, y = (each.ravel() * side_m for each in np.meshgrid(np.arange(west, east + 1), np.arange(south, north + 1)))
    squares = shapely.box(x, y, x + side_m, y + side_m)
    return squares[shapely.intersects(area, squares) & ~shapely.touches(area, squares)]


def sheets_over(area: shapely.Geometry) -> dict[str, shapely.Polygon]:
    """The Topo50 sheets that `area` touches, by name.

    >>> list(sheets_over(shapely.Point(1_566_000, 5_181_000)))  # Ilam, in Christchurch
    ['BX24']
    """
    west, south, east, north = area.bounds
    columns = range(int(west - _SHEET_WEST) // _SHEET_WIDTH_M, int(east - _SHEET_WEST) // _SHEET_WIDTH_M + 1)
    rows = range(int(_SHEET_NORTH - north) // _SHEET_HEIGHT_M, int(_SHEET_NORTH - south) // _SHEET_HEIGHT_M + 1)
    sheets = {}
    for row in (row for row in rows if 0 <= row < len(_SHEET_ROWS)):
        for column in columns:
            left, top = _SHEET_WEST + column * _SHEET_WIDTH_M, _SHEET_NORTH - row * _SHEET_HEIGHT_M
            sheets[f"{_SHEET_ROWS[row]}{column:02d}"] = shapely.box(
                left, top - _SHEET_HEIGHT_M, left + _SHEET_WIDTH_M, top
            )
    return {name: sheet for name, sheet in sheets.items() if sheet.intersects(area)}
