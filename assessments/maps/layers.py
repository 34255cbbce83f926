"""A map, described in NZTM on the server and drawn by `static/maps/`."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass
from typing import Literal, TypeAlias

import numpy as np
import shapely

from assessments.methods.contours import Band
from assessments.methods.places import to_longitude_latitude

# Both ramps also run from light to dark, so that they read without colour vision and in print.
LEVEL_COLOURS = ["#fff7bc", "#fee08b", "#fdb863", "#f4803f", "#dc4437", "#a81d55", "#621a6b", "#2d1160"]
QUIETER_COLOURS = ["#c6e5f0", "#7fbcdc", "#3c86bd", "#1b4f8f"]
LOUDER_COLOURS = ["#fdd9b5", "#f7a072", "#dc5a3c", "#9e1b1b"]


@dataclass(frozen=True)
class Style:
    colour: str
    fill: str | None = None
    """Points and areas are filled with `colour` unless this is given."""
    opacity: float | None = None
    """Of the fill. Points are solid and areas faint unless this is given."""
    weight: float = 2
    dashed: bool = False
    marker: Literal["circle", "square", "triangle", "diamond"] = "circle"
    radius: float = 6


GRADES = [
    Style("#5f8f6b", fill="#d9ecd9", weight=0.8, radius=4),
    Style("#a88a1c", fill="#fee99a", weight=0.8, radius=4),
    Style("#b4610f", fill="#fba94c", weight=1, marker="square", radius=4.5),
    Style("#8f1d14", fill="#dc4437", weight=1.2, marker="diamond", radius=5),
    Style("#2d0a33", fill="#621a6b", weight=1.6, marker="triangle", radius=5.5),
]
"""For buildings by result, from clear to worst."""

Place: TypeAlias = shapely.Geometry | str | Sequence[float | None] | np.ndarray | None


@dataclass
class Feature:
    geometry: Place
    """An (easting, northing) pair, a Shapely geometry or WKT."""
    key: str = ""
    """Matches a table row's `data-map-key`."""
    label: str = ""
    detail: str = ""
    url: str = ""
    text: str = ""
    """Written on the map where there is room."""
    width_m: float = 0
    """Draws a line at its true width when zoomed in."""
    panel: str = ""
    """Where a workspace fetches its side panel from, when this is selected."""


@dataclass(frozen=True)
class Layer:
    """One row of the legend."""

    name: str
    style: Style
    features: Sequence[Feature]
    fit: bool = False
    """Whether the first view is fitted to this layer."""
    background: bool = False
    """Left out of the legend, and kept when a page swaps its results."""
    credit: str = ""
    """What its data's licence requires the map to say."""

    def data(self) -> dict[str, object]:
        features = [feature for feature in self.features if feature.geometry is not None]
        parts, owners = _single_parts([feature.geometry for feature in features])
        drawn = [
            {"type": kind, "at": at, **_properties(features[owner])}
            for owner, (kind, at) in zip(owners, _latitude_longitude(parts), strict=True)
        ]
        return vars(self) | {"style": asdict(self.style), "features": drawn}


@dataclass(frozen=True)
class Map:
    title: str
    layers: Sequence[Layer]
    """Later layers are drawn on top."""
    url: str = ""
    """Where to fetch more layers, to go under these, once the page is showing. Anything numerous belongs there."""

    def data(self) -> dict[str, object]:
        layers = [layer.data() for layer in self.layers]
        return {"title": self.title, "url": self.url, "layers": [layer for layer in layers if layer["features"]]}


def band_layers(bands: Sequence[Band], unit: str = "dB", colours: Sequence[str] | None = None) -> list[Layer]:
    """A layer for each contour band, from light to dark unless each band's colour is given."""
    if colours is None:
        steps = np.linspace(0, len(LEVEL_COLOURS) - 1, max(len(bands), len(LEVEL_COLOURS) - 1))
        colours = [LEVEL_COLOURS[round(step)] for step in steps]
    return [
        Layer(band_name(band, unit), Style(colour, opacity=0.6, weight=0), [Feature(band.shape)])
        for band, colour in zip(bands, colours, strict=False)
    ]


def band_name(band: Band, unit: str = "dB") -> str:
    if band.low is None:
        return f"Under {band.high:g} {unit}"
    return f"Over {band.low:g} {unit}" if band.high is None else f"{band.low:g} to {band.high:g} {unit}"


def as_shapes(geometries: Sequence[Place]) -> np.ndarray:
    """Pairs, WKT and Shapely geometries as an array of Shapely geometries."""
    shapes = np.empty(len(geometries), dtype=object)
    pairs: list[int] = []
    texts: list[int] = []
    for index, geometry in enumerate(geometries):
        if isinstance(geometry, shapely.Geometry):
            shapes[index] = geometry
        else:
            (texts if isinstance(geometry, str) else pairs).append(index)
    shapes[texts] = shapely.from_wkt(np.array([geometries[index] or None for index in texts], dtype=object))
    xy = np.array([geometries[index] for index in pairs], dtype=float).reshape(-1, 2)
    shapes[pairs] = np.where(np.isfinite(xy).all(axis=1), shapely.points(np.nan_to_num(xy)), None)
    return shapes


def _single_parts(geometries: Sequence[Place]) -> tuple[np.ndarray, list[int]]:
    parts, owners = shapely.get_parts(as_shapes(geometries), return_index=True)
    kept = ~shapely.is_empty(parts)
    return parts[kept], owners[kept].tolist()


def _latitude_longitude(parts: np.ndarray) -> list[tuple[str, object]]:
    """Each part's kind and its coordinates as Leaflet takes them, converted in one call."""
    if not len(parts):
        return []
    points = to_longitude_latitude(shapely.get_coordinates(parts))[:, ::-1].round(7).tolist()
    counts, holes = shapely.get_num_coordinates(parts).tolist(), shapely.get_num_interior_rings(parts).tolist()
    converted: list[tuple[str, object]] = []
    start = 0
    for part, dimensions, count, holed in zip(
        parts, shapely.get_dimensions(parts).tolist(), counts, holes, strict=True
    ):
        own, start = points[start : start + count], start + count
        if dimensions < 2:
            converted.append(("line", own) if dimensions else ("point", own[0]))
            continue
        ends = np.cumsum(shapely.get_num_coordinates(shapely.get_rings(part))).tolist() if holed else [count]
        converted.append(("polygon", [own[a : b - 1] for a, b in zip([0, *ends], ends, strict=False)]))
    return converted


def _properties(feature: Feature) -> dict[str, str | float]:
    return {name: value for name, value in vars(feature).items() if name != "geometry" and value}
