"""The screens in front of a piece of source line, and the façades and hard walls behind it."""

import math

import numpy as np

from surfaces.methods.crtn.equations import SOURCE_HEIGHT_M, barrier_db, path_difference_m
from surfaces.methods.crtn.flags import Flag
from surfaces.methods.crtn.kernel.jit import compiled
from surfaces.methods.crtn.kernel.layout import Row, Scratch, Shapes, Table
from surfaces.methods.crtn.kernel.search import in_circle, in_view

FACING_BARRIER = int(Flag.FACING_BARRIER)

# A façade or a wall reflects if it is this close behind the source line and stands this far above the road.
REFLECTING_DEPTH_M = 50.0
REFLECTING_HEIGHT_M = 1.5
# A receiver this near a wall is on it: not inside the building, and not screened by that wall.
ON_WALL_M = 0.02

# Screening in quarter decibels, by the signed square root of the path difference in steps of 1/32.
STRENGTHS = np.array([1 - 4 * barrier_db(root * abs(root)) for root in np.arange(-31.5, 130) / 32]).astype(np.uint8)


@compiled
def mark_enclosing(screens: Shapes, x: float, y: float, z: float, found: Table, ignored: Table, mark: bool) -> bool:
    """Sets `ignored` to `mark` for each building that the receiver is in, and says whether there was one."""
    any_inside = False
    for slot in range(in_circle(screens.tree, x, y, 0.0, found)):
        shape = screens.shapes[found[slot]]
        if shape.is_building and z < screens.corners[shape.first].z and _encloses(screens.corners, shape, x, y):
            ignored[found[slot]] = mark
            any_inside = True
    return any_inside


@compiled
def _encloses(corners: Table, shape: Row, x: float, y: float) -> bool:
    inside = False
    for index in range(shape.first, shape.last):
        x0, y0 = corners[index].x - x, corners[index].y - y
        x1, y1 = corners[index + 1].x - x, corners[index + 1].y - y
        cross = x0 * y1 - x1 * y0
        if cross * cross < ON_WALL_M**2 * ((x1 - x0) ** 2 + (y1 - y0) ** 2) and x0 * x1 + y0 * y1 < ON_WALL_M:
            return False
        if (y0 > 0) != (y1 > 0) and (cross > 0) == (y1 > y0):
            inside = not inside
    return inside


@compiled
def paint_screens(
    screens: Shapes, x: float, y: float, piece: Row, cells: int, radius: float, reflect: bool, scratch: Scratch
) -> tuple[int, int]:
    """Fills the scratch walls and view cells for `piece`, giving the number of walls and the receiver's flags."""
    for cell in range(cells):
        scratch.strength[cell] = 0
        scratch.reflecting[cell] = 0
    # The depth shrinks for a piece that is seen end on, as the whole section does.
    depth = piece.offset + REFLECTING_DEPTH_M * min(1.0, piece.offset / piece.distance)
    scale = cells / (piece.v1 - piece.v0)
    count, wall_in_front, wall_behind = 0, False, False
    for slot in range(in_view(screens.tree, x, y, piece, depth, radius, scratch.found)):
        if scratch.ignored[scratch.found[slot]]:
            continue
        shape = screens.shapes[scratch.found[slot]]
        a, b = _in_frame(shape, x, y, piece)
        nearest = b - shape.radius
        if nearest < piece.offset:
            first = count
            count = _add_walls(screens.corners, shape, x, y, piece, scale, scratch.walls, count, scratch.strength)
            wall_in_front |= not shape.is_building and _any_abreast(scratch.walls, first, count)
        if not shape.is_building:
            if shape.reflects and b + shape.radius > piece.offset:
                wall_behind |= _paint_wall(screens.corners, shape, x, y, piece, depth, scale, reflect, scratch)
        elif reflect and b > piece.offset and a * a + b * b <= radius * radius:
            v0, v1 = _reflecting_view(screens.corners, shape, x, y, piece, depth)
            if v1 > v0:
                _paint(scratch.reflecting, (v0 - piece.v0) * scale, (v1 - piece.v0) * scale, 1)
    return count, FACING_BARRIER if wall_in_front and wall_behind else 0


@compiled
def _in_frame(point: Row, x: float, y: float, piece: Row) -> tuple[float, float]:
    east, north = point.x - x, point.y - y
    return east * piece.ux + north * piece.uy, east * piece.nx + north * piece.ny


@compiled
def _view_through(a: float, b: float, piece: Row) -> float:
    """Where the line of sight through (a, b) meets the source line, as `view_of` measures it."""
    return float(a * piece.offset / (abs(a) * piece.offset + b * piece.distance))


@compiled
def _paint(cells: Table, start: float, end: float, value: int) -> None:
    """Raises to `value` the cells whose centres lie between `start` and `end`."""
    level = np.uint8(value)
    for cell in range(np.uint64(start + 0.5), np.uint64(end + 0.5)):
        cells[cell] = max(cells[cell], level)


@compiled
def _reflecting_view(corners: Table, shape: Row, x: float, y: float, piece: Row, depth: float) -> tuple[float, float]:
    """The part of the piece that has this building standing behind it. Empty if it does not reflect."""
    least, most, nearest = 1.0, -1.0, math.inf
    for index in range(shape.first, shape.last):
        a, b = _in_frame(corners[index], x, y, piece)
        road_z = piece.source_z + piece.slope * a - SOURCE_HEIGHT_M
        if b <= piece.offset or corners[index].z < road_z + REFLECTING_HEIGHT_M:
            return 0.0, 0.0
        view = _view_through(a, b, piece)
        least, most, nearest = min(least, view), max(most, view), min(nearest, b)
    return (max(least, piece.v0), min(most, piece.v1)) if nearest <= depth else (0.0, 0.0)


@compiled
def _any_abreast(walls: Table, first: int, end: int) -> bool:
    """Whether any of these walls stands straight between the receiver and the road."""
    found = False
    for index in range(first, end):
        found |= walls[index].v0 <= 0 <= walls[index].v1
    return found


@compiled
def _paint_wall(
    corners: Table, shape: Row, x: float, y: float, piece: Row, depth: float, scale: float, on: bool, scratch: Scratch
) -> bool:
    """Marks the cells that have this hard wall behind them, and says whether it is straight across the road."""
    abreast = False
    for index in range(shape.first, shape.last):
        v0, v1 = _wall_behind(corners[index], corners[index + 1], x, y, piece, depth)
        if v1 > v0:
            _paint(scratch.reflecting, (v0 - piece.v0) * scale, (v1 - piece.v0) * scale, int(on))
            abreast |= v0 <= 0 <= v1
    return abreast


@compiled
def _wall_behind(start: Row, end: Row, x: float, y: float, piece: Row, depth: float) -> tuple[float, float]:
    """The part of the piece that has this straight wall behind it, counting only where the wall is high enough."""
    (a0, b0), (a1, b1) = _in_frame(start, x, y, piece), _in_frame(end, x, y, piece)
    lowest = piece.source_z - SOURCE_HEIGHT_M + REFLECTING_HEIGHT_M - ON_WALL_M
    first, last = _where_positive(b0 - piece.offset, b1 - piece.offset, 0.0, 1.0)
    first, last = _where_positive(depth - b0, depth - b1, first, last)
    first, last = _where_positive(start.z - lowest - piece.slope * a0, end.z - lowest - piece.slope * a1, first, last)
    if last <= first:
        return 0.0, 0.0
    v0 = _view_through(a0 + first * (a1 - a0), b0 + first * (b1 - b0), piece)
    v1 = _view_through(a0 + last * (a1 - a0), b0 + last * (b1 - b0), piece)
    return max(min(v0, v1), piece.v0), min(max(v0, v1), piece.v1)


@compiled
def _where_positive(at_start: float, at_end: float, first: float, last: float) -> tuple[float, float]:
    """Narrows the shares `first` to `last` of a line to where a quantity that varies evenly along it is positive."""
    if at_start <= 0 and at_end <= 0:
        return 1.0, 0.0
    if at_start < 0:
        return max(first, at_start / (at_start - at_end)), last
    return first, min(last, at_start / (at_start - at_end)) if at_end < 0 else last


@compiled
def _add_walls(
    corners: Table, shape: Row, x: float, y: float, piece: Row, scale: float, walls: Table, count: int, strength: Table
) -> int:
    a1, b1 = _in_frame(corners[shape.first], x, y, piece)
    for index in range(shape.first, shape.last):
        a0, b0 = a1, b1
        a1, b1 = _in_frame(corners[index + 1], x, y, piece)
        wall = walls[count]
        if _project(wall, a0, b0, a1, b1, piece):
            z0, z1 = corners[index].z, corners[index + 1].z
            rise = 0.0 if z0 == z1 else (z1 - z0) / (wall.da * wall.da + wall.db * wall.db)
            wall.top = z0 - piece.source_z - rise * (a0 * wall.da + b0 * wall.db)
            wall.top_per_a, wall.top_per_b = rise * wall.da - piece.slope, rise * wall.db
            difference = cross_wall(wall, piece, (wall.v0 + wall.v1) / 2)[1]
            step = 32 + 32 * math.copysign(math.sqrt(abs(difference)), difference)
            value = STRENGTHS[max(0, min(int(step), len(STRENGTHS) - 1))]
            _paint(strength, (wall.v0 - piece.v0) * scale, (wall.v1 - piece.v0) * scale, value)
            count += 1
    return count


@compiled
def _project(wall: Row, a0: float, b0: float, a1: float, b1: float, piece: Row) -> bool:
    """Finds the part of the piece that is behind the wall from (a0, b0) to (a1, b1), and says if there is any."""
    offset = piece.offset
    da, db = a1 - a0, b1 - b0
    cross = a0 * db - b0 * da
    if max(b0, b1) <= 0 or min(b0, b1) >= offset or cross * cross <= ON_WALL_M**2 * (da * da + db * db):
        return False
    if not 0 <= b0 <= offset:
        b0 = min(max(b0, 0.0), offset)
        a0 = (cross + b0 * da) / db
    if not 0 <= b1 <= offset:
        b1 = min(max(b1, 0.0), offset)
        a1 = (cross + b1 * da) / db
    v0, v1 = _view_through(a0, b0, piece), _view_through(a1, b1, piece)
    wall.v0, wall.v1 = max(min(v0, v1), piece.v0), min(max(v0, v1), piece.v1)
    wall.cross, wall.da, wall.db = cross, da, db
    return bool(wall.v1 > wall.v0)


@compiled
def cross_wall(wall: Row, piece: Row, view: float) -> tuple[float, float]:
    """A wall's distance from the source line and its path difference, where the line of sight at `view` crosses it.

    The wall is taken as turned parallel to the road about that point.
    """
    along, across = view * piece.distance, 1 - abs(view)
    reach = wall.cross / (along * wall.db - across * piece.offset * wall.da)
    share = reach * across
    top = wall.top + wall.top_per_a * reach * along + wall.top_per_b * share * piece.offset
    from_source = (1 - share) * piece.distance
    return from_source, path_difference_m(from_source, top, piece.distance, piece.height)
