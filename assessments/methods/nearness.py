"""Which of many shapes are near another. Measuring every one against a long road takes too long for a page."""

import math
from typing import Any

import numpy as np
import shapely
from numpy.typing import NDArray

# A buffer's edge strays by under 2% of its distance, so only shapes within this share of it need measuring.
_DOUBT = 0.05


class Nearby:
    """Answers are indexes into the shapes, any of which may be None.

    >>> homes = Nearby([shapely.Point(0, 30), None, shapely.box(50, -25, 60, -12), shapely.Point(0, 30.1)])
    >>> road = shapely.LineString([(0, 0), (100, 0)])
    >>> homes.within(road, 30).tolist(), homes.nearest(road)
    ([0, 2], (2, 12.0))
    """

    def __init__(self, shapes: Any) -> None:
        self._tree = shapely.STRtree(shapes)
        self._shapes = self._tree.geometries

    def within(self, shape: shapely.Geometry, distance_m: float) -> NDArray[np.intp]:
        surely, perhaps = (
            self._tree.query(shapely.buffer(shape, distance_m * share), predicate="intersects")
            for share in (1 - _DOUBT, 1 + _DOUBT)
        )
        doubtful = np.setdiff1d(perhaps, surely)
        shapely.prepare(shape)
        return np.union1d(surely, doubtful[shapely.dwithin(shape, self._shapes[doubtful], distance_m)])

    def nearest(self, shape: shapely.Geometry) -> tuple[int, float] | None:
        """With its distance. The first wins a tie, which is judged to the centimetre."""
        present = self._shapes[~shapely.is_missing(self._shapes)]
        if not len(present) or shape.is_empty:
            return None
        sample = present[:: math.isqrt(len(present))]
        rivals = self.within(shape, shapely.distance(shape, sample).min() + 0.01)
        distances = shapely.distance(shape, self._shapes[rivals])
        return int(rivals[distances.round(2).argmin()]), float(distances.min())
