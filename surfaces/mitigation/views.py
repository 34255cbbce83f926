from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import redirect
from django.views.decorators.gzip import gzip_page
from django.views.decorators.http import require_POST

from assessments.accounts.roles import TEAM
from assessments.errors import InputError
from assessments.maps.responses import map_json
from assessments.methods.counting import counted
from assessments.projects.access import Request, find, project_view
from surfaces.mitigation import layers, services
from surfaces.mitigation.findings import Findings
from surfaces.mitigation.forms import OffersForm
from surfaces.mitigation.models import Appraisal, AssessmentArea


@project_view(TEAM)
@require_POST
def update(request: Request, pk: int) -> HttpResponse:
    appraisal = find(request, Appraisal, pk)
    services.update(appraisal, request.user)
    areas = {str(area.pk): area for area in appraisal.areas.active()}
    return redirect(areas.get(request.POST.get("area", ""), appraisal))


@project_view(TEAM)
@require_POST
def propose(request: Request, pk: int) -> HttpResponse:
    appraisal = find(request, Appraisal, pk)
    messages.success(request, f"Added {counted(len(services.propose_areas(appraisal, request.user)), 'area')}.")
    return redirect(appraisal)


@project_view(TEAM)
@require_POST
def offer(request: Request, pk: int) -> HttpResponse:
    appraisal, form = find(request, Appraisal, pk), OffersForm(request.POST)
    if not form.is_valid():
        raise InputError({"offered_on": "Give the date of the offers."})
    count = services.record_offers(appraisal, form.cleaned_data["offered_on"])
    messages.success(request, f"Recorded {counted(count, 'offer')}.")
    return redirect(f"{appraisal.get_absolute_url()}#treatment")


@project_view(TEAM)
@gzip_page
def map_data(request: Request, pk: int) -> HttpResponse:
    return map_json(layers.appraisal_map(Findings(find(request, Appraisal, pk))))


@project_view(TEAM)
@gzip_page
def area_map_data(request: Request, pk: int) -> HttpResponse:
    found = Findings(find(request, AssessmentArea, pk).appraisal)
    if (area := found.area(pk)) is None:
        raise Http404
    return map_json(layers.area_map(found, area))
