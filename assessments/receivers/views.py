import shapely
from django.contrib import messages
from django.http import HttpResponse, JsonResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_POST

from assessments.accounts.roles import TEAM
from assessments.maps.fields import shapes
from assessments.projects.access import Request, project_view
from assessments.receivers.forms import ClickedForm, FromBuildingsForm
from assessments.receivers.models import Receiver
from assessments.receivers.services import receivers_from_buildings
from assessments.registers.searched_choices import options_response
from assessments.site.models import Building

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
