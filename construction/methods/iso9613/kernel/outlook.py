"""A least length for the rest of a way round, which keeps the search close to the answer.

A way must pass outside every corner of the screens on the ray. So from any stop it is at least as long as a string
pulled tight over those corners that are still ahead.
"""

from construction.methods.iso9613.kernel.layout import Row, Scratch, Screens, Table
from construction.methods.iso9613.kernel.nearby import along_and_left, length
from surfaces.methods.crtn.kernel.jit import compiled


@compiled
def add_peg(pegs: Table, count: int, x: float, y: float) -> None:
    """Keeps the pegs in order along the ray."""
    while count and pegs[count - 1].x > x:
        pegs[count].x, pegs[count].y = pegs[count - 1].x, pegs[count - 1].y
        count -= 1
    pegs[count].x, pegs[count].y = x, y


@compiled
def least_to_go(pegs: Table, first: int, last: int, x: float, y: float) -> tuple[float, int]:
    """The string's length from a point to the last peg, over those from `first` on, and the first that it touches."""
    while first < last and pegs[first].x <= x:
        first += 1
    while first < last:
        peg, onward = pegs[first], pegs[pegs[first].onward]
        if (peg.x - x) * (onward.y - y) < (peg.y - y) * (onward.x - x):
            break
        first = peg.onward
    return length(pegs[first].x - x, pegs[first].y - y) + pegs[first].to_go_m, first


@compiled
def passes_inside(pegs: Table, count: int, start: Row, end: Row) -> bool:
    """Whether a step forward goes between a peg and the ray, and so cannot be part of a way round."""
    dx, dy, inside = end.x - start.x, end.y - start.y, False
    for number in range(count):
        x, y = pegs[number].x - start.x, pegs[number].y - start.y
        inside |= (x > 0) & (x < dx) & (y * dx > x * dy)
    return inside


@compiled
def pull_tight(pegs: Table, count: int, distance_m: float) -> None:
    """Adds the receiver as the last peg, and gives each of the others its length to go."""
    pegs[count].x, pegs[count].y, pegs[count].to_go_m = distance_m, 0.0, 0.0
    for number in range(count - 1, -1, -1):
        peg = pegs[number]
        peg.to_go_m, peg.onward = least_to_go(pegs, number + 1, count, peg.x, peg.y)


@compiled
def sketch_way(screens: Screens, scratch: Scratch, blockers: int, side: float, stretch: float, route: Table) -> int:
    """A way round with no search: over the corner of each screen on the ray that sticks out most. Counts its turns."""
    leg, pegs, count, before = scratch.legs[0], scratch.pegs, 0, -1
    for edge in range(min(blockers, len(pegs) - 1)):
        number = scratch.edges[edge].screen
        if number >= 0 and number != before:
            x, y = _outermost(screens.corners, screens.screens[number], leg, side)
            add_peg(pegs, count, x * stretch, y)
            count, before = count + 1, number
    pull_tight(pegs, count, leg.length_m * stretch)
    turns, (_, peg) = 0, least_to_go(pegs, 0, count, 0.0, 0.0)
    while peg < count:
        route[turns, 0], route[turns, 1] = pegs[peg].x, pegs[peg].y
        turns, peg = turns + 1, pegs[peg].onward
    return turns


@compiled
def _outermost(corners: Table, screen: Row, leg: Row, side: float) -> tuple[float, float]:
    best, best_x, best_y, margin_m = -1.0, 0.0, 0.0, min(0.5, leg.length_m / 4)
    for index in range(screen.first, screen.last + 1):
        along, left = along_and_left(leg, corners[index].x, corners[index].y)
        x, y = min(max(along, margin_m), leg.length_m - margin_m), max(left * side, 0.0)
        # About in proportion to the way's extra length.
        detour = y * y / (x * (leg.length_m - x) + y * leg.length_m / 2)
        if detour > best:
            best = detour
            best_x, best_y = x, y
    return best_x, best_y
