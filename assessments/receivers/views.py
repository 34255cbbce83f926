import re

import shapely
from django.contrib import messages
from django.http import HttpResponse, JsonResponse
from django.shortcuts import redirect, render
from django.template.defaultfilters import pluralize
from django.urls import reverse
from django.views.decorators.http import require_POST

from assessments.accounts.roles import TEAM
from assessments.maps.fields import shapes
from assessments.pages.returning import back_to
from assessments.projects.access import Request, project_view
from assessments.receivers.changes import change_receivers, to_confirm
from assessments.receivers.forms import ChangeManyForm, ClickedForm, FromBuildingsForm
from assessments.receivers.models import Receiver
from assessments.receivers.services import receivers_from_buildings
from assessments.registers.searched_choices import options_response
from assessments.site.models import Building

_KINDS_OF_KEY = (Receiver.route, Building.route)
_SIZES_M2 = (20, 30, 40, 50, 60)


@project_view(TEAM)
def from_buildings(request: Request) -> HttpResponse:
    buildings = Building.objects.active_in(request.project)
    assumed = buildings.filter(height_assumed=True).values_list("height_m", flat=True)
    initial = {"default_height_m": height} if (height := assumed.first()) else {}
    form = FromBuildingsForm(request.POST or None, initial=initial)
    if done := form.attempt(lambda: receivers_from_buildings(request.project, request.user, **form.cleaned_data)):
        messages.success(request, str(done))
        return redirect("receivers:list", request.project.pk)
    areas = shapely.area(shapes(buildings))
    context = {
        "form": form,
        "count": len(areas),
        "assumed": assumed.count(),
        "sizes": [(size, int((areas < size).sum())) for size in _SIZES_M2],
    }
    return render(request, "assessments/receivers/from_buildings.html", context)


@project_view(TEAM)
@require_POST
def change_many(request: Request) -> HttpResponse:
    """`keys` are the map's, such as receivers-1,buildings-7. With no `action` it only shows the form."""
    keys, action = ",".join(request.POST.getlist("keys")), request.POST.get("action")
    ids, buildings = ({int(pk) for pk in re.findall(rf"{kind}-(\d{{1,18}})", keys)} for kind in _KINDS_OF_KEY)
    if action == "confirm-all":
        ids = set(to_confirm(request.project).values_list("pk", flat=True))
    form = ChangeManyForm(request.POST if action else None, auto_id="many-%s")

    def change() -> int:
        given = {} if action == "confirm-all" else form.cleaned_data
        archive = action == "archive"
        return change_receivers(request.project, ids, request.user, archive=archive, buildings=buildings, **given)

    if count := form.attempt(change):
        done = "Left out" if action == "archive" else "Saved"
        messages.success(request, f"{done} {count:,} receiver{pluralize(count)}.")
        return back_to(request, reverse("receivers:list", args=[request.project.pk]))
    context = {"form": form, "keys": keys, "count": len(ids) + len(buildings), "buildings": len(buildings)}
    page = "_change.html" if "HX-Request" in request.headers else "change.html"
    return render(request, f"assessments/receivers/{page}", context)


@project_view(TEAM)
def options(request: Request) -> HttpResponse:
    return options_response(request, Receiver.objects.active_in(request.project), ["label"])


@project_view(TEAM)
@require_POST
def add_clicked(request: Request) -> HttpResponse:
    form = ClickedForm(request.POST, project=request.project)
    if receiver := form.attempt(form.save):
        return JsonResponse({"label": receiver.label}, status=201)
    named = [f"{field.label}: {error}" for field in form for error in field.errors]
    return JsonResponse({"errors": [*named, *form.non_field_errors()]}, status=400)
