"""The ground under a path: how porous it is, and where it rises into the ray."""

import math

from construction.methods.iso9613.equations import REGION_PER_HEIGHT
from construction.methods.iso9613.kernel.layout import BLOCK_CELLS, Model, Row, Table
from construction.methods.iso9613.kernel.nearby import in_box
from surfaces.methods.crtn.kernel.jit import compiled
from surfaces.methods.crtn.kernel.land import extra_soft_pct, height_at
from surfaces.methods.crtn.kernel.layout import Grid

# Ground must rise this far into the ray, so that rounding cannot make level ground a screen.
CUTS_M = 1e-3
SHORTEST_REGION_M = 1e-3
# A sketch samples smooth ground this share of the way from the nearer end apart. Ground is smooth if nothing near
# rises by this share of a block's length.
SKETCH_GROWTH = 0.2
SMOOTH_RISE = 0.2


@compiled
def ground_at(grid: Grid, x: float, y: float) -> float:
    if not grid.heights.size:
        return 0.0
    return height_at(grid, (x - grid.west) / grid.cell_m - 0.5, (grid.north - y) / grid.cell_m - 0.5)


@compiled
def add_ground_factors(model: Model, leg: Row, path: Row, source_m: float, receiver_m: float, found: Table) -> None:
    """Adds what the patches under one leg do to the mean factor of each of the path's three regions."""
    count = in_box(model.patches.tree, leg, 0.0, 0.0, 0.0, found)
    source_end = min(max(REGION_PER_HEIGHT * source_m, SHORTEST_REGION_M), path.plan_m)
    receiver_start = max(path.plan_m - max(REGION_PER_HEIGHT * receiver_m, SHORTEST_REGION_M), 0.0)
    for region in range(3 if count else 0):
        start, end = (0.0, source_end, receiver_start)[region], (source_end, receiver_start, path.plan_m)[region]
        first = max(start - leg.start_m, 0.0)
        span = min(end - leg.start_m, leg.length_m) - first
        if span > 0:
            x, y = leg.x + first * leg.ux, leg.y + first * leg.uy
            extra = extra_soft_pct(model.patches, found, count, x, y, span * leg.ux, span * leg.uy)
            extra *= span / (end - start) / 100
            if region == 0:
                path.source_factor += extra
            elif region == 1:
                path.middle_factor += extra
            else:
                path.receiver_factor += extra


@compiled
def _next_line(place: float, step: float, lines: int) -> float:
    """How far it is to the next line of cell centres, from `place` in cells at `step` cells a metre."""
    line = max(math.floor(place + 1e-7) + 1, 0) if step > 0 else min(math.ceil(place - 1e-7) - 1, lines - 1)
    return (line - place) / step if step != 0 and 0 <= line < lines else math.inf


@compiled
def add_terrain(model: Model, leg: Row, path: Row, edges: Table, count: int) -> int:
    """Adds to `edges` the ground that cuts the ray, sampled wherever the leg crosses a row or column of cell centres.

    For the alternative method, it also takes the ground's area from the path's mean height.
    """
    grid = model.grid
    rows, columns = grid.heights.shape
    column0, row0 = (leg.x - grid.west) / grid.cell_m - 0.5, (grid.north - leg.y) / grid.cell_m - 0.5
    east, south = leg.ux / grid.cell_m, -leg.uy / grid.cell_m
    slope = (path.receiver_z - path.source_z) / path.plan_m
    ray_z, stride = path.source_z + slope * leg.start_m, BLOCK_CELLS * grid.cell_m
    done, last_z, check_from, is_smooth = 0.0, height_at(grid, column0, row0), 0.0, False
    while done < leg.length_m:
        column, row = column0 + done * east, row0 + done * south
        if not model.alternative and done >= check_from:
            # Most ground is well under the ray, and is passed a block at a time.
            check_from = done + stride
            middle_row = int(min(max(row + stride / 2 * south, 0.0), rows - 1.0)) // BLOCK_CELLS
            middle_column = int(min(max(column + stride / 2 * east, 0.0), columns - 1.0)) // BLOCK_CELLS
            top_z = model.block_tops[middle_row, middle_column]
            if top_z < ray_z + min(slope * done, slope * check_from):
                done = check_from
                continue
            is_smooth = not model.in_full and top_z - height_at(grid, column, row) < SMOOTH_RISE * stride
        if is_smooth:
            step = max(min(SKETCH_GROWTH * min(done, leg.length_m - done), check_from - done), grid.cell_m)
        else:
            step = min(_next_line(column, east, columns), _next_line(row, south, rows))
        reached = min(done + step, leg.length_m)
        z = height_at(grid, column0 + reached * east, row0 + reached * south)
        if model.alternative:
            path.mean_height_m -= (z + last_z) / 2 * (reached - done) / path.distance_m
        if z > ray_z + slope * reached + CUTS_M and count < len(edges):
            edges[count].along_m, edges[count].z, edges[count].screen = leg.start_m + reached, z, -1
            count += 1
        done, last_z = reached, z
    return count
