"""The whole site as a map on which everything can be selected, with buildings coloured by who is in them."""

from dataclasses import replace

from django.urls import reverse

from assessments.maps.layers import Feature, Layer, Map, Style
from assessments.methods.premises import USES
from assessments.projects.models import Project
from assessments.receivers.footprints import footprints
from assessments.receivers.models import Receiver
from assessments.site.backdrop import whole_site_layers
from assessments.site.models import Building, GroundArea, Highway, Service, Street, Terrain

_BACKGROUND = {Terrain.route, GroundArea.route, Service.route, Street.route, Highway.route}
_FOCUS = Style("#0b57d0", opacity=0.35, weight=5, radius=10)
_OCCUPANTS = {
    "Not a PPF": Style("#7a6238", fill="#e8d9b5", weight=1, marker="square", radius=5),
    "Other PPF": Style("#3f1d6b", fill="#9a6fd0", weight=1.2, marker="diamond", radius=5),
    "Home": Style("#0b4f5c", fill="#6fb7c6", weight=1, radius=5),
    "To confirm": Style("#8a3b00", fill="#fba94c", weight=1.5, dashed=True, marker="triangle", radius=5),
}


def site_map(project: Project, focus: str = "") -> Map:
    """Fitted to `focus`, which is a register's route or a record's key, or else to everything."""
    by_route = whole_site_layers(project)
    # Buildings go on top, so that a work area drawn over one does not take its clicks.
    buildings = by_route.pop(Building.route)
    if focus.startswith(Building.route):
        by_route[Building.route] = buildings
    else:
        by_route |= {Building.route: _unoccupied(project, buildings), Receiver.route: occupant_layers(project)}
    framed = {focus} if focus else by_route.keys() - _BACKGROUND
    layers = [
        replace(layer, fit=route in framed, background=route in _BACKGROUND and route != Service.route and not focus)
        for route, own in by_route.items()
        if route not in _BACKGROUND or route == Street.route or not focus or focus.startswith(route)
        for layer in own
    ]
    if chosen := [feature for layer in layers for feature in layer.features if focus and feature.key == focus]:
        layers.append(Layer(chosen[0].label, _FOCUS, chosen, fit=True))
    return Map("Site", layers)


def with_panels(drawn: Map, project: Project) -> Map:
    """Each record opens for editing beside the map. Streets do not, since they lie under every stray click."""
    panels = reverse("site:page", args=[project.pk]) + "panel/"
    for layer in drawn.layers:
        for feature in layer.features:
            if feature.key.startswith((Street.route, Highway.route, Terrain.route)):
                feature.key = feature.label = ""
            elif feature.key:
                feature.panel = f"{panels}{feature.key}/"
            feature.url = ""
    return drawn


def occupant_layers(project: Project) -> list[Layer]:
    """Each receiver as its building, or as a point where it has none."""
    outlines, register = footprints(project), reverse("receivers:list", args=[project.pk])
    features: dict[str, list[Feature]] = {name: [] for name in _OCCUPANTS}
    rows = Receiver.objects.active_in(project).filter(x__isnull=False)
    for pk, x, y, label, use, is_ppf, doubt in rows.values_list("pk", "x", "y", "label", "use", "is_ppf", "doubt"):
        feature = Feature(outlines.get(pk, (x, y)), f"receivers-{pk}", label, USES[use].label, f"{register}{pk}/")
        features[_kind_of(use, bool(is_ppf), doubt)].append(feature)
    return [Layer(name, style, features[name]) for name, style in _OCCUPANTS.items()]


def _kind_of(use: str, is_ppf: bool, doubt: str) -> str:
    if doubt:
        return "To confirm"
    if not is_ppf:
        return "Not a PPF"
    return "Home" if use == "dwelling" else "Other PPF"


def _unoccupied(project: Project, buildings: list[Layer]) -> list[Layer]:
    occupied = {f"buildings-{pk}" for pk in Receiver.objects.active_in(project).values_list("building", flat=True)}
    return [
        replace(layer, name="No receiver", features=[each for each in layer.features if each.key not in occupied])
        for layer in buildings
    ]
