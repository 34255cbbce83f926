"""Receivers by category, and setbacks, for maps and location plans."""

from collections.abc import Iterable, Iterator

import shapely
from shapely import Geometry

from assessments.maps.layers import Feature, Layer, Style
from construction.methods.vibration.criteria import CATEGORY_NAMES, OVER_A, OVER_B, WITHIN
from construction.vibration.results import Row, VibrationResult

_RECEIVER_STYLES = {
    WITHIN: Style("#1b7a43", radius=5),
    OVER_A: Style("#b26a00", marker="square"),
    OVER_B: Style("#b42318", marker="triangle", radius=7),
}
_SETBACKS = {
    "category_a_m": ("Category A setback", Style("#c98500", weight=1.5)),
    "category_b_m": ("Category B setback", Style("#b42318", weight=2.5)),
    "survey_m": ("Condition survey distance", Style("#5b3a82", dashed=True, weight=1.5)),
}


def setback_rings(shaking: VibrationResult, which: str) -> Iterator[tuple[str, int, Geometry]]:
    """Each mapped machine's name, its setback, and the line at that distance from where it works."""
    for placed, machine in zip(shaking.job.plant, shaking.findings.machines, strict=True):
        if (
            (place := shaking.job.places[placed.place])
            and machine.setbacks
            and (distance_m := getattr(machine.setbacks, which))
        ):
            yield machine.name, distance_m, shapely.boundary(place.buffer(distance_m))


def setback_layers(shaking: VibrationResult) -> list[Layer]:
    return [
        Layer(
            title,
            style,
            [
                Feature(ring, label=name, detail=f"{title}: {distance_m:,} m")
                for name, distance_m, ring in setback_rings(shaking, which)
            ],
        )
        for which, (title, style) in _SETBACKS.items()
    ]


def work_layer(shaking: VibrationResult, style: Style) -> Layer:
    return Layer("Where the machines work", style, [Feature(place) for place in shaking.job.places.values()], fit=True)


def receiver_layers(rows: Iterable[Row], page_url: str) -> list[Layer]:
    features: dict[int, list[Feature]] = {category: [] for category in _RECEIVER_STYLES}
    for row in rows:
        if row.x is not None:
            detail, url = f"{row.level_text}: {row.check_title.lower()}", f"{page_url}receivers/{row.receiver}/"
            features[row.category].append(Feature((row.x, row.y), f"receiver-{row.receiver}", row.label, detail, url))
    return [
        Layer(CATEGORY_NAMES[category], style, features[category], fit=category != WITHIN)
        for category, style in _RECEIVER_STYLES.items()
    ]
