"""Scenarios and their results as map layers."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from itertools import accumulate
from typing import Any

import shapely
from django.urls import reverse

from assessments.maps.layers import LEVEL_COLOURS as _LEVEL_COLOURS
from assessments.maps.layers import LOUDER_COLOURS, QUIETER_COLOURS, Feature, Layer, Map, Style, band_layers, band_name
from assessments.methods.contours import Band
from assessments.methods.decibels import whole_db
from assessments.receivers.layers import receiver_layers
from assessments.site.backdrop import (
    EXISTING_BARRIER,
    PROPOSED_BARRIER,
    backdrop_layers,
    linked,
    over_backdrop,
    site_layers,
)
from surfaces.methods.comparison import Level
from surfaces.methods.noise_map import CHANGE_EDGES_DB, LEVEL_EDGES_DB
from surfaces.scenarios import wording
from surfaces.scenarios.models import Scenario
from surfaces.scenarios.results import Calculated, SideBySide
from surfaces.scenarios.working import Working

ROAD = Style("#37474f", weight=3)
CATEGORY_STYLES = {
    "A": Style("#1a7f45", radius=5),
    "B": Style("#5c3600", fill="#ffc233", marker="square", radius=5.5),
    "C": Style("#b42318", marker="triangle", radius=6.5),
}
# By each band's lower edge, so that a colour means the same on every map.
LEVEL_COLOURS: dict[float | None, str] = dict(zip(LEVEL_EDGES_DB, _LEVEL_COLOURS, strict=False))
CHANGE_COLOURS: dict[float | None, str] = dict(
    zip((None, *CHANGE_EDGES_DB), (*QUIETER_COLOURS[::-1], "#ffffff", *LOUDER_COLOURS), strict=True)
)
_SURFACE_COLOURS = ("#37474f", "#c2571a", "#1b6ca8", "#2e7d32", "#a81d55", "#7a6a00")
_SHARES = (
    ("Gives the last tenth", 90, 101, Style("#8a9aa3", weight=3)),
    ("Gives the next 40%", 50, 90, Style("#f4803f", weight=5)),
    ("Gives half the noise", 0, 50, Style("#a81d55", weight=8)),
)


def change_name(band: Band) -> str:
    if band.low is not None and band.low > 0:
        return f"{band_name(band)} louder"
    assert band.high is not None
    return f"{band_name(Band(-band.high, band.low and -band.low, band.shape))} quieter"


def category_name(category: str, criteria: Sequence[int]) -> str:
    a_db, b_db = criteria
    spans = {"A": f"up to {a_db}", "B": f"{a_db + 1} to {b_db}", "C": f"over {b_db}"}
    return f"Category {category} ({spans[category]} dB)"


def roads_map(scenario: Scenario) -> Map:
    by_surface: dict[str, list[Any]] = {}
    for section in scenario.sections.active():
        by_surface.setdefault(section.surface or "No surface given", []).append(section)
    roads = [
        Layer(
            surface, Style(_SURFACE_COLOURS[index % len(_SURFACE_COLOURS)], weight=5), linked(own, _traffic), fit=True
        )
        for index, (surface, own) in enumerate(by_surface.items())
    ]
    ends = [Feature(section.shape.coords[0]) for own in by_surface.values() for section in own]
    starts = Layer("Start of a section", Style("#1f2a30", fill="#ffffff", radius=4), ends)
    project = scenario.project
    return Map("Roads", [*site_layers(project, work_areas=False), *receiver_layers(project), *roads, starts])


def results_map(result: Calculated) -> Map:
    bands = result.bands
    contours = band_layers(bands, colours=[LEVEL_COLOURS[band.low] for band in bands])
    return Map(
        "Noise levels",
        [*contours, *backdrop_layers(result.scenario.project), *_roads(result), *_receivers(result, _level_words)],
    )


def change_map(compared: SideBySide, result: Calculated) -> Map:
    def words(level: Level) -> tuple[str, str]:
        change = compared.comparison.cell(result.outcome, level.id).change_db
        if change is None:
            return _level_words(level)
        return wording.signed(change), f"{_level_words(level)[1]}, a change of {wording.signed(change)} dB"

    bands = compared.change_bands(result)
    contours = band_layers(bands, colours=[CHANGE_COLOURS[band.low] for band in bands])
    named = [replace(layer, name=change_name(band)) for layer, band in zip(contours, bands, strict=True)]
    return Map(
        "Change in noise",
        [*named, *backdrop_layers(result.scenario.project), *_roads(result), *_receivers(result, words)],
    )


def working_map(result: Calculated, working: Working) -> Map:
    layers = _roads(result, fit=False)
    louder_pct = [0.0, *accumulate(stretch.share_pct for stretch in working.stretches)]
    for name, low, high, style in _SHARES:
        features = [
            Feature(
                shapely.LineString([stretch.segment.start, stretch.segment.end]),
                key=f"stretch-{stretch.number}",
                label=f"Stretch {stretch.number}, {stretch.section}",
                detail=f"{stretch.segment.level_db:.1f} dB, {stretch.share_pct:.1f}% of the noise",
            )
            for stretch in working.stretches
            if low <= louder_pct[stretch.number - 1] < high
        ]
        layers.append(Layer(name, style, features, fit=low < 90))
    here = Feature(working.point[:2], label=working.receiver.label, text=working.receiver.label)
    receiver = Layer("Most exposed point", Style("#0b57d0", marker="diamond", radius=8), [here], fit=True)
    return over_backdrop(result.scenario.project, "Stretches of road that contribute", [*layers, receiver])


def _traffic(section: Any) -> str:
    return f"{section.aadt:,} vehicles a day at {section.speed_kmh:g} km/h"


def _level_words(level: Level) -> tuple[str, str]:
    if level.level_db is None:
        return "", "No result"
    return str(whole_db(level.level_db)), f"{whole_db(level.level_db)} dB LAeq(24h)"


def _roads(result: Calculated, fit: bool = True) -> list[Layer]:
    roads = [Feature(road["geometry"], width_m=road["width_m"]) for road in result.site["roads"]]
    barriers = [
        Layer(f"{status.capitalize()} barrier", style, list(_barriers(result.site["barriers"], status)))
        for status, style in (("existing", EXISTING_BARRIER), ("proposed", PROPOSED_BARRIER))
    ]
    return [Layer("Road", ROAD, roads, fit=fit), *barriers]


def _barriers(barriers: list[dict[str, Any]], status: str) -> Iterable[Feature]:
    for barrier in barriers:
        if barrier["status"] == status:
            yield Feature(barrier["geometry"], label=barrier["name"], detail=f"{barrier['height_m']:g} m high")


def _receivers(result: Calculated, words: Callable[[Level], tuple[str, str]]) -> list[Layer]:
    scenario, outcome = result.scenario, result.outcome
    pages = reverse("scenarios:receiver", args=[scenario.project_id, scenario.pk, 0]).removesuffix("0/")
    features: dict[str, list[Feature]] = {"": [], "A": [], "B": [], "C": []}
    for level in outcome.levels.values():
        text, detail = words(level)
        category = outcome.category(level.id) if level.assessed else ""
        feature = Feature((level.x, level.y), f"receivers-{level.id}", level.label, detail, f"{pages}{level.id}/", text)
        features[category].append(feature if category else replace(feature, text=""))
    judged = [
        Layer(category_name(category, outcome.criteria), style, features[category], fit=True)
        for category, style in CATEGORY_STYLES.items()
    ]
    return [Layer("Not assessed", Style("#66757d", marker="diamond", radius=3.5), features[""]), *judged]
