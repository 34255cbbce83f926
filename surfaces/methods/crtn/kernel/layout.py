"""The arrays that pass between Python and the compiled code."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

Table = NDArray[Any]
Row = Any

# A receiver's whole view of the roads is shared among about this many cells: under 0.1° each for one straight road.
VIEW_CELLS = 2048


def _columns(floats: str, integers: str = "") -> np.dtype[np.void]:
    return np.dtype([(name, "f8") for name in floats.split()] + [(name, "i8") for name in integers.split()])


NODE = _columns("x y radius", "member")
"""A bounding circle. `member` is the line or shape at a leaf, and −1 elsewhere."""
CORNER = _columns("x y z")
SHAPE = _columns("x y radius soft_pct", "first last is_building reflects")
"""Corners `first` to `last` of a wall, a building (whose ring is closed) or a patch of ground."""
LINE = _columns("energy flow_ratio centre_m inset_m half_width_m rise_m", "road first_chord end_chord")
"""A source line. Its carriageway's centre is `centre_m` left of the road's, and it is `inset_m` nearer than that."""
CHORD = _columns("x y radius sag_m ux uy length_m z slope mitre0 mitre1", "skip")
"""A straight stand-in for part of a line, centred on (x, y). Its two halves follow it, up to `skip`."""
PIECE = _columns("ux uy nx ny start end offset distance source_z slope height v0 v1 weight", "line")
"""A chord in one receiver's frame: `a` runs along u, and `b` along n to the source line at b = `offset`."""
WALL = _columns("v0 v1 cross da db top top_per_a top_per_b", "next")
"""A straight screen in a piece's frame, with its top measured from the source line."""
SEGMENT = _columns("v0 v1 reflecting", "first_wall")
TRACE = _columns(
    "x0 y0 x1 y1 distance_m height_m angle_deg soft_ground_pct path_difference_m "
    "distance_db ground_db barrier_db low_flow_db reflection_db",
    "line",
)


class Sources(NamedTuple):
    tree: Table
    lines: Table
    chords: Table


class Shapes(NamedTuple):
    tree: Table
    shapes: Table
    corners: Table


class Grid(NamedTuple):
    """The terrain, which has no cells in a flat scene."""

    heights: Table
    west: float
    north: float
    cell_m: float


class Model(NamedTuple):
    sources: Sources
    screens: Shapes
    patches: Shapes
    grid: Grid
    soft_pct: float
    radius_m: float
    reflect: bool


class Scratch(NamedTuple):
    """One thread's working space, so that the compiled code never allocates."""

    found: Table
    ignored: Table
    pieces: Table
    walls: Table
    active: Table
    places: Table
    differences: Table
    strength: Table
    reflecting: Table
    segment_of: Table
    segments: Table

    @classmethod
    def to_fit(cls, model: Model) -> "Scratch":
        screens, walls = len(model.screens.shapes), len(model.screens.corners) + 1
        return cls(
            found=np.empty(max(screens, len(model.patches.shapes), len(model.sources.lines)), np.int64),
            ignored=np.zeros(screens, np.bool_),
            pieces=np.empty(2 * len(model.sources.chords), PIECE),  # Two carriageways share their chords.
            walls=np.empty(walls, WALL),
            active=np.empty(walls, np.int64),
            places=np.empty(walls),
            differences=np.empty(walls),
            strength=np.empty(VIEW_CELLS, np.uint8),
            reflecting=np.empty(VIEW_CELLS, np.uint8),
            segment_of=np.empty(VIEW_CELLS, np.int16),
            segments=np.empty(VIEW_CELLS, SEGMENT),
        )


class Results(NamedTuple):
    energy: Table
    """A row for each receiver: one column for the total, or one for each road."""
    flags: Table
    trace: Table
    """Takes as many segments as it has room for."""
