"""Every term of each path, and their sum."""

import math

from construction.methods.iso9613 import equations
from construction.methods.iso9613.equations import WAVELENGTHS_M
from construction.methods.iso9613.kernel.land import add_ground_factors, add_terrain
from construction.methods.iso9613.kernel.layout import LEFT, RIGHT, TOP, UNTRACED, Job, Model, Row, Scratch, Table
from construction.methods.iso9613.kernel.nearby import length
from construction.methods.iso9613.kernel.outlook import sketch_way
from construction.methods.iso9613.kernel.reflections import reflects
from construction.methods.iso9613.kernel.section import add_screens, measure_way, over_the_top
from construction.methods.iso9613.kernel.sides import NEEDS_LAPS, TOO_LONG, Plane, search
from surfaces.methods.crtn.kernel.jit import compiled

NEAREST_M = 1.0
SHORTEST_LEG_M = 1e-6
TYPICAL_WAVELENGTH_M = WAVELENGTHS_M[2]
"""Little of a machine's sound above 250 Hz gets past several screens."""

for _equation in vars(equations).values():
    if getattr(_equation, "__module__", None) == equations.__name__:
        compiled(_equation)


@compiled
def _lay_out(legs: Table, source: Row, receiver: Row, path: Row, ways: Table, ground_factor: float) -> int:
    """Starts a path afresh, and counts its legs: one, or two for a reflection."""
    count, x, y, path.plan_m = 1 if path.reflector < 0 else 2, source.x, source.y, 0.0
    for number in range(count):
        leg, is_last = legs[number], number == count - 1
        end_x, end_y = (receiver.x, receiver.y) if is_last else (path.reflection_x, path.reflection_y)
        leg.x, leg.y, leg.start_m, leg.length_m = x, y, path.plan_m, length(end_x - x, end_y - y)
        if leg.length_m < SHORTEST_LEG_M:
            leg.ux, leg.uy, leg.length_m = 1.0, 0.0, SHORTEST_LEG_M
        else:
            leg.ux, leg.uy = (end_x - x) / leg.length_m, (end_y - y) / leg.length_m
        x, y, path.plan_m = end_x, end_y, path.plan_m + leg.length_m
    path.source_z, path.receiver_z, path.width_m, path.screen = source.z, receiver.z, 0.0, -1
    path.distance_m = max(length(path.plan_m, receiver.z - source.z), NEAREST_M)
    path.mean_height_m = (source.z + receiver.z) / 2 * path.plan_m / path.distance_m
    path.source_factor = path.middle_factor = path.receiver_factor = ground_factor
    for number in range(3):
        ways[number].edges, ways[number].difference_m = 0, -math.inf
    return count


@compiled
def _round_the_sides(model: Model, scratch: Scratch, path: Row, ways: Table, blockers: int, stamp: int) -> None:
    distance_m = length(path.plan_m, path.receiver_z - path.source_z)
    stretch, slope = distance_m / path.plan_m, (path.receiver_z - path.source_z) / distance_m
    longest_m, width_m = math.inf, 0.0
    if model.slight_share:
        over = equations.share_over_the_top(TYPICAL_WAVELENGTH_M, ways[TOP].difference_m, ways[TOP].between_m, 1.0)
        longest_m = distance_m + TYPICAL_WAVELENGTH_M / 60 / (model.slight_share * over)
    for way in range(LEFT, RIGHT + 1):
        side, route, count, least_m = 1.0 if way == LEFT else -1.0, scratch.routes[way], 0, 0.0
        if not model.in_full:
            count = sketch_way(model.screens, scratch, blockers, side, stretch, route)
        for laps in range(2 if model.in_full else 0):
            search_stamp = 4 * stamp + 2 * (way - LEFT) + laps
            plane = Plane(side, stretch, path.source_z, slope, distance_m, longest_m, search_stamp)
            count, least_m = search(model.screens, scratch.legs[0], plane, laps > 0, blockers, scratch, route)
            if count != NEEDS_LAPS:
                break
        measure_way(ways[way], route, max(count, 0), 0.0, distance_m, 0.0)
        width_m += ways[way].offset_m if count > 0 else math.inf
        if count == TOO_LONG:
            ways[way].first_m = ways[way].between_m = ways[way].last_m = least_m / 3
            ways[way].difference_m, ways[way].edges = 2 * (least_m - distance_m), UNTRACED
    # Screens that are narrow each, such as a fence drawn panel by panel, may be wide together.
    path.width_m = max(path.width_m, width_m)


@compiled
def _ground(model: Model, path: Row, source_m: float, receiver_m: float) -> None:
    if model.alternative:
        path.gain_db = equations.ground_reflection_db(path.plan_m, source_m, receiver_m)
        for band in range(8):
            path.ground_db[band] = equations.alternative_ground_db(path.distance_m, max(path.mean_height_m, 0.0))
        return
    near_source = equations.end_region_db(path.plan_m, source_m, path.source_factor)
    near_receiver = equations.end_region_db(path.plan_m, receiver_m, path.receiver_factor)
    for band in range(8):
        middle = equations.middle_region_db(path.plan_m, source_m + receiver_m, path.middle_factor if band else 0.0)
        path.ground_db[band] = near_source[min(band, 5)] + middle + near_receiver[min(band, 5)]


@compiled
def _sum_terms(model: Model, path: Row, ways: Table) -> None:
    top, left, right = ways[TOP], ways[LEFT], ways[RIGHT]
    path.kmet = equations.downwind_factor(top.first_m, top.last_m, path.distance_m, top.difference_m)
    common_db = equations.divergence_db(path.distance_m) - path.gain_db
    for band in range(8):
        wavelength_m, ground, screened = WAVELENGTHS_M[band], equations.share_of(path.ground_db[band]), 1.0
        if top.edges and path.width_m > wavelength_m:
            screened = equations.share_over_the_top(wavelength_m, top.difference_m * path.kmet, top.between_m, ground)
            if left.edges:
                screened += equations.diffracted_share(wavelength_m, left.difference_m, left.between_m)
            if right.edges:
                screened += equations.diffracted_share(wavelength_m, right.difference_m, right.between_m)
        path.screened[band] = min(screened, 1.0)
        spread = equations.share_of(common_db + model.air_db_per_m[band] * path.distance_m)
        path.arriving[band] = spread * ground * path.screened[band]
        if path.reflector >= 0:
            reflected = model.screens.screens[path.reflector].reflected[band]
            path.arriving[band] *= reflected if wavelength_m < path.longest_reflected_m else 0.0


@compiled
def _work_ray(model: Model, scratch: Scratch, source: Row, receiver: Row, slot: int, stamp: int) -> bool:
    """Fills in the scratch's path `slot`, which is the direct ray or a reflection. False if there is no such ray."""
    path, ways, edges = scratch.paths[slot], scratch.ways[slot], 0
    for number in range(_lay_out(scratch.legs, source, receiver, path, ways, model.ground_factor)):
        leg = scratch.legs[number]
        add_ground_factors(model, leg, path, source.height_m, receiver.height_m, scratch.found)
        if model.grid.heights.size:
            edges = add_terrain(model, leg, path, scratch.edges, edges)
        edges = add_screens(model, scratch, leg, path, ways[TOP], edges, stamp)
        if edges < 0:
            return False
    if edges:
        route = scratch.routes[TOP if slot == 0 else RIGHT + 1]
        if over_the_top(scratch.edges, edges, path, ways[TOP], route):
            path.width_m, path.screen = math.inf, -1
        elif slot == 0:
            _round_the_sides(model, scratch, path, ways, edges, stamp)
    _ground(model, path, source.height_m, receiver.height_m)
    _sum_terms(model, path, ways)
    return True


@compiled
def _next_reflection(model: Model, source: Row, receiver: Row, path: Row, screen: int, wall: int) -> tuple[int, int]:
    """The screen and wall of the next reflection after `wall`. The screen is −1 when there are no more."""
    screens = model.screens.screens
    for number in range(max(screen, 0), len(screens) if model.reflect else 0):
        for corner in range(max(wall + 1, screens[number].first), screens[number].last):
            if reflects(model, screens[number], corner, source, receiver, path):
                return number, corner
    return -1, -1


@compiled
def work_paths(model: Model, job: Job, scratch: Scratch) -> int:
    """Fills in the job's shares, and counts the rays of its last path. The scratch must be fresh."""
    rays = stamp = 0
    for number in range(len(job.shares)):
        source, receiver = job.sources[job.source_of[number]], job.receivers[job.receiver_of[number]]
        rays, screen, wall = 0, -1, -1
        while True:
            slot = min(rays, len(scratch.paths) - 1)
            scratch.paths[slot].reflector = screen
            stamp += 1
            if _work_ray(model, scratch, source, receiver, slot, stamp):
                rays += 1
                for band in range(8):
                    job.shares[number, band] += scratch.paths[slot].arriving[band]
            following = scratch.paths[min(rays, len(scratch.paths) - 1)]
            screen, wall = _next_reflection(model, source, receiver, following, screen, wall)
            if screen < 0:
                break
    return rays
