"""A least length for the rest of a way round, which keeps the search close to the answer.

A way must pass outside every corner of the screens on the ray. So from any stop it is at least as long as a string
pulled tight over those corners that are still ahead.
"""

from construction.methods.iso9613.kernel.layout import Table
from construction.methods.iso9613.kernel.nearby import length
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
def pull_tight(pegs: Table, count: int, distance_m: float) -> None:
    """Adds the receiver as the last peg, and gives each of the others its length to go."""
    pegs[count].x, pegs[count].y, pegs[count].to_go_m = distance_m, 0.0, 0.0
    for number in range(count - 1, -1, -1):
        peg = pegs[number]
        peg.to_go_m, peg.onward = least_to_go(pegs, number + 1, count, peg.x, peg.y)
