"""A barrier that runs along the traffic lanes is misplaced, and may screen the wrong side of the road."""

import shapely

from surfaces.methods.snapshot import Snapshot

_KERB_TOLERANCE_M = 0.1


def along_lanes_m(barrier: shapely.Geometry, centre_line: shapely.Geometry, width_m: float) -> float:
    """Its length in a single carriageway, or 0 if it only crosses."""
    lanes = shapely.buffer(centre_line, width_m / 2 - _KERB_TOLERANCE_M, cap_style="flat")
    inside_m: float = shapely.intersection(lanes, barrier).length
    return inside_m if inside_m > 2 * width_m else 0.0


def barriers_in_lanes(snapshot: Snapshot) -> list[str]:
    """By name. A dual carriageway may have one in its median."""
    roads = [road for road in snapshot["roads"] if road["carriageways"] == 1]
    if not (roads and snapshot["barriers"]):
        return []
    centres = [shapely.LineString(road["line"]) for road in roads]
    walls = [shapely.LineString(barrier["line"]) for barrier in snapshot["barriers"]]
    near = shapely.STRtree(walls).query(centres, "dwithin", [road["width_m"] / 2 for road in roads])
    inside = {wall for road, wall in near.T if along_lanes_m(walls[wall], centres[road], roads[road]["width_m"])}
    return [snapshot["barriers"][wall]["name"] for wall in sorted(inside)]
