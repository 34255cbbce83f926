"""Splits each piece of source line into segments, and adds up their energy at each receiver."""

import math

from surfaces.methods.crtn import equations
from surfaces.methods.crtn.flags import Flag
from surfaces.methods.crtn.kernel.jit import compiled
from surfaces.methods.crtn.kernel.land import extra_soft_pct, survey_terrain
from surfaces.methods.crtn.kernel.layout import VIEW_CELLS, Model, Results, Row, Scratch, Table
from surfaces.methods.crtn.kernel.pieces import along_at, find_pieces
from surfaces.methods.crtn.kernel.search import in_view
from surfaces.methods.crtn.kernel.walls import cross_wall, mark_enclosing, paint_screens

INSIDE_BUILDING, NO_ROAD_IN_RANGE = int(Flag.INSIDE_BUILDING), int(Flag.NO_ROAD_IN_RANGE)

FEWEST_CELLS = 24
# A segment ends before its screening varies by more than this many quarter decibels. CRTN allows 2 dB.
MOST_VARIATION = 6
# The widest segments, in cells: behind a screen, and over ground that varies. Open, even ground needs no limit.
WIDEST_SCREENED = 48
WIDEST_UNEVEN = 20


@compiled
def sweep_receivers(model: Model, receivers: Table, scratch: Scratch, results: Results) -> int:
    """Fills `results` for rows of (x, y, z), and gives the number of segments."""
    traced = 0
    for row in range(len(receivers)):
        x, y, z = receivers[row, 0], receivers[row, 1], receivers[row, 2]
        count, flags = find_pieces(model.sources, x, y, z, model.radius_m, scratch.found, scratch.pieces)
        inside = mark_enclosing(model.screens, x, y, z, scratch.found, scratch.ignored, bool(1))
        total_weight = 0.0
        for index in range(count):
            total_weight += scratch.pieces[index].weight
        for index in range(count):
            piece = scratch.pieces[index]
            cells = _cells_for(piece, total_weight)
            walls, seen = paint_screens(model.screens, x, y, piece, cells, model.radius_m, model.reflect, scratch)
            segments = _split(piece, cells, walls, _is_uneven(model), scratch)
            energy = _piece_energy(model, x, y, z, piece, segments, scratch, results.trace[traced:])
            column = model.sources.lines[piece.line].road if results.energy.shape[1] > 1 else 0
            results.energy[row, column] += energy
            traced += segments
            flags |= seen
        if inside:
            mark_enclosing(model.screens, x, y, z, scratch.found, scratch.ignored, bool(0))
        results.flags[row] = flags | (INSIDE_BUILDING if inside else 0) | (0 if count else NO_ROAD_IN_RANGE)
    return traced


@compiled
def _is_uneven(model: Model) -> bool:
    return len(model.grid.heights) > 0 or len(model.patches.shapes) > 0


@compiled
def _cells_for(piece: Row, total_weight: float) -> int:
    """Finer cells go to a piece that fills more of the view, or that would give more of the noise unscreened."""
    share = max((piece.v1 - piece.v0) / 2, piece.weight / total_weight)
    return max(FEWEST_CELLS, min(int(share * VIEW_CELLS), VIEW_CELLS))


@compiled
def _split(piece: Row, cells: int, walls: int, uneven: bool, scratch: Scratch) -> int:
    """Groups the painted cells into segments, lists each wall under the first that it may screen, and counts them."""
    width = (piece.v1 - piece.v0) / cells
    count, cell = 0, 0
    while cell < cells:
        first, reflecting = cell, 0
        least = most = scratch.strength[cell]
        stop = min(cells, first + (WIDEST_UNEVEN if uneven else WIDEST_SCREENED if least else cells))
        while cell < stop:
            strength = scratch.strength[cell]
            if not least <= strength <= most:
                least, most = min(least, strength), max(most, strength)
                if most - least > MOST_VARIATION or least == 0:
                    break
            reflecting += int(scratch.reflecting[cell])
            scratch.segment_of[cell] = count
            cell += 1
        segment = scratch.segments[count]
        segment.v0, segment.v1 = piece.v0 + first * width, piece.v0 + cell * width
        segment.reflecting, segment.first_wall = reflecting / (cell - first), -1
        count += 1
    for index in range(walls):
        wall = scratch.walls[index]
        segment = scratch.segments[scratch.segment_of[min(int((wall.v0 - piece.v0) / width), cells - 1)]]
        wall.next, segment.first_wall = segment.first_wall, index
    return count


@compiled
def _cross_walls(piece: Row, segment: Row, view: float, active: int, scratch: Scratch) -> tuple[int, int]:
    """Notes each wall that the line of sight at `view` crosses. Gives their number, and of the walls still ahead."""
    index = segment.first_wall
    while index >= 0:
        scratch.active[active] = index
        active += 1
        index = scratch.walls[index].next
    crossed, kept = 0, 0
    for slot in range(active):
        wall = scratch.walls[scratch.active[slot]]
        if wall.v0 <= view < wall.v1:
            scratch.places[crossed], scratch.differences[crossed] = cross_wall(wall, piece, view)
            crossed += 1
        scratch.active[kept] = scratch.active[slot]
        kept += wall.v1 > segment.v1
    return crossed, kept


@compiled
def _towards(piece: Row, along: float) -> tuple[float, float]:
    """East and north from the receiver to a point on the source line."""
    return along * piece.ux + piece.offset * piece.nx, along * piece.uy + piece.offset * piece.ny


@compiled
def _angle_between(v0: float, v1: float) -> float:
    across0, across1 = 1 - abs(v0), 1 - abs(v1)
    return math.degrees(math.atan2(v1 * across0 - v0 * across1, across0 * across1 + v0 * v1))


@compiled
def _piece_energy(
    model: Model, x: float, y: float, z: float, piece: Row, segments: int, scratch: Scratch, trace: Table
) -> float:
    """Applies CRTN along the bisector of each segment."""
    line = model.sources.lines[piece.line]
    slant = equations.slant_distance_m(piece.distance, piece.height)
    distance_db, low_flow_db = equations.distance_db(slant), equations.low_flow_db(line.flow_ratio, slant)
    patches = in_view(model.patches.tree, x, y, piece, piece.offset, model.radius_m, scratch.found)
    to_kerb = 1 - equations.SOURCE_INSET_M / piece.distance
    soft_pct, mean_height = model.soft_pct, (z + max(piece.source_z, equations.SOURCE_HEIGHT_M)) / 2
    open_ground_db = equations.soft_ground_db(soft_pct, mean_height, piece.distance)
    total, active = 0.0, 0
    for index in range(segments):
        segment = scratch.segments[index]
        view = (segment.v0 + segment.v1) / 2
        crossed, active = _cross_walls(piece, segment, view, active, scratch)
        if _is_uneven(model):
            along = along_at(view, piece.distance)
            east, north = _towards(piece, along)
            extra = extra_soft_pct(model.patches, scratch.found, patches, x, y, east * to_kerb, north * to_kerb)
            soft_pct = model.soft_pct + (extra if abs(extra) > 1e-9 else 0.0)
            if len(model.grid.heights):
                mean_height, place, ridge = survey_terrain(model.grid, x, y, z, east, north, piece, along)
                scratch.places[crossed], scratch.differences[crossed] = place, ridge
                crossed += ridge > -math.inf
            open_ground_db = equations.soft_ground_db(soft_pct, mean_height, piece.distance)
        barrier_db, difference = 0.0, math.nan
        if crossed:
            barrier_db, difference = equations.screens_db(scratch.places, scratch.differences, crossed, piece.distance)
        ground_db, barrier_db = equations.ground_or_barrier_db(open_ground_db, barrier_db)
        angle, reflection_db = _angle_between(segment.v0, segment.v1), equations.opposite_facades_db(segment.reflecting)
        total += angle * equations.energy(ground_db + barrier_db + reflection_db)
        if index < len(trace):
            row = trace[index]
            _trace_place(row, x, y, piece, segment)
            row.angle_deg, row.soft_ground_pct, row.path_difference_m = angle, soft_pct, difference
            row.distance_db, row.low_flow_db, row.reflection_db = distance_db, low_flow_db, reflection_db
            row.ground_db, row.barrier_db = ground_db, barrier_db
    return float(line.energy * equations.energy(distance_db + low_flow_db) * total / 180)


@compiled
def _trace_place(row: Row, x: float, y: float, piece: Row, segment: Row) -> None:
    east0, north0 = _towards(piece, along_at(segment.v0, piece.distance))
    east1, north1 = _towards(piece, along_at(segment.v1, piece.distance))
    row.x0, row.y0, row.x1, row.y1 = x + east0, y + north0, x + east1, y + north1
    row.line, row.distance_m, row.height_m = piece.line, piece.distance, piece.height
