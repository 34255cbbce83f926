"""A plan drawn from NZTM geometry, with a scale bar, north arrow and legend. It needs no map tiles."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import TYPE_CHECKING, Any

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely.affinity import scale
from shapely.geometry.base import BaseGeometry

from assessments.documents import figures
from assessments.documents.style import AMBER, GREEN, GREY, INK, RED, TEAL

if TYPE_CHECKING:
    from matplotlib.artist import Artist
    from matplotlib.axes import Axes

_WIDTH_CM = 17
_SMALLEST_VIEW_M = 120
_STRIP_SHAPE = 0.33
_LEGEND_LETTERS = 124
_KEY_LETTERS = 8

_Options = dict[str, Any]
"""Keyword arguments for matplotlib."""


@dataclass(frozen=True)
class _Look:
    line: str
    fill: str = "none"
    width: float = 1.0
    dashes: str = "solid"
    marker: str = "o"
    order: int = 5
    context: bool = False


# Verdicts differ in shape as well as colour, so the plan survives a black-and-white printer.
_LOOKS = {
    "band": _Look("none", "#3b8fb5a6", 0, order=0),
    "road": _Look("#c5ced1", width=4, order=1, context=True),
    "building": _Look("#b3bdc1", "#e6eaeb", 0.4, order=2, context=True),
    "contour": _Look("#3b8fb5", width=0.7, order=3),
    "limit": _Look(INK, width=1.2, order=3),
    "outline": _Look(INK, "#ffffff", 0.5, order=4),
    "alignment": _Look(GREY, width=1.2, dashes="dashdot", order=3),
    "setback": _Look(AMBER, dashes="dashed", order=3),
    "work": _Look(TEAL, f"{TEAL}55", 2, marker="P", order=4),
    "barrier": _Look("#7a4fa3", width=2.4),
    "receiver": _Look(GREY, order=6),
    "good": _Look(GREEN, order=6),
    "warn": _Look(AMBER, marker="s", order=7),
    "bad": _Look(RED, marker="^", order=8),
}


@dataclass(frozen=True)
class Layer:
    name: str
    geometries: Sequence[BaseGeometry]
    style: str
    labels: Sequence[str] = ()
    """Text beside the first geometries. A label that would cover an earlier one is left out."""
    colour: str = ""
    """As #rrggbb, in place of the style's own."""
    fill: str = ""
    numbered: bool = False
    """The labels are keys to a table, so each is centred on its geometry and none is left out."""

    def look(self) -> _Look:
        look = _LOOKS[self.style]
        if not self.colour:
            return look
        fill = look.fill if look.fill == "none" else self.colour + look.fill[7:]
        return replace(look, line=self.colour, fill=self.fill or fill)


def location_plan(layers: Sequence[Layer], frame: BaseGeometry | None = None) -> bytes:
    """A PNG that fits `frame`, or else every layer but roads and buildings."""
    return _drawn(_hashable(layers), _view(layers, frame))


@dataclass(frozen=True)
class Strip:
    """A shallow plan with no legend, as a letter has room for."""

    png: bytes
    view: tuple[float, float, float, float]

    @classmethod
    def of(cls, layers: Sequence[Layer], frame: BaseGeometry) -> "Strip":
        view = _view(layers, frame, _STRIP_SHAPE, _STRIP_SHAPE)
        return cls(_drawn(_hashable(layers), view, has_legend=False), view)

    def spot(self, x: float, y: float) -> tuple[float, float] | None:
        """As shares of its width and height from the top left, or None if that is off the plan."""
        west, south, east, north = self.view
        across, down = (x - west) / (east - west), (north - y) / (north - south)
        return (across, down) if 0 < across < 1 and 0 < down < 1 else None


def _hashable(layers: Sequence[Layer]) -> tuple[Layer, ...]:
    return tuple(replace(layer, geometries=tuple(layer.geometries), labels=tuple(layer.labels)) for layer in layers)


@lru_cache(maxsize=8)
def _drawn(layers: Sequence[Layer], view: tuple[float, float, float, float], has_legend: bool = True) -> bytes:
    """Remembered, because a schedule, its revisions and the reports mostly show the same plans."""
    west, south, east, north = view
    window = shapely.box(*view)
    shown = [(layer, parts) for layer in layers if len(parts := _in_view(layer, window))]
    longest = max((len(layer.name) for layer, _ in shown), default=0)
    columns = max(1, min(4, _LEGEND_LETTERS // (longest + _KEY_LETTERS)))
    map_cm, legend_cm = _WIDTH_CM * (north - south) / (east - west), 0.3 + 0.55 * math.ceil(len(shown) / columns)
    legend_cm = legend_cm if has_legend else 0
    with figures.chart(_WIDTH_CM, map_cm + legend_cm) as (figure, axes):
        # Laid out here, since automatic layout draws everything twice.
        figure.set_layout_engine(None)
        below = legend_cm / (map_cm + legend_cm)
        axes.set_position((0.002, below, 0.996, 0.996 * (1 - below)))
        axes.set(xlim=(west, east), ylim=(south, north), xticks=[], yticks=[], aspect="equal")
        axes.spines[:].set_visible(True)
        keys = [_draw(axes, layer.look(), parts) for layer, parts in shown]
        _label(axes, layers, window)
        _scale_bar_and_north(axes, east - west)
        if keys and has_legend:
            names = [layer.name for layer, _ in shown]
            figure.legend(keys, names, loc="lower center", ncols=columns, borderaxespad=0, columnspacing=1.4)
        return figures.png(figure)


def scale_bar_length_m(view_width_m: float) -> float:
    """The longest of 1, 2 or 5 times a power of ten that fits in a quarter of the view."""
    power = 10 ** math.floor(math.log10(view_width_m / 4))
    return max(step * power for step in (1, 2, 5) if step * power <= view_width_m / 4)


def _view(
    layers: Sequence[Layer], frame: BaseGeometry | None, shallowest: float = 0.5, deepest: float = 0.65
) -> tuple[float, float, float, float]:
    subjects = [shape for layer in layers if not _LOOKS[layer.style].context for shape in layer.geometries]
    framed = [frame] if frame is not None else subjects or [shape for layer in layers for shape in layer.geometries]
    if not framed or shapely.is_empty(framed).all():
        raise ValueError("A location plan needs at least one geometry.")
    west, south, east, north = shapely.total_bounds(framed)
    height = (north - south) * 1.2
    width = max((east - west) * 1.2, height / deepest, _SMALLEST_VIEW_M)
    height = max(height, width * shallowest)
    x, y = (west + east) / 2, (south + north) / 2
    return x - width / 2, y - height / 2, x + width / 2, y + height / 2


def _in_view(layer: Layer, window: BaseGeometry) -> NDArray[np.object_]:
    parts = shapely.get_parts(shapely.get_parts(list(layer.geometries) or [shapely.Point()]))
    return parts[shapely.intersects(parts, window)]


def _draw(axes: "Axes", look: _Look, parts: NDArray[np.object_]) -> "Artist":
    """Returns the key for the legend."""
    from matplotlib.collections import LineCollection
    from matplotlib.lines import Line2D
    from matplotlib.patches import PathPatch
    from matplotlib.path import Path

    points, lines, areas = (parts[shapely.get_dimensions(parts) == dimensions] for dimensions in range(3))
    stroke: _Options = {"linewidth": look.width, "linestyle": look.dashes, "zorder": look.order}
    key: Artist
    if len(points):
        size = (7 if look.marker in "^P" else 5.5) * (1 if len(points) < 200 else 0.6)
        marks: _Options = {
            "marker": look.marker,
            "markersize": size,
            "markeredgecolor": "white",
            "markeredgewidth": 0.5,
        }
        (key,) = axes.plot(*shapely.get_coordinates(points).T, ls="", color=look.line, zorder=look.order, **marks)
    if len(lines):
        axes.add_collection(LineCollection([line.coords for line in lines], color=look.line, **stroke), autolim=False)
        key = Line2D([], [], color=look.line, **stroke)
    if len(areas):
        rings = shapely.get_rings(shapely.orient_polygons(areas))
        outline = Path.make_compound_path(*(Path(shapely.get_coordinates(ring), closed=True) for ring in rings))
        key = axes.add_artist(PathPatch(outline, facecolor=look.fill, edgecolor=look.line, **stroke))
    return key


def _label(axes: "Axes", layers: Sequence[Layer], window: BaseGeometry) -> None:
    from matplotlib.patheffects import withStroke

    metres_per_point = (window.bounds[2] - window.bounds[0]) / (_WIDTH_CM / 2.54 * 72)
    halo = [withStroke(linewidth=2, foreground="white")]
    taken: list[BaseGeometry] = []
    style: _Options = {"zorder": 9}
    # Street names take only the room that is left.
    for layer in sorted(layers, key=lambda layer: layer.look().context):
        for shape, text in zip(layer.geometries, layer.labels, strict=False):
            if layer.look().context:
                if text and (room := _room_along(shape, window, len(text), metres_per_point, taken)):
                    (x0, y0), (x1, y1) = sorted(room.coords)
                    taken.append(room.buffer(4 * metres_per_point))
                    along: _Options = {
                        "rotation": math.degrees(math.atan2(y1 - y0, x1 - x0)),
                        "ha": "center",
                        "va": "center",
                    }
                    axes.text(
                        room.centroid.x, room.centroid.y, text, fontsize=7.5, path_effects=halo, zorder=5.5, **along
                    )
                continue
            at = shape.representative_point()
            if not text or not window.contains(at):
                continue
            if layer.numbered:
                taken.append(at.buffer(2.5 * len(text) * metres_per_point))
                axes.text(at.x, at.y, text, fontsize=6.5, ha="center", va="center", path_effects=halo, **style)
                continue
            room = shapely.box(at.x, at.y, at.x + 4.5 * len(text) * metres_per_point, at.y + 8 * metres_per_point)
            if not shapely.intersects(taken, room).any():
                taken.append(room)
                place: _Options = {"xytext": (3, 3), "textcoords": "offset points", "in_layout": False, "clip_on": True}
                axes.annotate(text, (at.x, at.y), fontsize=8, path_effects=halo, **place, **style)


def _room_along(
    street: BaseGeometry, window: BaseGeometry, letters: int, metres_per_point: float, taken: Sequence[BaseGeometry]
) -> shapely.LineString | None:
    """A straight line for its name, as near to the middle of what is in view as is free."""
    seen = max(shapely.get_parts(street.intersection(window)), key=lambda part: part.length, default=None)
    if not isinstance(seen, shapely.LineString) or not seen.length:
        return None
    half_m = 2 * letters * metres_per_point
    for middle_m in (share * seen.length for share in (0.5, 0.3, 0.7, 0.15, 0.85)):
        chord = shapely.LineString([seen.interpolate(max(0, middle_m + step)) for step in (-half_m, half_m)])
        room = scale(chord, *[2 * half_m / chord.length] * 2) if chord.length else chord
        if chord.length and window.contains(room) and not shapely.dwithin(taken, room, 3 * metres_per_point).any():
            return room
    return None


def _scale_bar_and_north(axes: "Axes", view_width_m: float) -> None:
    from matplotlib.offsetbox import AnchoredOffsetbox, AuxTransformBox, TextArea, VPacker
    from matplotlib.patches import Rectangle

    length = scale_bar_length_m(view_width_m)
    bar = AuxTransformBox(axes.transData)
    for half, fill in enumerate((INK, "white")):
        bar.add_artist(Rectangle((half * length / 2, 0), length / 2, view_width_m / 160, fc=fill, ec=INK, lw=0.6))
    words = TextArea(f"{length / 1000:g} km" if length >= 1000 else f"{length:g} m")
    scale = AnchoredOffsetbox("lower left", child=VPacker(children=[words, bar], align="center", sep=2), zorder=10)
    scale.patch.set(edgecolor="none", alpha=0.85)
    axes.add_artist(scale)
    arrow = {"arrowstyle": "-|>", "color": INK, "linewidth": 1.2}
    place: _Options = {"xycoords": "axes fraction", "xytext": (0, -32), "textcoords": "offset points"}
    axes.annotate("N", (0.965, 0.97), ha="center", weight="bold", arrowprops=arrow, zorder=10, **place)
