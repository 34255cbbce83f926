"""Shapes in metres from a fixed point in New Zealand, so that a test's distances can be read at a glance."""

import json

import shapely
from shapely.affinity import translate
from shapely.geometry import mapping

EAST, NORTH = 1_800_000, 5_500_000


def at(x, y):
    return {"x": EAST + x, "y": NORTH + y}


def line(*points):
    return translate(shapely.LineString(points), EAST, NORTH)


def box(west, south, east, north):
    return translate(shapely.box(west, south, east, north), EAST, NORTH)


def geojson(*features):
    """A file in NZTM, from pairs of a shape and its properties."""
    return json.dumps(
        {
            "type": "FeatureCollection",
            "crs": {"type": "name", "properties": {"name": "EPSG:2193"}},
            "features": [{"type": "Feature", "geometry": mapping(shape), "properties": own} for shape, own in features],
        }
    ).encode()
