"""The ground under one line of sight: its height, its ridges and how soft it is."""

import math

from surfaces.methods.crtn.equations import SOURCE_INSET_M, path_difference_m
from surfaces.methods.crtn.kernel.jit import compiled
from surfaces.methods.crtn.kernel.layout import Grid, Row, Shapes, Table

# Ground that does not hide the road is a screen only where it stands this far above an even slope from end to end.
# Otherwise level ground would count as a barrier that just fails to hide it, which is worth up to 5 dB.
RIDGE_M = 1.0
# Samples are half a cell apart near both ends, where a ridge matters most, and this share of the way in elsewhere.
STEP_GROWTH = 0.01
FEWEST_SAMPLES = 16


@compiled
def height_at(grid: Grid, column: float, row: float) -> float:
    rows, columns = grid.heights.shape
    column, row = min(max(column, 0.0), columns - 1.0), min(max(row, 0.0), rows - 1.0)
    left, top = min(int(column), columns - 2), min(int(row), rows - 2)
    east, south = column - left, row - top
    upper = grid.heights[top, left] * (1 - east) + grid.heights[top, left + 1] * east
    lower = grid.heights[top + 1, left] * (1 - east) + grid.heights[top + 1, left + 1] * east
    return upper * (1 - south) + lower * south


@compiled
def survey_terrain(
    grid: Grid, x: float, y: float, z: float, east: float, north: float, piece: Row, along: float
) -> tuple[float, float, float]:
    """The path's mean height, then the best ridge's distance from the source line and path difference (or −inf)."""
    column, row = (x - grid.west) / grid.cell_m - 0.5, (grid.north - y) / grid.cell_m - 0.5
    columns, rows = east / grid.cell_m, -north / grid.cell_m
    near, far = height_at(grid, column, row), height_at(grid, column + columns, row + rows)
    climb = piece.slope * along
    sight = piece.source_z + climb - z
    least_step = min(0.5 / math.sqrt(columns * columns + rows * rows), 1 / FEWEST_SAMPLES)
    kerb = 1 - SOURCE_INSET_M / piece.distance
    done, mean_ground, place, best = 0.0, 0.0, 0.0, -math.inf
    while done < 1:
        step = min(max(least_step, STEP_GROWTH * min(done, 1 - done)), 1 - done + 1e-12)
        share = done + step / 2
        ground = height_at(grid, column + share * columns, row + share * rows)
        mean_ground += ground * step
        if ground > min(z + share * sight, near + share * (far - near) + RIDGE_M) and share < kerb:
            from_source, top = (1 - share) * piece.distance, ground - piece.source_z - share * climb
            difference = path_difference_m(from_source, top, piece.distance, piece.height)
            if difference > best:
                place, best = from_source, difference
        done += step
    return z + sight / 2 - mean_ground, place, best


@compiled
def extra_soft_pct(patches: Shapes, found: Table, count: int, x: float, y: float, east: float, north: float) -> float:
    """How much the patches add to the soft share of the path from (x, y) by (east, north)."""
    length_squared = east * east + north * north
    extra = 0.0
    for slot in range(count):
        patch = patches.shapes[found[slot]]
        if ((patch.y - y) * east - (patch.x - x) * north) ** 2 > patch.radius**2 * length_squared:
            continue
        for index in range(patch.first, patch.last):
            x0, y0 = patches.corners[index].x - x, patches.corners[index].y - y
            x1, y1 = patches.corners[index + 1].x - x, patches.corners[index + 1].y - y
            left0, left1 = y0 * east - x0 * north, y1 * east - x1 * north
            if (left0 > 0) != (left1 > 0):
                # The path leaves an anticlockwise ring where the ring crosses it from right to left.
                share = min(max((x0 * y1 - x1 * y0) / (left1 - left0), 0.0), 1.0)
                extra += patch.soft_pct * (share if left1 > 0 else -share)
    return extra
