"""The site as map layers, to stand behind any result."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any

import shapely
from django.urls import reverse

from assessments.documents import location_plan
from assessments.maps.fields import shapes
from assessments.maps.layers import Feature, Layer, Map, Style
from assessments.projects.models import Project
from assessments.site.credits import LINZ, NZTA
from assessments.site.models import (
    Alignment,
    Barrier,
    Building,
    GroundArea,
    Highway,
    Service,
    Street,
    Terrain,
    WorkArea,
)

STREET = Style("#cfd3d0", weight=2)
HIGHWAY = Style("#c98a5e", weight=2.5)
BUILDING = Style("#98a1a3", fill="#dcdfdc", weight=0.8)
PREFERRED = Style("#37474f", weight=2.5)
OPTION = Style("#607d8b", weight=2.5, dashed=True)
WORK = Style("#0b7285", weight=3.5, opacity=0.25, marker="diamond", radius=8)
EXISTING_BARRIER = Style("#5b3a82", weight=4)
PROPOSED_BARRIER = Style("#8e44c9", weight=4, dashed=True)


def linked(records: Iterable[Any], detail: Callable[[Any], str] = lambda record: "", **more: Any) -> list[Feature]:
    """Features that open their records, keyed as `<route>-<id>`. `more` gives other fields, as functions."""
    return [
        Feature(
            record.geometry,
            key=f"{record.route}-{record.pk}",
            label=str(record),
            detail=detail(record),
            url=record.get_absolute_url(),
            **{field: value(record) for field, value in more.items()},
        )
        for record in records
    ]


def backdrop_layers(project: Project) -> list[Layer]:
    rows = Building.objects.active_in(project).values_list("geometry", "source")
    features, credit = [Feature(outline) for outline, _ in rows], _credit(LINZ, (source for _, source in rows))
    return [street_layer(project), Layer("Building", BUILDING, features, background=True, credit=credit)]


def over_backdrop(project: Project, title: str, layers: Sequence[Layer], receivers: bool = False) -> Map:
    """A map whose streets, buildings and perhaps receivers are fetched after its page, which they would hold up."""
    return Map(
        title, layers, reverse("site:backdrop", args=[project.pk], query={"receivers": 1} if receivers else None)
    )


def site_layers(
    project: Project, barriers: bool = True, work_areas: bool = True, alignments: bool = True
) -> list[Layer]:
    """Streets and buildings, and over them whichever of the rest are wanted."""
    return [
        *backdrop_layers(project),
        *(alignment_layers(project) if alignments else []),
        *([work_area_layer(project)] if work_areas else []),
        *(barrier_layers(Barrier.objects.active_in(project)) if barriers else []),
    ]


def whole_site_layers(project: Project) -> dict[str, list[Layer]]:
    """Everything, with every feature linked to its record, by the route of its register."""
    return {
        Terrain.route: [_terrain_layer(project)],
        GroundArea.route: ground_layers(project),
        Street.route: [_linked_streets(project)],
        Highway.route: [highway_layer(project)],
        Building.route: [_linked_buildings(project)],
        Service.route: [service_layer(project)],
        Alignment.route: alignment_layers(project),
        WorkArea.route: [work_area_layer(project)],
        Barrier.route: barrier_layers(Barrier.objects.active_in(project)),
    }


def street_layer(project: Project) -> Layer:
    streets = Street.objects.active_in(project).values_list("geometry", "name", "width_m", "source")
    features = [Feature(line, text=name, width_m=width) for line, name, width, _ in streets]
    return Layer("Street", STREET, features, background=True, credit=_credit(LINZ, (row[-1] for row in streets)))


def highway_layer(project: Project) -> Layer:
    sections = Highway.objects.active_in(project)
    return Layer("State highway", HIGHWAY, linked(sections), credit=_credit(NZTA, (each.source for each in sections)))


def alignment_layers(project: Project) -> list[Layer]:
    options = list(Alignment.objects.active_in(project))
    return [
        Layer(name, style, linked((o for o in options if o.preferred == preferred), lambda o: f"{o.length_m:,.0f} m"))
        for name, style, preferred in (("Route option", OPTION, False), ("Preferred route", PREFERRED, True))
    ]


def work_area_layer(project: Project) -> Layer:
    return Layer("Work area", WORK, linked(WorkArea.objects.active_in(project)))


def barrier_layers(barriers: Iterable[Barrier]) -> list[Layer]:
    barriers = list(barriers)
    return [
        Layer(f"{status.label} barrier", style, linked((b for b in barriers if b.status == status), _height))
        for status, style in ((Barrier.Status.EXISTING, EXISTING_BARRIER), (Barrier.Status.PROPOSED, PROPOSED_BARRIER))
    ]


def ground_layers(project: Project) -> list[Layer]:
    areas = list(GroundArea.objects.active_in(project))
    looks = (("Soft ground", "#7cab5f", True), ("Hard ground", "#7d9db5", False))
    return [
        Layer(
            name,
            Style(colour, weight=0.8),
            linked((area for area in areas if (area.soft_pct >= 50) == soft), lambda area: f"{area.soft_pct:g}% soft"),
        )
        for name, colour, soft in looks
    ]


def service_layer(project: Project) -> Layer:
    features = linked(Service.objects.active_in(project), lambda service: service.get_kind_display())
    return Layer("Underground service", Style("#b26a00", dashed=True, marker="square", radius=4), features)


def plan_layers(project: Project) -> list[location_plan.Layer]:
    """Streets and buildings, for a plan in a document."""
    streets = Street.objects.active_in(project)
    return [
        location_plan.Layer("Street", list(shapes(streets)), "road", list(streets.values_list("name", flat=True))),
        location_plan.Layer("Building", list(shapes(Building.objects.active_in(project))), "building"),
    ]


def _credit(owed: str, sources: Iterable[str]) -> str:
    return owed if any(sources) else ""


def _linked_streets(project: Project) -> Layer:
    streets = Street.objects.active_in(project)
    features = linked(streets, text=str, width_m=lambda street: street.width_m)
    return Layer("Street", STREET, features, credit=_credit(LINZ, (street.source for street in streets)))


def _linked_buildings(project: Project) -> Layer:
    """As `linked` would give, without making thousands of records."""
    register = reverse("buildings:list", args=[project.pk])
    rows = Building.objects.active_in(project).values_list(
        "id", "name", "geometry", "height_m", "height_assumed", "source", named=True
    )
    features = [
        Feature(
            row.geometry, f"buildings-{row.id}", row.name or f"Building {row.id}", _height(row), f"{register}{row.id}/"
        )
        for row in rows
    ]
    return Layer("Building", BUILDING, features, credit=_credit(LINZ, (row.source for row in rows)))


def _terrain_layer(project: Project) -> Layer:
    features = [
        Feature(shapely.box(model.west, model.south, model.east, model.north).exterior, key=f"terrain-{model.pk}")
        for model in Terrain.objects.active_in(project)
    ]
    return Layer("Edge of the terrain model", Style("#8a6d3b", weight=1.5, dashed=True), features)


def _height(record: Any) -> str:
    return f"{record.height_m:g} m high" + (" (assumed)" if getattr(record, "height_assumed", False) else "")
