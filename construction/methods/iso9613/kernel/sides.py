"""The shortest free way round one side of everything that blocks a ray.

It lies in the plane that holds the ray and is level across it, where only walls that rise through the plane are in the
way. The search is A* among corners, and lazy: it starts knowing only the screens on the ray, tests a step only when
that step is the most promising, and learns of another screen when a step runs into it.

A way never crosses the ray, but may cross its line beyond either end, to get out of a yard or into one. A stop's `lap`
is 0 on the side being searched, 1 where it is reached from behind the source, and −1 from beyond the receiver.
"""

import math
from typing import NamedTuple

from construction.methods.iso9613.kernel.layout import CLEARANCE_M, MOST_STOPS, Row, Scratch, Screens, Table
from construction.methods.iso9613.kernel.nearby import along_and_left, in_box, length
from surfaces.methods.crtn.kernel.jit import compiled

SOURCE, RECEIVER = 0, 1
FIRST_REACH_M = 25.0
MOST_STEPS = 4000
"""A search that tests this many steps is taken to be walled in."""
FREE, BLOCKED = -1, -2


class Plane(NamedTuple):
    side: float
    """1 for the left, and −1 for the right."""
    stretch: float
    """Length along the ray for each metre in plan."""
    source_z: float
    slope: float
    distance_m: float
    stamp: int


@compiled
def _in_plane(leg: Row, plane: Plane, x: float, y: float) -> tuple[float, float]:
    along, left = along_and_left(leg, x, y)
    return along * plane.stretch, left * plane.side


@compiled
def _add_stop(
    scratch: Scratch, count: int, plane: Plane, laps: bool, x: float, y: float, corners: tuple[float, ...]
) -> int:
    """`corners` are the true corner, then the two next to it. A stop across the ray's line is one for each lap."""
    for copy in range(1 if y > 0 else 2 if laps else 0):
        if count < MOST_STOPS:
            stop = scratch.stops[count]
            stop.x, stop.y, stop.corner_x, stop.corner_y = x, y, corners[0], corners[1]
            stop.before_x, stop.before_y = corners[2] - x, corners[3] - y
            stop.after_x, stop.after_y = corners[4] - x, corners[5] - y
            stop.lap, stop.is_reached = 0 if y > 0 else 1 - 2 * copy, False
            stop.to_go_m = length(x, y) + plane.distance_m if stop.lap == 1 else length(plane.distance_m - x, y)
            count += 1
    return count


@compiled
def _add_cut_ends(corners: Table, screen: Row, leg: Row, plane: Plane, laps: bool, scratch: Scratch, count: int) -> int:
    """Adds stops where a screen's top dips under the plane."""
    x1, y1 = _in_plane(leg, plane, corners[screen.first].x, corners[screen.first].y)
    above1 = corners[screen.first].z - plane.source_z - plane.slope * x1
    for index in range(screen.first + 1, screen.last + 1):
        x0, y0, above0 = x1, y1, above1
        x1, y1 = _in_plane(leg, plane, corners[index].x, corners[index].y)
        above1 = corners[index].z - plane.source_z - plane.slope * x1
        if (above0 > 0) != (above1 > 0):
            part, scale = above0 / (above0 - above1), CLEARANCE_M / length(x1 - x0, y1 - y0)
            x, y, dx, dy = x0 + part * (x1 - x0), y0 + part * (y1 - y0), (x1 - x0) * scale, (y1 - y0) * scale
            onward = 1.0 if above0 > 0 else -1.0
            for face in range(1 if screen.is_building else 2):
                outward = plane.side * (1 - 2 * face)
                clear_x, clear_y = x + onward * dx + outward * dy, y + onward * dy - outward * dx
                count = _add_stop(scratch, count, plane, laps, clear_x, clear_y, (x, y, x, y, x, y))
    return count


@compiled
def _add_screen(screens: Screens, number: int, leg: Row, plane: Plane, laps: bool, scratch: Scratch, count: int) -> int:
    screen = screens.screens[number]
    for index in range(screen.first_turn, screen.end_turn):
        turn = screens.turns[index]
        x, y = _in_plane(leg, plane, turn.x, turn.y)
        if y > 0 or laps:
            corner = _in_plane(leg, plane, turn.corner_x, turn.corner_y)
            if turn.z > plane.source_z + plane.slope * corner[0]:
                before = _in_plane(leg, plane, turn.before_x, turn.before_y)
                after = _in_plane(leg, plane, turn.after_x, turn.after_y)
                count = _add_stop(scratch, count, plane, laps, x, y, corner + before + after)
    x, _ = _in_plane(leg, plane, screen.x, screen.y)
    if screen.lowest_z <= plane.source_z + plane.slope * x + abs(plane.slope) * plane.stretch * screen.radius:
        count = _add_cut_ends(screens.corners, screen, leg, plane, laps, scratch, count)
    return count


@compiled
def _wraps_an_end(screens: Screens, number: int, leg: Row) -> bool:
    """Whether a screen crosses the ray's line beyond either end."""
    screen, corners = screens.screens[number], screens.corners
    along, left = along_and_left(leg, screen.x, screen.y)
    if abs(left) > screen.radius + CLEARANCE_M or screen.radius < along < leg.length_m - screen.radius:
        return False
    along1, left1 = along_and_left(leg, corners[screen.first].x, corners[screen.first].y)
    for index in range(screen.first + 1, screen.last + 1):
        along0, left0 = along1, left1
        along1, left1 = along_and_left(leg, corners[index].x, corners[index].y)
        if (left0 > 0) != (left1 > 0) and not 0 < along0 + left0 / (left0 - left1) * (along1 - along0) < leg.length_m:
            return True
    return False


@compiled
def _keeps_to_its_side(start: Row, end: Row, distance_m: float) -> bool:
    if start.lap == end.lap:
        return True
    if start.lap * end.lap:
        return False
    crossing = start.x + start.y / (start.y - end.y) * (end.x - start.x)
    return crossing <= 1e-9 if start.lap + end.lap > 0 else crossing >= distance_m - 1e-9


@compiled
def _length_by(start: Row, end: Row, distance_m: float) -> float:
    """The length from the source to `end` by way of `start`, or infinity if no taut string could go so."""
    dx, dy = end.x - start.x, end.y - start.y
    before, after = dx * start.before_y - dy * start.before_x, dx * start.after_y - dy * start.after_x
    grazes_end = (dx * end.before_y - dy * end.before_x) * (dx * end.after_y - dy * end.after_x) >= 0
    if not (grazes_end & (before * after >= 0)):
        return math.inf
    step = length(dx, dy)
    turn = (start.in_x * dy - start.in_y * dx) * math.copysign(1.0, before + after)
    if turn < -0.01 * step or not _keeps_to_its_side(start, end, distance_m):
        return math.inf
    return start.so_far_m + step


@compiled
def _choose_parent(
    scratch: Scratch, number: int, reached: int, distance_m: float, failed_m: float, failed: int
) -> None:
    """Gives a stop its best way in from those reached, passing over any as short as the one that `failed`."""
    stop = scratch.stops[number]
    best_m, best = math.inf, -1
    for slot in range(reached):
        parent = scratch.reached[slot]
        by_m = _length_by(scratch.stops[parent], stop, distance_m)
        is_untried = by_m > failed_m or (by_m == failed_m and parent > failed)
        if is_untried and (by_m < best_m or (by_m == best_m and parent < best)):
            best_m, best = by_m, parent
    stop.so_far_m, stop.parent, scratch.estimates[number] = best_m, best, best_m + stop.to_go_m


@compiled
def _gather(screens: Screens, leg: Row, plane: Plane, reach_m: float, laps: bool, scratch: Scratch) -> int:
    """Lists the screens within reach of the ray on this side, with their circles, so that a step tests only those."""
    across_m = reach_m if laps else 0.0
    least, most = (-across_m, reach_m) if plane.side > 0 else (-reach_m, across_m)
    count = in_box(screens.tree, leg, reach_m, least, most, scratch.found)
    for slot in range(count):
        screen = screens.screens[scratch.found[slot]]
        along, left = along_and_left(leg, screen.x, screen.y)
        scratch.circles[0, slot], scratch.circles[1, slot] = along, left * plane.side
        scratch.circles[2, slot] = screen.radius
    return count


@compiled
def _first_wall(corners: Table, screen: Row, x: float, y: float, dx: float, dy: float, z: float, dz: float) -> float:
    """How much of a step is taken before it meets a wall of this screen: infinity if it does not."""
    first = math.inf
    left1 = (corners[screen.first].y - y) * dx - (corners[screen.first].x - x) * dy
    for index in range(screen.first, screen.last):
        start, end, left0 = corners[index], corners[index + 1], left1
        left1 = (end.y - y) * dx - (end.x - x) * dy
        if (left0 > 0) != (left1 > 0):
            taken = ((start.x - x) * (end.y - y) - (end.x - x) * (start.y - y)) / (left1 - left0)
            if 1e-9 < taken < 1 + 1e-9 and start.z + left0 / (left0 - left1) * (end.z - start.z) > z + taken * dz:
                first = min(first, taken)
    return first


@compiled
def _in_the_way(screens: Screens, leg: Row, plane: Plane, start: Row, end: Row, near: int, scratch: Scratch) -> int:
    """`FREE`, `BLOCKED` by a screen that the search knows, or the number of the first other screen on a step."""
    along, out = start.x / plane.stretch, start.y
    forward, outward = end.x / plane.stretch - along, end.y - out
    step, circles, hits = length(forward, outward), scratch.circles, 0
    for slot in range(near):
        ahead, beside, size = circles[0, slot] - along, circles[1, slot] - out, circles[2, slot] * step
        on_line = ahead * forward + beside * outward
        scratch.hits[hits] = slot
        hits += (abs(beside * forward - ahead * outward) <= size) & (on_line >= -size) & (on_line <= step * step + size)
    left, leftward = out * plane.side, outward * plane.side
    x, y = leg.x + along * leg.ux - left * leg.uy, leg.y + along * leg.uy + left * leg.ux
    dx, dy = forward * leg.ux - leftward * leg.uy, forward * leg.uy + leftward * leg.ux
    z, dz = plane.source_z + plane.slope * start.x, plane.slope * (end.x - start.x)
    nearest, taken = FREE, math.inf
    for hit in range(hits):
        number = scratch.found[scratch.hits[hit]]
        wall = _first_wall(screens.corners, screens.screens[number], x, y, dx, dy, z, dz)
        if wall < math.inf and scratch.ignored[number] != plane.stamp // 4:
            if scratch.known[number] == plane.stamp:
                return BLOCKED
            if wall < taken:
                nearest, taken = number, wall
    return nearest


@compiled
def _start(scratch: Scratch, distance_m: float) -> None:
    for number in (SOURCE, RECEIVER):
        stop = scratch.stops[number]
        stop.x, stop.y, stop.lap, stop.is_reached = number * distance_m, 0.0, 1 - 2 * number, number == SOURCE
        stop.before_x = stop.before_y = stop.after_x = stop.after_y = stop.in_x = stop.in_y = stop.to_go_m = 0.0
        stop.so_far_m, scratch.estimates[number] = math.inf if number else 0.0, math.inf
    scratch.reached[0] = SOURCE


@compiled
def _reach(scratch: Scratch, number: int, count: int, distance_m: float) -> None:
    """Settles a stop, and offers it as the way in to every other."""
    stop = scratch.stops[number]
    parent = scratch.stops[stop.parent]
    step = max(stop.so_far_m - parent.so_far_m, 1e-12)
    stop.in_x, stop.in_y, stop.is_reached = (stop.x - parent.x) / step, (stop.y - parent.y) / step, True
    scratch.estimates[number] = math.inf
    for other in range(RECEIVER, count):
        onward = scratch.stops[other]
        if not onward.is_reached:
            by_m = _length_by(stop, onward, distance_m)
            if by_m < onward.so_far_m:
                onward.so_far_m, onward.parent, scratch.estimates[other] = by_m, number, by_m + onward.to_go_m


@compiled
def _most_promising(estimates: Table, count: int) -> int:
    best, least = SOURCE, math.inf
    for number in range(RECEIVER, count):
        if estimates[number] < least:
            best, least = number, estimates[number]
    return best


@compiled
def _write_route(stops: Table, route: Table) -> int:
    count, number = 0, stops[RECEIVER].parent
    while number != SOURCE:
        count, number = count + 1, stops[number].parent
    number = stops[RECEIVER].parent
    for place in range(count - 1, -1, -1):
        route[place, 0], route[place, 1], number = stops[number].corner_x, stops[number].corner_y, stops[number].parent
    return count


@compiled
def search(screens: Screens, leg: Row, plane: Plane, laps: bool, blockers: int, scratch: Scratch, route: Table) -> int:
    """Writes the way's corners to `route` and counts them: 0 if there is no way, and −1 if the search needs `laps`.

    The first `blockers` of the scratch's edges name the screens on the ray.
    """
    _start(scratch, plane.distance_m)
    count, reached, near, reach_m, learnt = 2, 1, 0, 0.0, FREE
    for step in range(MOST_STEPS + blockers):
        learnt = scratch.edges[step].screen if step < blockers else learnt
        if learnt >= 0 and scratch.known[learnt] != plane.stamp:
            if not laps and _wraps_an_end(screens, learnt, leg):
                return -1
            scratch.known[learnt], first = plane.stamp, count
            count = _add_screen(screens, learnt, leg, plane, laps, scratch, count)
            for number in range(first, count):
                _choose_parent(scratch, number, reached, plane.distance_m, 0.0, -1)
        if step < blockers - 1:
            continue
        number = _most_promising(scratch.estimates, count)
        stop = scratch.stops[number]
        if number == SOURCE:
            return 0
        stray_m = max(abs(stop.y), -stop.x, stop.x - plane.distance_m)
        if stray_m >= reach_m:
            reach_m = max(FIRST_REACH_M, 2 * stray_m)
            near = _gather(screens, leg, plane, reach_m, laps, scratch)
        learnt = _in_the_way(screens, leg, plane, scratch.stops[stop.parent], stop, near, scratch)
        if learnt != FREE:
            _choose_parent(scratch, number, reached, plane.distance_m, stop.so_far_m, stop.parent)
        elif number == RECEIVER:
            return _write_route(scratch.stops, route)
        else:
            _reach(scratch, number, count, plane.distance_m)
            scratch.reached[reached] = number
            reached += 1
    return 0
