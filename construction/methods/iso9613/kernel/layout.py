"""The arrays that pass between Python and the compiled code."""

from typing import NamedTuple

import numpy as np

from surfaces.methods.crtn.kernel.layout import Grid, Row, Shapes, Table

__all__ = ["Row", "Table"]

CLEARANCE_M = 0.02
"""A way round keeps this far from corners, so that it cannot slip between buildings that touch."""
BLOCK_CELLS = 8
MOST_STOPS = 600
TOP, LEFT, RIGHT = range(3)
UNTRACED = -1
"""In place of a count of edges: the way's length is an estimate."""


def _columns(floats: str, integers: str = "", *others: tuple[str, object, int]) -> np.dtype[np.void]:
    plain = [(name, "f8") for name in floats.split()] + [(name, "i8") for name in integers.split()]
    return np.dtype([*plain, *others])


POINT = _columns("x y z height_m")
CORNER = _columns("x y z face_m")
"""`z` is the top, and `face_m` the length of the straight face that the wall from here is part of."""
TURN = _columns("x y z corner_x corner_y before_x before_y after_x after_y")
"""Where a way round may turn: just clear of an outside corner, with the corners before and after it."""
SCREEN = _columns("x y radius lowest_z", "first last first_turn end_turn is_building", ("reflected", "f8", 8))
"""Corners `first` to `last` of a barrier, or of a building's closed, anticlockwise ring."""

LEG = _columns("x y ux uy start_m length_m")
EDGE = _columns("along_m z", "screen")
"""A top that the vertical plane cuts. `screen` is −1 for terrain."""
STOP = _columns(
    "x y east north z corner_x corner_y before_x before_y after_x after_y so_far_m to_go_m in_x in_y",
    "lap parent is_reached first_hiding last_hiding",
)
"""A turn in one path's own frame: x runs along the ray from the source, and y out to the side being searched.
The corners from `first_hiding` to `last_hiding` are of the screen that last blocked a step to it."""
PEG = _columns("x y to_go_m", "onward")
WAY = _columns("first_m between_m last_m difference_m offset_m", "edges")
"""Over the top or round a side: dss, e, dsr, z and the farthest that it strays. With no edges, there is no such way."""
PATH = _columns(
    "plan_m distance_m source_z receiver_z mean_height_m source_factor middle_factor receiver_factor kmet width_m "
    "gain_db reflection_x reflection_y longest_reflected_m",
    "reflector screen",
    ("ground_db", "f8", 8),
    ("screened", "f8", 8),
    ("arriving", "f8", 8),
)
"""One ray's terms. `screened` is the share left by Abar, and `arriving` the share left by everything."""


class Screens(NamedTuple):
    tree: Table
    screens: Table
    corners: Table
    turns: Table


class Model(NamedTuple):
    screens: Screens
    patches: Shapes
    grid: Grid
    block_tops: Table
    """The highest ground in or beside each block of cells."""
    air_db_per_m: Table
    ground_factor: float
    alternative: bool
    reflect: bool
    slight_share: float
    in_full: bool = True


class Scratch(NamedTuple):
    """One thread's working space. It is left holding the working of the last path."""

    found: Table
    circles: Table
    hits: Table
    ignored: Table
    known: Table
    legs: Table
    edges: Table
    stops: Table
    pegs: Table
    estimates: Table
    reached: Table
    paths: Table
    ways: Table
    """By path, and `TOP`, `LEFT` or `RIGHT`."""
    routes: Table
    """By way, the corners on the direct path: along the ray, then the elevation or the offset to that side.
    The last is spare, for reflections."""

    @classmethod
    def to_fit(cls, model: Model, paths: int = 2) -> "Scratch":
        screens = len(model.screens.screens)
        edges = 2 * (len(model.screens.corners) + sum(model.grid.heights.shape) + 4)
        return cls(
            found=np.empty(max(screens, len(model.patches.shapes)), np.int64),
            circles=np.empty((3, screens)),
            hits=np.empty(screens + 1, np.int64),
            ignored=np.full(screens, -1, np.int64),
            known=np.full(screens, -1, np.int64),
            legs=np.empty(2, LEG),
            edges=np.empty(edges, EDGE),
            stops=np.empty(MOST_STOPS, STOP),
            pegs=np.empty(MOST_STOPS, PEG),
            estimates=np.empty(MOST_STOPS),
            reached=np.empty(MOST_STOPS, np.int64),
            paths=np.zeros(paths, PATH),
            ways=np.zeros((paths, 3), WAY),
            routes=np.empty((4, max(edges, MOST_STOPS), 2)),
        )


class Job(NamedTuple):
    """Path `n` runs from `sources[source_of[n]]` to `receivers[receiver_of[n]]`."""

    sources: Table
    receivers: Table
    source_of: Table
    receiver_of: Table
    shares: Table
    """For each path and band, the share of the source's power that arrives."""
