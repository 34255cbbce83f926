"""A balanced tree of bounding circles, which keeps a search local however long the scene is."""

import numpy as np

from surfaces.methods.crtn.kernel.layout import NODE, Table


def circle_tree(x: Table, y: Table, radius: Table) -> Table:
    """Node n has children 2n and 2n + 1, and the second half are the leaves. An empty node is at NaN."""
    size = 1 << max(len(x) - 1, 0).bit_length()
    circles = np.full((3, size), np.nan)
    circles[:, : len(x)] = x, y, radius
    order = np.arange(size)
    tree = np.empty(2 * size, NODE)
    tree["member"] = -1
    nodes = 1
    while nodes <= size:
        groups = order.reshape(nodes, -1)
        xs, ys, radii = circles[:, groups]
        west, east = np.fmin.reduce(xs - radii, axis=1), np.fmax.reduce(xs + radii, axis=1)
        south, north = np.fmin.reduce(ys - radii, axis=1), np.fmax.reduce(ys + radii, axis=1)
        level = tree[nodes : 2 * nodes]
        level["x"], level["y"] = (west + east) / 2, (south + north) / 2
        level["radius"] = np.fmax.reduce(np.hypot(xs - level["x"][:, None], ys - level["y"][:, None]) + radii, axis=1)
        along_longer_side = np.where((east - west > north - south)[:, None], xs, ys)
        order = np.take_along_axis(groups, np.argsort(along_longer_side, axis=1, kind="stable"), axis=1).ravel()
        nodes *= 2
    tree["member"][size:] = order
    return tree
