"""Plans and warnings as map layers."""

from collections.abc import Sequence

import shapely

from assessments.maps.layers import Feature, Layer, Map, Style
from assessments.methods.decibels import whole_db
from assessments.projects.models import Project
from assessments.site.backdrop import backdrop_layers, over_backdrop
from surfaces.choice.plans import ShownPlan
from surfaces.methods.surface_warnings import TITLES, Paved, SurfaceWarning
from surfaces.scenarios.layers import NEW_WALL, ROAD

NEW_SURFACE_COLOURS = ("#1b6ca8", "#c2571a", "#a81d55", "#7a6a00", "#00838f")
_PPFS = {
    "Already in Category A": Style("#66757d", radius=3.5),
    "Brought into Category A": Style("#1a7f45", marker="square", radius=5.5),
    "Still over Category A": Style("#b42318", marker="triangle", radius=6.5),
}
_WARNINGS = {
    "first-year": Style("#e0a100", weight=11, dashed=True),
    "designation": Style("#b42318", weight=7, marker="triangle", radius=9),
    "rumble-strip": Style("#7b2cbf", weight=4, dashed=True, marker="square", radius=7),
    "roughness": Style("#8a4b08", weight=6, marker="square", radius=8),
    "joint": Style("#5c3600", fill="#ffc233", marker="diamond", radius=9),
}


def warning_layers(warnings: Sequence[SurfaceWarning]) -> list[Layer]:
    numbered = list(enumerate(warnings, start=1))
    return [
        Layer(
            TITLES[kind],
            style,
            [Feature(w.shape, f"warning-{n}", w.where, w.message) for n, w in numbered if w.kind == kind],
        )
        for kind, style in _WARNINGS.items()
    ]


def warnings_map(project: Project, roads: Sequence[Paved], warnings: Sequence[SurfaceWarning]) -> Map:
    road = Layer(
        "Road", ROAD, [Feature(paved.line, label=paved.name, detail=paved.surface) for paved in roads], fit=True
    )
    return over_backdrop(project, "Warnings", [road, *warning_layers(warnings)], receivers=True)


def plan_map(project: Project, shown: ShownPlan) -> Map:
    kept = [Feature(shapely.LineString(part["line"])) for part in shown.plan["sections"] if not part["resurfaced"]]
    by_surface: dict[str, list[Feature]] = {}
    barriers: list[Feature] = []
    for work in shown.works:
        feature = Feature(work.line, f"work-{work.number}", work.where, work.what)
        (by_surface.setdefault(work.surface, []) if work.surface else barriers).append(feature)
    surfaces = [
        Layer(f"New {name}", Style(NEW_SURFACE_COLOURS[index % len(NEW_SURFACE_COLOURS)], weight=8), features, fit=True)
        for index, (name, features) in enumerate(by_surface.items())
    ]
    ppfs: dict[str, list[Feature]] = {outcome: [] for outcome in _PPFS}
    for ppf in shown.ppfs:
        detail = f"{whole_db(ppf.before_db)} dB untreated, {whole_db(ppf.after_db)} dB with this plan"
        ppfs[ppf.outcome].append(Feature((ppf.x, ppf.y), f"receivers-{ppf.id}", ppf.label, detail))
    layers = [
        *backdrop_layers(project),
        Layer("Surface kept", ROAD, kept, fit=True),
        *surfaces,
        Layer("New barrier", NEW_WALL, barriers),
        *(Layer(outcome, style, ppfs[outcome]) for outcome, style in _PPFS.items()),
        # The first year on chipseal would cover every new length of asphalt.
        *(layer for layer in warning_layers(shown.warnings) if layer.name != TITLES["first-year"]),
    ]
    return Map(f"Plan {shown.plan['number']}", layers)
