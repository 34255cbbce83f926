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
from construction.methods.iso9613.kernel.outlook import add_peg, least_to_go, passes_inside, pull_tight
from surfaces.methods.crtn.kernel.jit import compiled

SOURCE, RECEIVER = 0, 1
FIRST_REACH_M = 25.0
MOST_STEPS = 4000
"""A search that tests this many steps is taken to be walled in."""
FEWEST_STEPS = 8
"""A way that turns only once is found within this many, and so is never cut short."""
SLACK = 0.01
"""A way may bend this far (in radians) from the corner that it passes, because stops stand clear of corners."""
FREE = -1
NO_WAY, NEEDS_LAPS, TOO_LONG = 0, -1, -2


class Plane(NamedTuple):
    side: float
    """1 for the left, and −1 for the right."""
    stretch: float
    """Length along the ray for each metre in plan."""
    source_z: float
    slope: float
    distance_m: float
    longest_m: float
    """A search gives up once the way is sure to be longer than this."""
    stamp: int


@compiled
def _in_plane(leg: Row, plane: Plane, x: float, y: float) -> tuple[float, float]:
    along, left = along_and_left(leg, x, y)
    return along * plane.stretch, left * plane.side


@compiled
def _add_stop(
    stops: Table, count: int, plane: Plane, laps: bool, x: float, y: float, corners: tuple[float, ...]
) -> int:
    """`corners` are the true corner, then the two next to it. A stop across the ray's line is one for each lap."""
    for copy in range(1 if y > 0 else 2 if laps else 0):
        if count < MOST_STOPS:
            stop = stops[count]
            stop.x, stop.y, stop.corner_x, stop.corner_y = x, y, corners[0], corners[1]
            stop.before_x, stop.before_y = corners[2] - x, corners[3] - y
            stop.after_x, stop.after_y = corners[4] - x, corners[5] - y
            stop.lap, stop.is_reached = 0 if y > 0 else 1 - 2 * copy, False
            stop.to_go_m = length(x, y) + plane.distance_m if stop.lap == 1 else length(plane.distance_m - x, y)
            count += 1
    return count


@compiled
def _add_cut_ends(corners: Table, screen: Row, leg: Row, plane: Plane, laps: bool, stops: Table, count: int) -> int:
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
            for face in range(2):
                outward = plane.side * (1 - 2 * face)
                clear_x, clear_y = x + onward * dx + outward * dy, y + onward * dy - outward * dx
                count = _add_stop(stops, count, plane, laps, clear_x, clear_y, (x, y, x, y, x, y))
    return count


@compiled
def _may_dip(screen: Row, leg: Row, plane: Plane) -> bool:
    x, _ = _in_plane(leg, plane, screen.x, screen.y)
    return screen.lowest_z <= plane.source_z + plane.slope * x + abs(plane.slope) * plane.stretch * screen.radius


@compiled
def _add_screen(screens: Screens, number: int, leg: Row, plane: Plane, laps: bool, stops: Table, count: int) -> int:
    screen = screens.screens[number]
    for index in range(screen.first_turn, screen.end_turn):
        turn = screens.turns[index]
        x, y = _in_plane(leg, plane, turn.x, turn.y)
        if y > 0 or laps:
            corner = _in_plane(leg, plane, turn.corner_x, turn.corner_y)
            if turn.z > plane.source_z + plane.slope * corner[0]:
                before = _in_plane(leg, plane, turn.before_x, turn.before_y)
                after = _in_plane(leg, plane, turn.after_x, turn.after_y)
                count = _add_stop(stops, count, plane, laps, x, y, corner + before + after)
    if _may_dip(screen, leg, plane):
        count = _add_cut_ends(screens.corners, screen, leg, plane, laps, stops, count)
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
def _length_by(start: Row, end: Row, distance_m: float) -> float:
    """The length from the source to `end` by way of `start`, or infinity if no taut string could go so."""
    dx, dy = end.x - start.x, end.y - start.y
    before, after = dx * start.before_y - dy * start.before_x, dx * start.after_y - dy * start.after_x
    grazes_end = (dx * end.before_y - dy * end.before_x) * (dx * end.after_y - dy * end.after_x) >= 0
    if not (grazes_end & (before * after >= 0)):
        return math.inf
    step, turn = length(dx, dy), start.in_x * dy - start.in_y * dx
    if (turn if before + after >= 0 else -turn) < -SLACK * step:
        return math.inf
    if start.lap != end.lap:
        crossing = start.x - start.y * dx / dy
        laps = start.lap + end.lap
        if not ((laps == 1 and crossing <= 1e-6) or (laps == -1 and crossing >= distance_m - 1e-6)):
            return math.inf
    return start.so_far_m + step


@compiled
def _first_wall(corners: Table, first: int, last: int, start: Row, end: Row) -> float:
    """How much of a step is taken before it meets a wall between these corners: infinity if it does not."""
    x, y, dx, dy, least = start.east, start.north, end.east - start.east, end.north - start.north, math.inf
    left1 = (corners[first].y - y) * dx - (corners[first].x - x) * dy
    for index in range(first, last):
        a, b, left0 = corners[index], corners[index + 1], left1
        left1 = (b.y - y) * dx - (b.x - x) * dy
        if (left0 > 0) != (left1 > 0):
            taken = ((a.x - x) * (b.y - y) - (b.x - x) * (a.y - y)) / (left1 - left0)
            top_z = a.z + left0 / (left0 - left1) * (b.z - a.z)
            if (taken > 1e-9) & (taken < 1 + 1e-9) & (top_z > start.z + taken * (end.z - start.z)):
                least = min(least, taken)
    return least


@compiled
def _is_known_blocked(corners: Table, pegs: Table, pegged: int, start: Row, end: Row) -> bool:
    """Two quick tests, which save most full ones. A step backwards is seldom tried, and so is not worth them."""
    if end.x < start.x:
        return False
    if passes_inside(pegs, pegged, start, end):
        return True
    return end.last_hiding > 0 and _first_wall(corners, end.first_hiding, end.last_hiding, start, end) < math.inf


@compiled
def _choose_parent(
    corners: Table, pegs: Table, pegged: int, stops: Table, reached: Table, count: int, stop: Row, distance_m: float
) -> None:
    """Gives a stop its next best way in from those reached. Any as short as the one that it has were blocked."""
    failed_m, failed, best_m, best = stop.so_far_m, stop.parent, math.inf, -1
    for slot in range(count - 1, -1, -1):
        parent = reached[slot]
        by_m = _length_by(stops[parent], stop, distance_m)
        is_untried = (by_m > failed_m) | ((by_m == failed_m) & (parent > failed))
        is_better = (by_m < best_m) | ((by_m == best_m) & (parent < best))
        if is_untried & is_better and not _is_known_blocked(corners, pegs, pegged, stops[parent], stop):
            best_m, best = by_m, parent
    stop.so_far_m, stop.parent = best_m, best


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
def _circles_crossed(circles: Table, near: int, plane: Plane, start: Row, end: Row, hits: Table) -> int:
    along, out = start.x / plane.stretch, start.y
    forward, outward = end.x / plane.stretch - along, end.y - out
    step, count = length(forward, outward), 0
    for slot in range(near):
        ahead, beside, size = circles[0, slot] - along, circles[1, slot] - out, circles[2, slot] * step
        on_line, off_line = ahead * forward + beside * outward, beside * forward - ahead * outward
        hits[count] = slot
        count += (abs(off_line) <= size) & (on_line >= -size) & (on_line <= step * step + size)
    return count


@compiled
def _in_the_way(
    screens: Table,
    corners: Table,
    found: Table,
    hits: Table,
    count: int,
    known: Table,
    ignored: Table,
    plane: Plane,
    start: Row,
    end: Row,
) -> int:
    """`FREE`, or a screen that blocks a step: one that the search knows if there is one, or else the first.

    It takes plain arrays, because Numba counts references to every array of a tuple that is passed.
    """
    nearest, taken = FREE, math.inf
    for hit in range(count):
        number = found[hits[hit]]
        wall = _first_wall(corners, screens[number].first, screens[number].last, start, end)
        if wall < math.inf and ignored[number] != plane.stamp // 4:
            if known[number] == plane.stamp:
                nearest = number
                break
            if wall < taken:
                nearest, taken = number, wall
    return nearest


@compiled
def _set_down(stop: Row, leg: Row, plane: Plane) -> None:
    along, left = stop.x / plane.stretch, stop.y * plane.side
    stop.east, stop.north = leg.x + along * leg.ux - left * leg.uy, leg.y + along * leg.uy + left * leg.ux
    stop.z, stop.so_far_m, stop.parent, stop.last_hiding = plane.source_z + plane.slope * stop.x, 0.0, -1, 0


@compiled
def _start(stops: Table, leg: Row, plane: Plane) -> None:
    for number in range(SOURCE, RECEIVER + 1):
        stop = stops[number]
        stop.x, stop.y, stop.lap, stop.is_reached = number * plane.distance_m, 0.0, 1 - 2 * number, number == SOURCE
        stop.before_x = stop.before_y = stop.after_x = stop.after_y = stop.in_x = stop.in_y = stop.to_go_m = 0.0
        _set_down(stop, leg, plane)
    stops[RECEIVER].so_far_m = math.inf


@compiled
def _reach(
    corners: Table, pegs: Table, pegged: int, stops: Table, estimates: Table, number: int, count: int, distance_m: float
) -> None:
    """Settles a stop, and offers it as the way in to every other."""
    stop = stops[number]
    parent = stops[stop.parent]
    step = max(stop.so_far_m - parent.so_far_m, 1e-12)
    stop.in_x, stop.in_y, stop.is_reached = (stop.x - parent.x) / step, (stop.y - parent.y) / step, True
    estimates[number] = math.inf
    for other in range(RECEIVER, count):
        onward = stops[other]
        if not onward.is_reached:
            by_m = _length_by(stop, onward, distance_m)
            if by_m < onward.so_far_m and not _is_known_blocked(corners, pegs, pegged, stop, onward):
                onward.so_far_m, onward.parent, estimates[other] = by_m, number, by_m + onward.to_go_m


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
def _peg_corners(scratch: Scratch, first: int, count: int, pegs: int, distance_m: float) -> int:
    for number in range(first, count):
        stop = scratch.stops[number]
        if stop.lap == 0 and stop.corner_y > 0 and 0 < stop.corner_x < distance_m:
            add_peg(scratch.pegs, pegs, stop.corner_x, stop.corner_y)
            pegs += 1
    return pegs


@compiled
def search(  # noqa: C901 (one loop, so that Numba compiles each step once)
    screens: Screens, leg: Row, plane: Plane, laps: bool, blockers: int, scratch: Scratch, route: Table
) -> tuple[int, float]:
    """Writes the way's corners to `route` and counts them, or says why not. Also gives the least that it can measure.

    The first `blockers` of the scratch's edges name the screens on the ray.
    """
    corners, stops, estimates, distance_m = screens.corners, scratch.stops, scratch.estimates, plane.distance_m
    pegs, in_order, shapes = scratch.pegs, scratch.reached, screens.screens
    circles, hits, found, known, ignored = scratch.circles, scratch.hits, scratch.found, scratch.known, scratch.ignored
    _start(stops, leg, plane)
    estimates[RECEIVER], in_order[0] = math.inf, SOURCE
    count, weighed, reached, pegged, near, reach_m, learnt = 2, 2, 1, 0, 0, 0.0, FREE
    for step in range(1 - blockers, MOST_STEPS):
        learnt = scratch.edges[step + blockers - 1].screen if step <= 0 else learnt
        if learnt >= 0 and known[learnt] != plane.stamp:
            wraps = _wraps_an_end(screens, learnt, leg)
            if wraps and not laps:
                return NEEDS_LAPS, 0.0
            known[learnt], first = plane.stamp, count
            count = _add_screen(screens, learnt, leg, plane, laps, stops, count)
            if step <= 0 and not wraps and not _may_dip(shapes[learnt], leg, plane):
                pegged = _peg_corners(scratch, first, count, pegged, distance_m)
        if step < 0:
            continue
        if step == 0:
            pull_tight(pegs, pegged, distance_m)
        for number in range(weighed, count):
            stop = stops[number]
            if stop.lap == 0:
                stop.to_go_m, _ = least_to_go(pegs, 0, pegged, stop.x, stop.y)
            _set_down(stop, leg, plane)
            _choose_parent(corners, pegs, pegged, stops, in_order, reached, stop, distance_m)
            estimates[number] = stop.so_far_m + stop.to_go_m
        weighed, number = count, _most_promising(estimates, count)
        stop = stops[number]
        if number == SOURCE:
            break
        if step >= FEWEST_STEPS and estimates[number] > plane.longest_m:
            return TOO_LONG, estimates[number]
        stray_m = max(abs(stop.y), -stop.x, stop.x - distance_m)
        if stray_m >= reach_m:
            reach_m = max(FIRST_REACH_M, 2 * stray_m)
            near = _gather(screens, leg, plane, reach_m, laps, scratch)
        crossed = _circles_crossed(circles, near, plane, stops[stop.parent], stop, hits)
        learnt = _in_the_way(shapes, corners, found, hits, crossed, known, ignored, plane, stops[stop.parent], stop)
        if learnt != FREE:
            stop.first_hiding, stop.last_hiding = shapes[learnt].first, shapes[learnt].last
            _choose_parent(corners, pegs, pegged, stops, in_order, reached, stop, distance_m)
            estimates[number] = stop.so_far_m + stop.to_go_m
        elif number == RECEIVER:
            return _write_route(stops, route), stop.so_far_m
        else:
            _reach(corners, pegs, pegged, stops, estimates, number, count, distance_m)
            in_order[reached] = number
            reached += 1
    return NO_WAY, math.inf
