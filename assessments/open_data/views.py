import shapely
from django.conf import settings
from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.views.decorators.http import require_POST

from assessments.accounts.roles import TEAM
from assessments.errors import InputError
from assessments.open_data import administration, catalogue, services
from assessments.open_data.forms import FetchForm, correction_form
from assessments.pages.returning import back_to
from assessments.projects.access import Request, administrators_only, project_view
from assessments.runs.models import Run
from assessments.site.models import WorkArea


@project_view(TEAM)
@require_POST
def fetch(request: Request) -> HttpResponse:
    form, project = FetchForm(request.POST), request.project

    def start() -> Run:
        given = form.cleaned_data
        place = shapely.from_wkt(given["geometry"]) if given["geometry"] else services.usual_place(project)
        if place is None:
            raise InputError({"": "First find a place with the search box, or draw a work area."})
        is_new = not WorkArea.objects.active_in(project).filter(geometry=given["geometry"]).exists()
        if given["keep"] and given["geometry"].startswith("LINESTRING") and is_new:
            WorkArea.objects.create(project=project, name=given["label"][:200] or "Stretch", geometry=place)
        return services.start_fetch(project, place, request.user, given["radius_m"])

    if not form.attempt(start):
        messages.error(request, " ".join(str(error) for errors in form.errors.values() for error in errors))
    return back_to(request, reverse("site:page", args=[project.pk]))


@administrators_only
@require_POST
def switch(request: Request) -> HttpResponse:
    administration.switch(on="on" in request.POST)
    messages.success(request, f"Open data is {'on' if services.is_on() else 'off'}.")
    return back_to(request, reverse("open-data:services"))


@administrators_only
def service_list(request: Request) -> HttpResponse:
    faults = administration.faults() if request.method == "POST" else {}
    context = {
        "is_on": services.is_on(),
        "is_fixed": bool(settings.OPEN_DATA),
        "tested": bool(faults),
        "services": [(service, faults.get(key)) for key, service in catalogue.corrected().items()],
    }
    return render(request, "assessments/open_data/services.html", context)


@administrators_only
def correct(request: Request, key: str) -> HttpResponse:
    if not (service := catalogue.corrected().get(key)):
        raise Http404
    form = correction_form(service)(request.POST or None)

    def save() -> catalogue.Service:
        fields = {name: form.cleaned_data[f"fields.{name}"] for name in service.fields}
        return administration.correct(key, form.cleaned_data["address"], fields)

    if form.attempt(save):
        messages.success(request, f"Saved {service.title}.")
        return redirect("open-data:services")
    return render(request, "assessments/open_data/correct.html", {"form": form, "service": service})
