"""What the vertical plane through a path cuts, for drawing. Distances are in plan, from the source."""

from dataclasses import dataclass

import numpy as np
import shapely

from construction.methods.iso9613.engine import PreparedScene
from construction.methods.iso9613.shapes import ground_under
from construction.methods.prediction.paths import Array

_GROUND_SAMPLES = 120


@dataclass(frozen=True)
class Cut:
    """A building, or a barrier if it starts where it ends."""

    start_m: float
    end_m: float
    top_m: float


@dataclass(frozen=True)
class Section:
    """Heights are elevations."""

    ground: list[tuple[float, float]]
    cuts: list[Cut]
    source_m: float
    receiver_m: float


def section_through(scene: PreparedScene, source: Array, receiver: Array, beyond_m: float = 8.0) -> Section:
    """It runs on past the receiver, to show the wall behind it."""
    plan_m = max(float(np.hypot(*(receiver - source)[:2])), 1e-6)
    onward, along_m = (receiver - source)[:2] / plan_m, np.linspace(0, plan_m + beyond_m, _GROUND_SAMPLES)
    line = shapely.linestrings([source[:2], source[:2] + onward * along_m[-1]])
    cuts = []
    for outline in scene.outlines:
        shape = (shapely.polygons if outline.is_building else shapely.linestrings)(outline.corners[:, :2])
        for part in shapely.get_parts(shape.intersection(line)) if shape.intersects(line) else ():
            at_m = (shapely.get_coordinates(part) - source[:2]) @ onward
            top_m = outline.corners[0, 2]
            if not outline.is_building:
                top_m = shapely.linestrings(outline.corners).interpolate(shape.project(part.centroid)).z
            cuts.append(Cut(float(at_m.min()), float(at_m.max()), float(top_m)))
    ground_m = ground_under(scene.scene.terrain, source[:2] + np.outer(along_m, onward))
    source_m, receiver_m = scene.place([source, receiver], check=False).at["z"].tolist()
    return Section(list(zip(along_m.tolist(), ground_m.tolist(), strict=True)), cuts, source_m, receiver_m)
