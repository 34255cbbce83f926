"""The site's map, and the panel in which anything on it is drawn or changed."""

from django.contrib import messages
from django.db.models import Count, Q
from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.text import capfirst
from django.views.decorators.gzip import gzip_page

from assessments.accounts.roles import TEAM
from assessments.maps.forms import GeometryWidget
from assessments.maps.layers import Map
from assessments.maps.responses import map_json
from assessments.projects.access import Request, find, project_view
from assessments.receivers.layers import receiver_layers
from assessments.receivers.models import Receiver
from assessments.receivers.registers import Receivers
from assessments.records.models import Conflict, ProjectRecord
from assessments.records.paging import page_of
from assessments.records.search import matching_words, words_asked
from assessments.registers.register import Context
from assessments.site.backdrop import backdrop_layers
from assessments.site.registers import REGISTERS
from assessments.workspace import layers

_REGISTERS = {register.model.route: register for register in (*REGISTERS[:2], Receivers(), *REGISTERS[2:])}
_DRAWN = {route: register for route, register in _REGISTERS.items() if "add" not in register.without}


def _context(request: Request) -> Context:
    project = request.project
    receivers = Receiver.objects.active_in(project)
    kinds = [
        {
            "route": route,
            "one": capfirst(str(register.model._meta.verbose_name)),
            "many": capfirst(str(register.model._meta.verbose_name_plural)),
            "count": register.model.objects.active_in(project).count(),
            "list": reverse(f"{route}:list", args=[project.pk]),
            "is_drawn": route in _DRAWN,
        }
        for route, register in _REGISTERS.items()
    ]
    listed = matching_words(receivers, ["label"], words_asked(request)).only("project", "label", "use", "floors")
    return {
        "kinds": kinds,
        "counts": {str(kind["route"]).replace("-", "_"): kind["count"] for kind in kinds},
        "is_empty": not any(kind["count"] for kind in kinds),
        "totals": receivers.aggregate(ppfs=Count("pk", Q(is_ppf=True)), others=Count("pk", Q(is_ppf=False))),
        "page": page_of(listed, request),
        "can_write": not project.archived_at,
        "map": Map("Map of the site", [], reverse("site:map-data", args=[project.pk], query={"panels": 1})),
    }


@project_view(TEAM)
def site_page(request: Request) -> HttpResponse:
    return render(request, "assessments/workspace/page.html", _context(request))


@project_view(TEAM)
def panel(request: Request, key: str) -> HttpResponse:
    """`key` is a register's route, to draw a new record, or a record's key on the map, to change it."""
    route, _, number = key.rpartition("-")
    if not number.isdecimal():
        route, number = key, ""
    if not (register := _DRAWN.get(route)):
        raise Http404
    record = find(request, register.model, int(number)) if number else None
    if not request.htmx:
        return redirect(record or reverse(f"{route}:add", args=[request.project.pk]))
    if record and "archive" in request.POST:
        record.archive()
        return _changed(request, f"Archived {record}.")
    form = register.form(request.POST or None, instance=record, project=request.project)
    for field in form.fields.values():
        if isinstance(field.widget, GeometryWidget):
            field.widget.on_page_map = True
    title = str(record) if record else f"New {register.model._meta.verbose_name}"

    def save() -> ProjectRecord:
        if record and record.archived_at:
            raise Conflict("Someone has archived this. Restore it to change it.")
        return register.save(request, form)

    if saved := form.attempt(save):
        return _changed(request, f"Saved {saved}.")
    return render(request, "assessments/workspace/_edit.html", {"form": form, "record": record, "title": title})


def _changed(request: Request, said: str) -> HttpResponse:
    messages.success(request, said)
    return render(request, "assessments/workspace/_changed.html", _context(request))


@project_view(TEAM)
@gzip_page
def map_data(request: Request) -> HttpResponse:
    drawn = layers.site_map(request.project, request.GET.get("focus", ""))
    return map_json(layers.with_panels(drawn, request.project) if "panels" in request.GET else drawn)


@project_view(TEAM)
@gzip_page
def backdrop_data(request: Request) -> HttpResponse:
    receivers = receiver_layers(request.project) if "receivers" in request.GET else []
    return map_json(Map("Site", [*backdrop_layers(request.project), *receivers]))
