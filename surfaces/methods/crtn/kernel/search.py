"""Searches of a tree of bounding circles, in which node n has children 2n and 2n + 1."""

import math

from surfaces.methods.crtn.kernel.jit import compiled
from surfaces.methods.crtn.kernel.layout import Row, Table


@compiled
def after(node: int) -> int:
    """The next node once `node` and all below it are done, or 1 at the end."""
    while node & 1:
        node >>= 1
    return node + 1


@compiled
def in_circle(tree: Table, x: float, y: float, radius: float, found: Table) -> int:
    """Puts in `found` the items that may be within `radius` of a point, and counts them."""
    count, node = 0, 1
    while True:
        circle = tree[node]
        reach = radius + circle.radius
        if (circle.x - x) ** 2 + (circle.y - y) ** 2 <= reach * reach:
            if circle.member < 0:
                node *= 2
                continue
            found[count] = circle.member
            count += 1
        node = after(node)
        if node == 1:
            return count


@compiled
def in_view(tree: Table, x: float, y: float, piece: Row, depth: float, radius: float, found: Table) -> int:
    """Likewise for the triangle from a receiver through the ends of `piece`, as far as b = `depth`."""
    start, end, offset = piece.start, piece.end, piece.offset
    to_start, to_end = math.sqrt(start * start + offset * offset), math.sqrt(end * end + offset * offset)
    least_a, most_a = min(0.0, start * depth / offset), max(0.0, end * depth / offset)
    ux, uy, nx, ny = piece.ux, piece.uy, piece.nx, piece.ny
    count, node = 0, 1
    while True:
        circle = tree[node]
        east, north, size = circle.x - x, circle.y - y, circle.radius
        a, b = east * ux + north * uy, east * nx + north * ny
        if (
            (b >= -size)
            & (b <= depth + size)
            & (a >= least_a - size)
            & (a <= most_a + size)
            & (a * offset - b * start >= -size * to_start)
            & (b * end - a * offset >= -size * to_end)
            & (a * a + b * b <= (radius + size) ** 2)
        ):
            if circle.member < 0:
                node *= 2
                continue
            found[count] = circle.member
            count += 1
        node = after(node)
        if node == 1:
            return count
