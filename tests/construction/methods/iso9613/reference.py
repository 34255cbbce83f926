"""ISO 9613-2 done plainly and slowly, sharing no code with the engine. The ground is level.

Each way round is the shortest route through a full visibility graph.
"""

import heapq
import math
from itertools import pairwise

import numpy as np
import shapely
from shapely import LineString, Point, Polygon

HZ = [63, 125, 250, 500, 1000, 2000, 4000, 8000]
AIR_DB_PER_KM = [0.122, 0.411, 1.04, 1.93, 3.66, 9.66, 32.8, 117]  # At 10 °C and 70% humidity


def end_region(h, dp, g):
    k = 1 - math.exp(-dp / 50)
    a = 3 * math.exp(-0.12 * (h - 5) ** 2) * k + 5.7 * math.exp(-0.09 * h * h) * (1 - math.exp(-2.8e-6 * dp * dp))
    b, c, d = (size * math.exp(-rate * h * h) * k for size, rate in ((8.6, 0.09), (14, 0.46), (5, 0.9)))
    return -1.5 + g * np.array([0, 1.5 + a, 1.5 + b, 1.5 + c, 1.5 + d, 1.5, 1.5, 1.5])


def ground_db(hs, hr, dp, g):
    q = max(0, 1 - 30 * (hs + hr) / dp)
    return end_region(hs, dp, g) + end_region(hr, dp, g) - 3 * q * np.array([1] + [1 - g] * 7)


def diffraction_db(points, over_the_top, sign=1):
    """Dz for a way through `points`, from the source to the receiver."""
    legs = [math.dist(a, b) for a, b in pairwise(points)]
    d, e = math.dist(points[0], points[-1]), sum(legs[1:-1])
    z = sign * (sum(legs) - d)
    kmet = math.exp(-math.sqrt(legs[0] * legs[-1] * d / (2 * z)) / 2000) if over_the_top and z > 0 else 1
    w = 340 / np.array(HZ)
    c3 = (1 + (5 * w / e) ** 2) / (1 / 3 + (5 * w / e) ** 2) if e > 1e-3 else 1
    dz = 10 * np.log10(np.maximum(3 + 20 / w * c3 * z * kmet, 1))
    return np.minimum(dz, 25 if e > 1e-3 else 20) if over_the_top else dz


def round_one_side(shapes, d):
    """The shortest way from (0, 0) to (d, 0) that turns half a circle clockwise about the middle of the ray."""
    solid = shapely.union_all(shapes)
    outline = shapely.get_coordinates(solid.buffer(1e-4, join_style="mitre", cap_style="square"))
    corners = [(0, 0), (d, 0), *{tuple(corner) for corner in outline.tolist()}]
    ray = LineString([(1e-6, 0), (d - 1e-6, 0)])
    walls = shapely.union_all([solid, ray])
    shapely.prepare(walls)
    queue, seen = [(d, 0.0, 0, math.pi, ())], set()
    while queue:
        _, so_far, at, angle, route = heapq.heappop(queue)
        if (at, round(angle, 3)) in seen or not -math.pi < angle < 2 * math.pi:
            continue
        seen.add((at, round(angle, 3)))
        if at == 1 and abs(angle) < 1e-6:
            return [*route, corners[1]]
        blocked = shapely.intersects(walls, shapely.linestrings([(corners[at], corner) for corner in corners]))
        for number in np.flatnonzero(~blocked):
            x, y = corners[number]
            onward = so_far + math.dist(corners[at], (x, y))
            turned = angle + math.remainder(math.atan2(y, x - d / 2) - angle, math.tau)
            heapq.heappush(queue, (onward + math.hypot(d - x, y), onward, number, turned, (*route, corners[at])))
    return None


def above_the_plane(shape, height, hs, hr, dp):
    if hs == hr:
        return shape if height > hs else Polygon()
    level_at = min(max((height - hs) / (hr - hs) * dp, -1e4), 1e4)
    return shape.intersection(
        shapely.box(-2e4, -2e4, level_at, 2e4) if hr > hs else shapely.box(level_at, -2e4, 2e4, 2e4)
    )


def screening_db(screens, hs, hr, dp, ground):
    """`screens` are shapes and heights, with the source at the origin and the receiver along x."""
    ray, d = LineString([(0, 0), (dp, 0)]), math.hypot(dp, hr - hs)
    tops = [(x, height, shape) for shape, height in screens for x, _ in shapely.get_coordinates(shape & ray)]
    if not tops:
        return np.zeros(8)
    cutting = [(x, z, shape) for x, z, shape in tops if z > hs + (hr - hs) * x / dp]
    if not cutting:
        x, z, shape = min(tops, key=lambda top: math.dist((0, hs), top[:2]) + math.dist(top[:2], (dp, hr)))
        over = np.maximum(diffraction_db([(0, hs), (x, z), (dp, hr)], True, -1) - np.maximum(ground, 0), 0)
        return over * (shape.bounds[3] - shape.bounds[1] > 340 / np.array(HZ))
    hull = shapely.MultiPoint([(0, hs), (dp, hr), *(top[:2] for top in cutting)]).convex_hull
    over = diffraction_db(sorted(set(hull.exterior.coords)), True)
    energy, width = 10 ** (-np.maximum(over - np.maximum(ground, 0), 0) / 10), 0
    for side in (1, -1):
        cut = [above_the_plane(shape, height, hs, hr, dp) for shape, height in screens]
        way = round_one_side([shapely.affinity.scale(shape, d / dp, side, origin=(0, 0)) for shape in cut], d)
        width += max(abs(y) for _, y in way) if way else math.inf
        if way:
            energy += 10 ** (-diffraction_db(way, False) / 10)
    width = max(width, *(shape.bounds[3] - shape.bounds[1] for _, _, shape in cutting))
    return np.maximum(-10 * np.log10(energy), 0) * (width > 340 / np.array(HZ))


def attenuation_db(scene, source, receiver):
    """Everything that is taken from the sound power, by band."""
    (x, y, hs), hr, dp = source, receiver[2], math.dist(source[:2], receiver[:2])
    bearing = math.atan2(receiver[1] - y, receiver[0] - x)
    shapes = [(Polygon(each.outline), each.height_m) for each in scene.buildings]
    shapes += [(LineString(each.line), each.height_m) for each in scene.barriers]
    moved = [(shapely.affinity.translate(shape, -x, -y), height) for shape, height in shapes]
    screens = [(shapely.affinity.rotate(shape, -bearing, Point(0, 0), True), height) for shape, height in moved]
    d, ground = math.hypot(dp, hr - hs), ground_db(hs, hr, dp, scene.ground_factor)
    air = np.array(AIR_DB_PER_KM) * d / 1000
    return 20 * math.log10(d) + 11 + air + ground + screening_db(screens, hs, hr, dp, ground)
