"""Contours of one activity's façade level, as a ground-floor receiver would have it anywhere."""

from dataclasses import replace

import numpy as np
import shapely

from assessments.methods.contours import Band, bands, grid_over
from construction.methods.prediction import levels
from construction.methods.prediction.crews import roster_of
from construction.methods.prediction.inputs import EVERYWHERE, Receivers, Site, Work

EDGES_DB = [45, 50, 55, 60, 65, 70, 75, 80]
FARTHEST_M = 500
_POINTS = 16_000
_SCREENED_POINTS = 8_000


def contour_bands(site: Site, work: Work) -> list[Band]:
    """Bands 5 dB apart, to 500 m from the work at most. There are none unless all of its plant is on the map."""
    places = [levels.place_of(plant, work) for plant in work.plant]
    if not places or any(place is None for place in places):
        return []
    reach_m = min(max(levels.setback_of(work, EDGES_DB[0] - 1) or FARTHEST_M, 30), FARTHEST_M)
    bounds = shapely.total_bounds(places) + np.array([-1, -1, 1, 1]) * reach_m
    xs, ys = grid_over(tuple(bounds), max_points=_SCREENED_POINTS if levels.has_screens(site, work) else _POINTS)
    grid = Receivers.at(np.column_stack([axis.ravel() for axis in np.meshgrid(xs, ys)]))
    everywhere = roster_of(replace(work, scope=EVERYWHERE))
    found = levels.turn_levels(Site(grid, site.screens, terrain=site.terrain), everywhere, work.place)
    reach = shapely.union_all(shapely.buffer(places, reach_m, quad_segs=16))
    whole = bands(xs, ys, found["laeq_db"].max(axis=1).astype(float).reshape(len(ys), len(xs)), edges=EDGES_DB)
    clipped = (
        Band(band.low, band.high, shapely.make_valid(band.shape).intersection(reach).buffer(0)) for band in whole
    )
    return [band for band in clipped if not band.shape.is_empty]
