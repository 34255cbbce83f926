"""Where modelled roads stop. A real road carries on, and homes near the end hear the part that was left out."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import shapely

JOINED_M = 2.0
_HEADING_OVER_M = 30.0


class End(NamedTuple):
    road: int
    x: float
    y: float
    east: float
    north: float
    """With `east`, the unit vector that points away from the road."""

    def onward(self, length_m: float) -> shapely.LineString:
        return shapely.LineString([(self.x, self.y), (self.x + self.east * length_m, self.y + self.north * length_m)])


def free_ends(lines: Sequence[shapely.LineString], joined_m: Sequence[float] | None = None) -> list[End]:
    """The ends that meet no other road. `joined_m` is how near to each road's centre line counts as meeting it.

    >>> free_ends([shapely.LineString([(0, 0), (50, 0)]), shapely.LineString([(50, 0), (50, 80)])])
    [End(road=0, x=0.0, y=0.0, east=-1.0, north=0.0), End(road=1, x=50.0, y=80.0, east=0.0, north=1.0)]
    """
    reaches = np.full(len(lines), JOINED_M) if joined_m is None else np.asarray(joined_m)
    tree, found = shapely.STRtree(lines), []
    for index, line in enumerate(lines):
        for towards in () if line.is_closed else (line, line.reverse()):
            tip, behind = shapely.Point(towards.coords[0]), towards.interpolate(_HEADING_OVER_M)
            near = tree.query(tip, "dwithin", distance=reaches.max())
            if any(other != index and lines[other].distance(tip) <= reaches[other] for other in near):
                continue
            if span := tip.distance(behind):
                found.append(End(index, tip.x, tip.y, (tip.x - behind.x) / span, (tip.y - behind.y) / span))
    return found
