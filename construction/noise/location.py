"""The location plan of a schedule or report."""

from collections.abc import Sequence
from typing import Any

import shapely

from assessments.documents.location_plan import Layer, location_plan
from assessments.documents.model import Figure
from assessments.maps.fields import shapes
from assessments.site.backdrop import plan_layers
from construction.methods.prediction.contours import FARTHEST_M
from construction.noise.inputs import standing_barriers
from construction.noise.maps import places_of
from construction.noise.results import NoiseResult

_NUMBERED_ON_PLAN = 20


def location_figure(results: Sequence[NoiseResult], contours: bool = False) -> Figure | None:
    """The work and its receivers. For one activity, the worst are numbered as in its table."""
    places = [place for result in results for place in places_of(result.work)]
    if not places:
        return None
    rows = [row for result in results for row in result.rows() if row.x is not None]
    numbers = {}
    if len(results) == 1:
        numbers = {row.receiver_id: str(n) for n, row in enumerate(results[0].rows(limit=_NUMBERED_ON_PLAN), 1)}
    rank = {"bad": 0, "good": 1}
    worst = {row.receiver_id: row for row in sorted(rows, key=lambda row: -rank.get(row.tone, 2))}

    def receivers(name: str, style: str, *tones: str) -> Layer:
        chosen = [row for row in worst.values() if row.tone in tones]
        points = [shapely.Point(row.x, row.y) for row in chosen]
        return Layer(name, points, style, [numbers.get(row.receiver_id, "") for row in chosen])

    nearest = [shapely.Point(row.x, row.y) for result in results for row in result.rows(limit=10) if row.x is not None]
    frame = shapely.GeometryCollection([*places, *nearest]).envelope.buffer(60)
    layers = [
        *plan_layers(results[0].results.project),
        Layer("Work", places, "work"),
        Layer("Barrier", _barriers(results), "barrier"),
        receivers("Over the limit", "bad", "bad"),
        receivers("Within the limit", "good", "good"),
        receivers("Not in use or not assessed", "receiver", "", "warn"),
        *(_contour_layer(result, frame) for result in results[: 1 if contours else 0]),
    ]
    caption = "Location plan" + (". Numbers are those in the table of predicted noise." if numbers else "")
    return Figure(location_plan(layers, frame), alt="Plan of the work and the receivers round it", caption=caption)


def _barriers(results: Sequence[NoiseResult]) -> list[Any]:
    own = [screen.shape for result in results for screen in result.work.barriers]
    counted_on_site = any(result.work.use_site_screening for result in results)
    return own + list(shapes(standing_barriers(results[0].results.project)) if counted_on_site else [])


def _contour_layer(result: NoiseResult, frame: Any) -> Layer:
    """Each level's outer lines, labelled where it is in view. The shadows of single buildings are left out."""
    bands, labelled, lines = result.contours(), {}, []
    # Bands stop at the edge of the map, which is not a contour.
    mapped = shapely.union_all(shapely.buffer(places_of(result.work), FARTHEST_M - 5, quad_segs=16))
    for position, band in enumerate(bands):
        louder = shapely.union_all([each.shape.buffer(0.1) for each in bands[position:]])
        line = shapely.union_all(shapely.get_exterior_ring(shapely.get_parts(louder))).intersection(mapped)
        lines.append(line)
        if not (in_view := line.intersection(frame)).is_empty:
            labelled[f"{band.low:g} dB"] = max(shapely.get_parts(in_view), key=lambda part: part.length)
    return Layer("Noise contour", [*labelled.values(), *lines], "contour", list(labelled))
