"""How much a PPF is under-predicted because a modelled road stops near it."""

from collections.abc import Sequence

import numpy as np
import shapely

from surfaces.methods import road_ends
from surfaces.methods.assessment import prepared_scene
from surfaces.methods.snapshot import Floats, RoadRow, Snapshot, line_of

MATTERS_DB = 0.5
REACHES_ONWARD = 5
"""An extension is this many assessment distances long. Beyond it, the furthest PPF misses under 0.3 dB."""


def open_ends(roads: Sequence[RoadRow]) -> list[road_ends.End]:
    lines = [shapely.LineString(road["line"]) for road in roads]
    return road_ends.free_ends(lines, [road["width_m"] / 2 + road_ends.JOINED_M for road in roads])


def missing_shares(snapshot: Snapshot, points: Floats, levels_db: Floats) -> Floats:
    """[point, open end]: the energy that the road would add if it ran straight on, as a share of what is predicted."""
    roads, ends = snapshot["roads"], open_ends(snapshot["roads"])
    shares, length_m = np.zeros((len(points), len(ends))), REACHES_ONWARD * snapshot["reach_m"]
    if not shares.size:
        return shares
    tips = shapely.multipoints([(end.x, end.y) for end in ends])
    near = shapely.dwithin(tips, shapely.points(points[:, :2]), length_m) & np.isfinite(levels_db)
    if near.any():
        onward = [roads[end.road] | {"line": line_of(end.onward(length_m))} for end in ends]
        energy = prepared_scene(snapshot | {"roads": onward}).energy_by_section(points[near])
        shares[near] = energy / 10 ** (levels_db[near, None] / 10)
    return shares


def shortfall_db(shares: Floats) -> Floats:
    """
    >>> shortfall_db(np.array([[1.0, 0.0]])).round(1).tolist()
    [3.0]
    """
    return 10 * np.log10(1 + shares.sum(axis=1))


def ends_to_extend(roads: Sequence[RoadRow], shares: Floats) -> list[road_ends.End]:
    """Those that give at least a fifth of what some under-predicted PPF is missing."""
    short = shares[shortfall_db(shares) >= MATTERS_DB]
    blamed = (short >= short.sum(axis=1, keepdims=True) / 5).any(axis=0)
    return [end for end, is_blamed in zip(open_ends(roads), blamed, strict=True) if is_blamed]
