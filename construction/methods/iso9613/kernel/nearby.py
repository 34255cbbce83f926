"""Finding the shapes along a line."""

import math

from construction.methods.iso9613.kernel.layout import Row, Table
from surfaces.methods.crtn.kernel.jit import compiled
from surfaces.methods.crtn.kernel.search import after


@compiled
def length(a: float, b: float) -> float:
    return math.sqrt(a * a + b * b)


@compiled
def along_and_left(leg: Row, x: float, y: float) -> tuple[float, float]:
    east, north = x - leg.x, y - leg.y
    return east * leg.ux + north * leg.uy, north * leg.ux - east * leg.uy


@compiled
def in_box(tree: Table, leg: Row, beyond_m: float, least_left: float, most_left: float, found: Table) -> int:
    """Puts in `found` the shapes that may reach into a box along a leg and `beyond_m` past its ends. Counts them."""
    count, node = 0, 1
    while True:
        circle = tree[node]
        along, left = along_and_left(leg, circle.x, circle.y)
        size = circle.radius
        if (
            (left >= least_left - size)
            & (left <= most_left + size)
            & (along >= -beyond_m - size)
            & (along <= leg.length_m + beyond_m + size)
        ):
            if circle.member < 0:
                node *= 2
                continue
            found[count] = circle.member
            count += 1
        node = after(node)
        if node == 1:
            return count
