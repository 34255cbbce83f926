"""Contours of the façade level, as a ground-floor receiver would have it anywhere."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely import Geometry

from assessments.methods.contours import Band, bands, grid_over
from construction.methods.noise import facade_laeq
from construction.methods.prediction import levels
from construction.methods.prediction.crews import roster_of
from construction.methods.prediction.inputs import EVERYWHERE, Receivers, Site, Work
from construction.methods.prediction.paths import Array, place_of

EDGES_DB = [45, 50, 55, 60, 65, 70, 75, 80]
FARTHEST_M = 500
_POINTS = 16_000
_SCREENED_POINTS = 8_000
_ORDINARY_HEIGHT_M = 3
_CROSS = np.array([[0, 1, 0], [1, 1, 1], [0, 1, 0]])

Sited = tuple[Site, Work]


def contour_bands(site: Site, work: Work) -> list[Band]:
    return bands_together([(site, work)])


def bands_together(works: Sequence[Sited]) -> list[Band]:
    """Bands 5 dB apart, to 500 m at most. Work with plant off the map is left out."""
    reaches = [(sited, reach) for sited in works if (reach := _reach(sited[1]))]
    found: dict[tuple[float | None, float | None], list[Geometry]] = {}
    for area in shapely.get_parts(shapely.union_all([reach for _, reach in reaches])):
        for band in _bands_in(area, [sited for sited, reach in reaches if reach.intersects(area)]):
            clipped = shapely.make_valid(band.shape).intersection(area).buffer(0)
            found.setdefault((band.low, band.high), []).extend(shapely.get_parts(clipped))
    joined = (Band(*edges, shapely.MultiPolygon([part for part in found[edges] if part])) for edges in sorted(found))
    return [band for band in joined if not band.shape.is_empty]


def _reach(work: Work) -> Geometry | None:
    places = [place_of(plant, work) for plant in work.plant]
    if not places or any(place is None for place in places):
        return None
    reach_m = min(max(levels.setback_of(work, EDGES_DB[0] - 1) or FARTHEST_M, 30), FARTHEST_M)
    return shapely.union_all(shapely.buffer(places, reach_m, quad_segs=16))


def _bands_in(area: Geometry, works: Sequence[Sited]) -> list[Band]:
    is_slow = any(work.is_detailed or levels.has_screens(site, work) for site, work in works)
    xs, ys = grid_over(area.bounds, max_points=_SCREENED_POINTS if is_slow else _POINTS)
    xy = np.column_stack([axis.ravel() for axis in np.meshgrid(xs, ys)])
    wanted = shapely.intersects_xy(area.buffer(1.5 * (xs[1] - xs[0])), *xy.T)
    grids = [_levels_on(site, work, xy, wanted, (len(ys), len(xs))) for site, work in works]
    return bands(xs, ys, levels.total_db(np.array(grids)), edges=EDGES_DB)


def _levels_on(site: Site, work: Work, xy: Array, wanted: NDArray[np.bool_], shape: tuple[int, int]) -> Array:
    if work.is_detailed:
        # A point inside a building would hear as if that building were not there.
        outdoors = np.ones(len(xy), dtype=bool)
        outdoors[shapely.STRtree(site.screens.buildings).query(shapely.points(xy), predicate="intersects")[0]] = False
        wanted = wanted & outdoors
    grid = replace(site, receivers=Receivers.at(xy[wanted]), at_walls=False)
    everywhere = roster_of(replace(work, scope=EVERYWHERE, moves_along=False))
    if work.is_detailed:
        turns = tuple(replace(turn, work=_at_one_height(turn.work)) for turn in everywhere.turns)
        everywhere = everywhere._replace(turns=turns)
    levels_db = np.full(len(xy), np.nan)
    levels_db[wanted] = levels.turn_levels(grid, everywhere, work.place)["laeq_db"].max(axis=1)
    return _filled(levels_db.reshape(shape), smooth=work.is_detailed)


def _at_one_height(work: Work) -> Work:
    """Each height needs its own paths. So ordinary plant takes that of the loudest among it."""
    ordinary = [plant for plant in work.plant if plant.height_m <= _ORDINARY_HEIGHT_M]
    height_m = max(ordinary, key=lambda plant: facade_laeq(plant, 50.0)).height_m if ordinary else 0
    return replace(work, plant=tuple(replace(p, height_m=height_m) if p in ordinary else p for p in work.plant))


def _filled(levels_db: Array, smooth: bool) -> Array:
    """Gaps take the levels round them. Smoothing evens out shadows that are too narrow for the grid to show."""
    from scipy import ndimage

    gaps = np.isnan(levels_db)
    if gaps.all():
        return levels_db
    filled = levels_db[tuple(ndimage.distance_transform_edt(gaps, return_distances=False, return_indices=True))]
    return ndimage.median_filter(filled, footprint=_CROSS, mode="nearest") if smooth else filled
