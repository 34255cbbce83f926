from dataclasses import replace

from django.http import HttpResponse
from django.shortcuts import render
from django.utils.text import capfirst
from django.views.decorators.gzip import gzip_page

from assessments.accounts.roles import TEAM
from assessments.maps.layers import Layer, Map, Style
from assessments.maps.responses import map_json
from assessments.projects.access import Request, project_view
from assessments.projects.models import Project
from assessments.receivers.layers import receiver_layers
from assessments.site.backdrop import backdrop_layers, whole_site_layers
from assessments.site.models import GroundArea, Service, Street, Terrain
from assessments.site.registers import REGISTERS, site_map

_BACKGROUND = {Terrain.route, GroundArea.route, Service.route, Street.route}
_FOCUS = Style("#0b57d0", opacity=0.35, weight=5, radius=10)


@project_view(TEAM)
def site_page(request: Request) -> HttpResponse:
    kinds = [
        {
            "name": capfirst(register.model._meta.verbose_name_plural),
            "count": register.model.objects.active_in(request.project).count(),
            "route": register.model.route,
            "list": f"{register.model.route}:list",
            "add": f"{register.model.route}:add",
        }
        for register in REGISTERS
    ]
    context = {
        "kinds": kinds,
        "is_empty": not any(kind["count"] for kind in kinds),
        "map": site_map(request, "Map of the site"),
    }
    return render(request, "assessments/workspace/page.html", context)


@project_view(TEAM)
@gzip_page
def map_data(request: Request) -> HttpResponse:
    return map_json(_whole_site(request.project, request.GET.get("focus", "")))


@project_view(TEAM)
@gzip_page
def backdrop_data(request: Request) -> HttpResponse:
    receivers = receiver_layers(request.project) if "receivers" in request.GET else []
    return map_json(Map("Site", [*backdrop_layers(request.project), *receivers]))


def _whole_site(project: Project, focus: str) -> Map:
    by_route = whole_site_layers(project) | {"receivers": receiver_layers(project)}
    framed = {focus} if focus else by_route.keys() - _BACKGROUND
    layers = [
        replace(layer, fit=route in framed)
        for route, own in by_route.items()
        if route not in _BACKGROUND or route == Street.route or not focus or focus.startswith(route)
        for layer in own
    ]
    chosen = [feature for layer in layers for feature in layer.features if focus and feature.key == focus]
    if chosen:
        layers.append(Layer(chosen[0].label, _FOCUS, chosen, fit=True))
    return Map("Site", layers)
