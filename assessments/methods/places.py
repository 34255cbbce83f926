"""Conversion between NZTM2000, in which everything is stored and calculated, and longitude and latitude."""

from functools import cache

import numpy as np
from numpy.typing import ArrayLike, NDArray
from pyproj import Transformer

NZTM = "EPSG:2193"
WGS84 = "EPSG:4326"

# West, south, east, north: the main islands and their near neighbours, with room to spare.
NZTM_BOUNDS = (1_000_000.0, 4_700_000.0, 2_150_000.0, 6_250_000.0)


@cache
def _transformer(source: str, target: str) -> Transformer:
    return Transformer.from_crs(source, target, always_xy=True)


def transform(points: ArrayLike, source: str, target: str) -> NDArray[np.float64]:
    """Rows of (x, y), or of (longitude, latitude), from one coordinate system to another."""
    xy = np.asarray(points, dtype=float).reshape(-1, 2)
    return np.column_stack(_transformer(source, target).transform(xy[:, 0].tolist(), xy[:, 1].tolist()))


def to_nztm(longitude_latitude: ArrayLike) -> NDArray[np.float64]:
    """Rows of (longitude, latitude) as rows of (easting, northing).

    >>> to_nztm([[173, 0]]).round().tolist()  # The projection's origin
    [[1600000.0, 10000000.0]]
    """
    return transform(longitude_latitude, WGS84, NZTM)


def to_longitude_latitude(easting_northing: ArrayLike) -> NDArray[np.float64]:
    """Rows of (easting, northing) as rows of (longitude, latitude)."""
    return transform(easting_northing, NZTM, WGS84)


def in_new_zealand(easting_northing: ArrayLike) -> NDArray[np.bool_]:
    """Whether each NZTM point is in or near New Zealand.

    >>> in_new_zealand([[1781500, 5485849], [5485849, 1781500]]).tolist()
    [True, False]
    """
    x, y = np.asarray(easting_northing, dtype=float).reshape(-1, 2).T
    west, south, east, north = NZTM_BOUNDS
    return (x >= west) & (x <= east) & (y >= south) & (y <= north)
