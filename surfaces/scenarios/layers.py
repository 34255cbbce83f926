"""Scenarios and their results as map layers."""

from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import replace
from itertools import accumulate

import shapely
from django.urls import reverse

from assessments.maps.layers import (
    GRADES,
    LEVEL_COLOURS,
    LOUDER_COLOURS,
    QUIETER_COLOURS,
    Feature,
    Layer,
    Map,
    Style,
    band_layers,
)
from assessments.methods.decibels import whole_db
from assessments.receivers.footprints import footprints
from assessments.receivers.layers import receiver_layers
from assessments.site.backdrop import linked, over_backdrop, site_layers
from surfaces.methods import nzs6806
from surfaces.methods.levels import Level, ScenarioLevels
from surfaces.methods.noise_map import LEVEL_EDGES_DB
from surfaces.methods.snapshot import OUTSIDE
from surfaces.methods.wording import signed
from surfaces.scenarios import scenes
from surfaces.scenarios.models import RoadSection, Scenario
from surfaces.scenarios.results import Calculated
from surfaces.scenarios.summary import Summary, governed_of
from surfaces.scenarios.working import Working

ROAD = Style("#59666c", weight=3)
ROAD_OUTSIDE = Style("#8d989d", weight=2, dashed=True)
# Black and teal, which no contour, category or change uses.
EXISTING_WALL = Style("#111111", weight=3)
NEW_WALL = Style("#00897b", weight=5)
CATEGORY_STYLES = {"A": GRADES[0], "B": GRADES[2], "C": GRADES[3]}
LIMIT_COLOURS = {57: "#7a6a00", 64: "#c2571a", 67: "#7a1020"}
_CHANGE_EDGES_DB = (-9.95, -4.95, -2.95, -0.95, 0.95, 2.95, 4.95)
CHANGES = dict(
    zip(
        (
            *(f"{size} dB quieter" for size in ("Over 10", "5 to 10", "3 to 5", "1 to 3")),
            "Under 1 dB of change",
            *(f"{size} dB louder" for size in ("1 to 3", "3 to 5", "Over 5")),
        ),
        (*QUIETER_COLOURS[::-1], "#ffffff", *LOUDER_COLOURS[1:]),
        strict=True,
    )
)
_SURFACE_COLOURS = ("#37474f", "#c2571a", "#1b6ca8", "#2e7d32", "#a81d55", "#7a6a00")
_SHARES = (
    ("Gives the last tenth", 90, 101, Style("#8a9aa3", weight=3)),
    ("Gives the next 40%", 50, 90, Style("#f4803f", weight=5)),
    ("Gives half the noise", 0, 50, Style("#a81d55", weight=8)),
)


def change_name(change_db: float) -> str:
    """
    >>> [change_name(change) for change in (-3.0, -0.9, 1.0)]
    ['3 to 5 dB quieter', 'Under 1 dB of change', '1 to 3 dB louder']
    """
    return list(CHANGES)[bisect_right(_CHANGE_EDGES_DB, change_db)]


def category_name(category: str, summary: Summary) -> str:
    if len(governed_of(summary)) > 1:
        return f"Category {category}"
    a_db, b_db = summary["criteria"]
    spans = {"A": f"up to {a_db}", "B": f"{a_db + 1} to {b_db}", "C": f"over {b_db}"}
    return f"Category {category} ({spans[category]} dB)"


def roads_map(scenario: Scenario) -> Map:
    by_surface: dict[str, list[RoadSection]] = {}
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


def workspace_layers(
    scenario: Scenario, result: Calculated | None, view: str = "", base: Calculated | None = None
) -> list[Layer]:
    """The scenario as it now stands, among its PPFs by category, by `change` from `base`, or over its `contours`."""
    roads = road_layers(scenario, editable=not (scenario.archived_at or scenario.why_locked()))
    if result is None:
        return roads
    if view == "change" and base:
        return [*roads, *change_layers(result, base.judged)]
    if view == "contours":
        bands, colours = result.bands, dict(zip(LEVEL_EDGES_DB, LEVEL_COLOURS, strict=False))
        under = band_layers(bands, colours=[colours[int(band.low or 0)] for band in bands])
    else:
        under = [
            Layer(name, Style(LIMIT_COLOURS[limit_db], weight=1.5), [Feature(line)])
            for name, limit_db, line in result.category_lines
        ]
    return [*under, *roads, *category_layers(result)]


def road_layers(scenario: Scenario, editable: bool = False) -> list[Layer]:
    def panel(route: str, **query: int | None) -> str:
        address = reverse(f"scenarios:{route}", args=[scenario.project_id, scenario.pk], query=query)
        return address if editable else ""

    ours: list[Feature] = []
    outside: list[Feature] = []
    for section in scenario.sections.active():
        detail = f"{_traffic(section)}, {section.surface}"
        road = Feature(
            section.geometry, f"road-sections-{section.pk}", section.name, detail, section.get_absolute_url()
        )
        road.width_m, road.panel = section.width_m, panel("surface", section=section.pk)
        (outside if section.road_type == OUTSIDE else ours).append(road)
    walls: dict[str, list[Feature]] = {"existing": [], "proposed": []}
    for wall in scenes.frozen_barriers(scenario):
        drawn = Feature(wall["geometry"], f"barriers-{wall['id']}", wall["name"], f"{wall['height_m']:g} m high")
        drawn.panel = panel("wall", barrier=wall["id"]) if wall["status"] == "proposed" else ""
        walls[wall["status"]].append(drawn)
    return [
        Layer("Road outside the project", ROAD_OUTSIDE, [replace(road, width_m=0) for road in outside]),
        Layer("Road", ROAD, ours, fit=True),
        Layer("Existing barrier", EXISTING_WALL, walls["existing"]),
        Layer("New barrier", NEW_WALL, walls["proposed"]),
    ]


def category_layers(result: Calculated) -> list[Layer]:
    ppfs = result.judged.ppfs
    homes = list(zip(ppfs, _homes(result, ppfs), strict=True))
    return [
        Layer(category_name(name, result.summary), style, [home for ppf, home in homes if ppf.category() == name], True)
        for name, style in CATEGORY_STYLES.items()
    ]


def change_layers(result: Calculated, base: ScenarioLevels) -> list[Layer]:
    homes: dict[str, list[Feature]] = {name: [] for name in CHANGES}
    for ppf, home in zip(result.judged.ppfs, _homes(result, result.judged.ppfs), strict=True):
        if ppf.level_db is not None and (before_db := base.level_db(ppf.id)) is not None:
            change_db = nzs6806.change_db(before_db, ppf.level_db)
            detail = f"{home.detail}, a change of {signed(change_db)} dB"
            homes[change_name(change_db)].append(replace(home, text=signed(change_db), detail=detail))
    return [
        Layer(name, Style("#37474f", fill, weight=0.8, radius=5), homes[name], True) for name, fill in CHANGES.items()
    ]


def _homes(result: Calculated, ppfs: Sequence[Level]) -> list[Feature]:
    scenario, outlines = result.scenario, footprints(result.scenario.project)
    pages = reverse("scenarios:receiver", args=[scenario.project_id, scenario.pk, 0]).removesuffix("0/")
    homes = []
    for ppf in ppfs:
        level = "" if ppf.level_db is None else str(whole_db(ppf.level_db))
        place, detail = outlines.get(ppf.id, (ppf.x, ppf.y)), f"{level} dB, Category {ppf.category()}"
        homes.append(Feature(place, f"receivers-{ppf.id}", ppf.label, detail, f"{pages}{ppf.id}/", level))
    return homes


def working_map(result: Calculated, working: Working) -> Map:
    walls = [Feature(wall["geometry"], label=wall["name"]) for wall in result.site["barriers"]]
    roads = [Feature(road["geometry"], width_m=road["width_m"]) for road in result.site["roads"]]
    layers = [Layer("Road", ROAD, roads), Layer("Barrier", EXISTING_WALL, walls)]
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


def _traffic(section: RoadSection) -> str:
    return f"{section.aadt:,} vehicles a day at {section.speed_kmh:g} km/h"
