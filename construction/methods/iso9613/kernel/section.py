"""The vertical plane through a path, and the way over whatever it cuts."""

import math

from construction.methods.iso9613.kernel.land import ground_at
from construction.methods.iso9613.kernel.layout import Model, Row, Scratch, Table
from construction.methods.iso9613.kernel.nearby import along_and_left, in_box, length
from surfaces.methods.crtn.kernel.jit import compiled


@compiled
def _ends_inside(corners: Table, building: Row, leg: Row) -> tuple[bool, bool]:
    """Whether the start and the end of a leg are inside an outline: each has an odd number of walls behind it."""
    start_inside = end_inside = False
    along1, left1 = along_and_left(leg, corners[building.first].x, corners[building.first].y)
    for index in range(building.first + 1, building.last + 1):
        along0, left0 = along1, left1
        along1, left1 = along_and_left(leg, corners[index].x, corners[index].y)
        if (left0 > 0) != (left1 > 0):
            along = along0 + left0 / (left0 - left1) * (along1 - along0)
            start_inside ^= along < 0
            end_inside ^= along < leg.length_m
    return start_inside, end_inside


@compiled
def _note_cleared_edge(model: Model, leg: Row, path: Row, top: Row, along: float, z: float) -> bool:
    """Makes an edge under the ray the way over the top, if the ray clears it by less than any so far."""
    first = length(leg.start_m + along, z - path.source_z)
    last = length(path.plan_m - leg.start_m - along, z - path.receiver_z)
    difference = length(path.plan_m, path.receiver_z - path.source_z) - first - last
    if difference <= top.difference_m or z <= ground_at(model.grid, leg.x + along * leg.ux, leg.y + along * leg.uy):
        return False
    top.first_m, top.between_m, top.last_m, top.difference_m, top.edges = first, 0.0, last, difference, 1
    return True


@compiled
def _insert(edges: Table, count: int, along: float, z: float, screen: int) -> None:
    while count and edges[count - 1].along_m > along:
        edges[count] = edges[count - 1]
        count -= 1
    edges[count].along_m, edges[count].z, edges[count].screen = along, z, screen


@compiled
def _cut_screen(model: Model, number: int, leg: Row, path: Row, top: Row, edges: Table, count: int) -> int:
    """Adds to `edges` where one screen cuts the ray, and notes where it passes just under."""
    screen, corners = model.screens.screens[number], model.screens.corners
    slope = (path.receiver_z - path.source_z) / path.plan_m
    along1, left1 = along_and_left(leg, corners[screen.first].x, corners[screen.first].y)
    least, most, blocks, is_nearest = left1, left1, False, False
    for index in range(screen.first, screen.last):
        along0, left0 = along1, left1
        along1, left1 = along_and_left(leg, corners[index + 1].x, corners[index + 1].y)
        least, most = min(least, left1), max(most, left1)
        if (left0 > 0) == (left1 > 0):
            continue
        part = left0 / (left0 - left1)
        along, z = (
            along0 + part * (along1 - along0),
            corners[index].z + part * (corners[index + 1].z - corners[index].z),
        )
        if not 1e-6 < along < leg.length_m - 1e-6:
            continue
        if z > path.source_z + slope * (leg.start_m + along):
            _insert(edges, count, leg.start_m + along, z, number)
            count += 1
            blocks = True
        elif not count:
            is_nearest |= _note_cleared_edge(model, leg, path, top, along, z)
    if blocks or is_nearest:
        path.width_m, path.screen = max(path.width_m, most - least), number
    return count


@compiled
def add_screens(model: Model, scratch: Scratch, leg: Row, path: Row, top: Row, count: int, stamp: int) -> int:
    """Adds to the edges the screens that cut one leg, and gives their new count, or −1 if the leg cannot be.

    A building with the source or the receiver inside it is no screen, and is marked in `ignored` with `stamp`.
    """
    slope = (path.receiver_z - path.source_z) / path.plan_m
    start_z = path.source_z + slope * leg.start_m
    for slot in range(in_box(model.screens.tree, leg, 0.0, 0.0, 0.0, scratch.found)):
        number = scratch.found[slot]
        screen = model.screens.screens[number]
        along, _ = along_and_left(leg, screen.x, screen.y)
        if screen.is_building and min(along, leg.length_m - along) < screen.radius:
            start_inside, end_inside = _ends_inside(model.screens.corners, screen, leg)
            start_inside &= start_z < screen.lowest_z
            end_inside &= start_z + slope * leg.length_m < screen.lowest_z
            if start_inside and leg.start_m > 0:  # The reflecting wall is inside another building.
                return -1
            if start_inside or end_inside:
                scratch.ignored[number] = stamp
        if scratch.ignored[number] != stamp:
            count = _cut_screen(model, number, leg, path, top, scratch.edges, count)
    return count


@compiled
def over_the_top(edges: Table, count: int, path: Row, top: Row, route: Table) -> bool:
    """Pulls a string tight over `edges`, whose corners it writes to `route`. True if it rests on terrain."""
    held, first_terrain = 0, -1
    for index in range(count + 1):
        along = edges[index].along_m if index < count else path.plan_m
        z = edges[index].z if index < count else path.receiver_z
        while held:
            before_along = route[held - 2, 0] if held > 1 else 0.0
            before_z = route[held - 2, 1] if held > 1 else path.source_z
            run, rise = route[held - 1, 0] - before_along, route[held - 1, 1] - before_z
            if run * (z - before_z) < rise * (along - before_along):
                break
            held -= 1
        first_terrain = first_terrain if first_terrain < held else -1
        if index < count:
            route[held, 0], route[held, 1] = along, z
            if edges[index].screen < 0 and first_terrain < 0:
                first_terrain = held
            held += 1
    measure_way(top, route, held, path.source_z, path.plan_m, path.receiver_z)
    return first_terrain >= 0


@compiled
def measure_way(way: Row, route: Table, count: int, start_y: float, end_x: float, end_y: float) -> None:
    """The legs of a way from (0, `start_y`), by the first `count` corners of `route`, to its end."""
    way.edges, way.between_m, way.offset_m = count, 0.0, 0.0
    if not count:
        return
    way.first_m = length(route[0, 0], route[0, 1] - start_y)
    way.last_m = length(end_x - route[count - 1, 0], end_y - route[count - 1, 1])
    for index in range(count):
        way.offset_m = max(way.offset_m, math.fabs(route[index, 1] - start_y))
        if index:
            way.between_m += length(route[index, 0] - route[index - 1, 0], route[index, 1] - route[index - 1, 1])
    way.difference_m = way.first_m + way.between_m + way.last_m - length(end_x, end_y - start_y)
