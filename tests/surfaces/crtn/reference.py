"""A plain, slow CRTN scene: thousands of even rays, each tested against every wall.

It shares no code with the engine.
"""

from itertools import pairwise

import numpy as np
import shapely
from scipy.interpolate import RegularGridInterpolator

SHADOW = [0.02175, 0.12248, 0.1539, -0.198, -0.831, -2.787, -8.26, -15.4]
LIT = [0.04385, 0.3284, 0.479, -0.815, 0.109, 0]
lg = np.log10


def reference_level(scene, receiver, step_deg=0.05):
    """LAeq(24h) for single carriageways with a stated gradient, or NaN."""
    ground = ground_function(scene.terrain)
    here = np.array(receiver[:2], dtype=float)
    eye = np.append(here, ground(here) + receiver[2])
    blocks = [block for block in scene.buildings if not is_inside(block, eye, ground)]
    walls = all_walls(scene.barriers, blocks, ground)
    total = 0.0
    for road in scene.roads:
        for start, end in source_edges(road, here):
            total += edge_energy(scene, road, start, end, eye, walls, blocks, ground, step_deg)
    return 10 * lg(total) - 3 if total else np.nan


def ground_function(terrain):
    if terrain is None:
        return lambda points: np.zeros(np.shape(points)[:-1])
    rows, columns = terrain.heights_m.shape
    xs = terrain.west + (np.arange(columns) + 0.5) * terrain.cell_m
    ys = terrain.north - (np.arange(rows) + 0.5) * terrain.cell_m
    surface = RegularGridInterpolator((xs, ys), terrain.heights_m.T.astype(float))
    return lambda points: surface(np.reshape(points, (-1, 2))).reshape(np.shape(points)[:-1])


def roof(block, ground):
    return ground(np.mean(block.outline, axis=0)) + block.height_m


def is_inside(block, eye, ground):
    return eye[2] < roof(block, ground) and shapely.contains_xy(shapely.Polygon(block.outline), *eye[:2])


def all_walls(barriers, blocks, ground):
    """Rows of x0, y0, x1, y1, the roof's level (NaN for a barrier) and the height above the ground."""
    walls = [[*a, *b, np.nan, wall.height_m] for wall in barriers for a, b in pairwise(wall.line)]
    for block in blocks:
        ring = [*block.outline, block.outline[0]]
        walls += [[*a, *b, roof(block, ground), 0] for a, b in pairwise(ring)]
    return np.array(walls, dtype=float).reshape(-1, 6)


def cross(a, b):
    return a[..., 0] * b[..., 1] - a[..., 1] * b[..., 0]


def source_edges(road, here):
    """Each straight edge of the line 3.5 m in from the kerb that is on the receiver's side."""
    points = np.array([road.line[0], *(b for a, b in pairwise(road.line) if tuple(a) != tuple(b))], dtype=float)
    units = [(b - a) / np.hypot(*(b - a)) for a, b in pairwise(points)]
    for index, unit in enumerate(units):
        shift = np.copysign(1, cross(unit, here - points[index])) * (road.width_m / 2 - 3.5)
        before, after = units[max(index - 1, 0)], units[min(index + 1, len(units) - 1)]
        left = np.array([-unit[1], unit[0]])
        cut_start = np.tan(np.arctan2(cross(before, unit), before @ unit) / 2)
        cut_end = np.tan(np.arctan2(cross(unit, after), unit @ after) / 2)
        start, end = (
            points[index] + shift * (left + cut_start * unit),
            points[index + 1] + shift * (left - cut_end * unit),
        )
        if (end - start) @ unit > 0:
            yield start, end


def emission(road):
    p, climb = road.heavy_pct, road.gradient_pct or 0
    v = road.speed_kmh - (0.73 + (2.3 - 1.15 * p / 100) * p / 100) * climb
    speed = 33 * lg(v + 40 + 500 / v) + 10 * lg(1 + 5 * p / v) - 68.8
    return 29.1 + 10 * lg(road.aadt) + speed + 0.3 * climb + road.surface_correction_db


def edge_energy(scene, road, start, end, eye, walls, blocks, ground, step_deg):
    here, length = eye[:2], np.hypot(*(end - start))
    unit, first = (end - start) / length, (start - here) @ (end - start) / length
    foot = start - first * unit
    offset = np.hypot(*(foot - here))
    distance = max(offset, 7.5)
    reach = np.sqrt(max((scene.search_radius_m or 1e9) ** 2 - offset**2, 0))
    low, high = np.arctan(max(first, -reach) / distance), np.arctan(min(first + length, reach) / distance)
    if high <= low:
        return 0.0
    count = max(int(np.degrees(high - low) / step_deg), 12)
    along = distance * np.tan(low + (np.arange(count) + 0.5) * (high - low) / count)
    rays = foot + along[:, None] * unit - here
    slope = (ground(end) - ground(start)) / length
    foot_z = ground(start) + road.height_m + 0.5 - slope * first
    height = eye[2] - foot_z

    shares, tops = wall_crossings(walls, here, rays, ground)
    mean_height = (eye[2] + foot_z) / 2
    if scene.terrain:
        mean_height, ridge_shares, ridge_tops = terrain_profile(eye, rays, foot_z + slope * along, distance, ground)
        differences = signed_difference(
            ridge_shares, ridge_tops - foot_z - slope * along[:, None] * ridge_shares, distance, height
        )
        pick = np.argmax(np.nan_to_num(differences, nan=-np.inf), axis=1)[:, None]
        shares = np.hstack([shares, np.take_along_axis(ridge_shares, pick, 1)])
        tops = np.hstack([tops, np.take_along_axis(ridge_tops, pick, 1)])
    screening = screening_db(shares, tops - foot_z - slope * along[:, None] * shares, distance, height)

    soft = np.array([0, 0.25, 0.5, 0.75, 1])[np.digitize(soft_pct(scene, here, rays, distance), [10, 40, 60, 90])]
    absorbed = 5.2 * soft * lg(np.maximum(6 * mean_height - 1.5, 3) / distance) * (mean_height < (distance + 1.5) / 6)
    slant = np.hypot(distance, height)
    level = emission(road) - 10 * lg(slant / 13.5) + np.minimum(absorbed, screening)
    if slant < 30 and road.aadt < 4000:
        level -= 16.6 * lg(30 / slant) * lg(road.aadt / 4000) ** 2
    if scene.opposite_facades and offset:
        level += 1.5 * (
            faces_a_building(scene, blocks, here, rays, foot, foot_z, ground)
            | faces_a_wall(scene, here, rays, foot, foot_z, ground)
        )
    return np.sum(10 ** (level / 10)) * (high - low) / count / np.pi


def wall_crossings(walls, here, rays, ground):
    """For each ray and wall, how far along the ray they cross and the wall's top there; NaN if they do not."""
    starts, steps = walls[:, :2] - here, walls[:, 2:4] - walls[:, :2]
    with np.errstate(divide="ignore", invalid="ignore"):
        shares = cross(starts, steps) / cross(rays[:, None], steps)
        along_wall = cross(starts, rays[:, None]) / cross(rays[:, None], steps)
    hit = (shares > 0) & (shares < 1) & (along_wall >= 0) & (along_wall <= 1)
    walls, hit, shares = walls[hit.any(axis=0)], hit[:, hit.any(axis=0)], shares[:, hit.any(axis=0)]
    feet = ground(here + np.where(hit, shares, 0)[..., None] * rays[:, None])
    return np.where(hit, shares, np.nan), np.where(np.isnan(walls[:, 4]), feet + walls[:, 5], walls[:, 4])


def terrain_profile(eye, rays, source_z, distance, ground):
    shares = np.tile((np.arange(200) + 0.5) / 200, (len(rays), 1))
    heights = ground(eye[:2] + shares[..., None] * rays[:, None])
    sight = eye[2] + shares * (source_z - eye[2])[:, None]
    even_slope = ground(eye[:2]) * (1 - shares) + shares * ground(eye[:2] + rays)[:, None]
    is_ridge = ((heights > sight) | (heights > even_slope + 1)) & (shares < 1 - 3.5 / distance)
    return (sight - heights).mean(axis=1), np.where(is_ridge, shares, np.nan), heights


def signed_difference(shares, tops, distance, height):
    over = np.hypot((1 - shares) * distance, tops) + np.hypot(shares * distance, tops - height)
    return np.abs(over - np.hypot(distance, height)) * np.where(tops >= (1 - shares) * height, 1, -1)


def screening_db(shares, tops, distance, height):
    if not shares.size:
        return 0.0
    difference = signed_difference(shares, tops, distance, height)
    x = lg(np.abs(difference) + 1e-12)
    shadow = np.select([x < -3, x > 1.2], [-5, -30], np.polyval(SHADOW, x))
    lit = np.select([x < -4, x > 0], [-5, 0], np.polyval(LIT, x))
    each = np.nan_to_num(np.where(difference > 0, shadow, lit))
    best = np.argmin(each, axis=1)[:, None]
    j = np.nan_to_num(np.abs(shares - np.take_along_axis(shares, best, 1)) ** 0.25)
    return (-10 * lg(10 ** (-np.take_along_axis(each, best, 1) / 10) + 10 ** (-each * j / 10) - 1)).min(axis=1)


def soft_pct(scene, here, rays, distance):
    if not scene.ground:
        return scene.soft_ground_pct
    points = here + ((np.arange(200) + 0.5) / 200)[:, None] * rays[:, None] * (1 - 3.5 / distance)
    soft = np.full(points.shape[:2], float(scene.soft_ground_pct))
    for area in scene.ground:
        soft[shapely.contains_xy(shapely.Polygon(area.outline, area.holes), *points.transpose(2, 0, 1))] = area.soft_pct
    return soft.mean(axis=1)


def faces_a_building(scene, blocks, here, rays, foot, source_z, ground):
    offset = np.hypot(*(foot - here))
    facing = np.zeros(len(rays), dtype=bool)
    for block in blocks:
        corners = np.array(block.outline) - here
        behind = (corners @ (foot - here) / offset).min() - offset
        in_range = np.hypot(*corners.mean(axis=0)) <= (scene.search_radius_m or 1e9)
        if 0 < behind <= 50 * min(1, offset / 7.5) and in_range and roof(block, ground) >= source_z + 1:
            sides = cross(rays[:, None], corners)
            facing |= (sides.min(axis=1) < 0) & (sides.max(axis=1) > 0)
    return facing


def faces_a_wall(scene, here, rays, foot, source_z, ground):
    """Each ray ends on the source line. Carried on, does it soon meet a hard wall that is high enough?"""
    offset = np.hypot(*(foot - here))
    furthest = 1 + 50 * min(1, offset / 7.5) / offset
    facing = np.zeros(len(rays), dtype=bool)
    for wall in (wall for wall in scene.barriers if not wall.absorptive):
        corners = np.array(wall.line) - here
        for start, step in zip(corners, np.diff(corners, axis=0), strict=False):
            with np.errstate(divide="ignore", invalid="ignore"):
                reach, along = cross(start, step) / cross(rays, step), cross(start, rays) / cross(rays, step)
            met = np.flatnonzero((reach > 1) & (reach <= furthest) & (along >= 0) & (along <= 1))
            facing[met] |= ground(here + rays[met] * reach[met, None]) + wall.height_m >= source_z + 1
    return facing
