"""The screening's first two steps: where the work is, and what it involves."""

from dataclasses import replace

import shapely
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse

from assessments.accounts.roles import STAFF, TEAM
from assessments.errors import InputError
from assessments.maps.layers import Map
from assessments.methods import tier1
from assessments.open_data import services as open_data
from assessments.projects.access import Request, chosen_in_query, project_view
from assessments.registers.register import Context
from assessments.screenings import services
from assessments.screenings.forms import FiguresForm, ScreeningForm
from assessments.screenings.hooks import subjects
from assessments.screenings.maps import place_map
from assessments.screenings.measuring import Place
from assessments.screenings.reports import reports_in
from assessments.screenings.where import WhereForm
from assessments.screenings.wording import nearest_in_words
from assessments.site.models import Alignment, WorkArea

MOST_LISTED = 10


def questions_url(place: Place) -> str:
    """Typed figures travel in the address, so that they can be changed by going back."""
    ids = {"alignment": place.alignment and place.alignment.pk, "work_area": place.work_area and place.work_area.pk}
    query = {name: value for name, value in {**ids, **place.typed}.items() if value is not None}
    return reverse("screening:questions", args=[place.project.pk], query=query)


@project_view(TEAM)
def start(request: Request) -> HttpResponse:
    project, archived = request.project, "archived" in request.GET
    can_write = request.role in STAFF and not project.archived_at
    form = WhereForm(request.POST if request.method == "POST" and can_write else None)
    if place := form.attempt(lambda: form.save(project), atomic=False):
        try:
            open_data.ensure_surroundings(project, place.works[0], request.user)
        except InputError as error:
            messages.warning(request, f"The surroundings were not brought in. {' '.join(error.messages)}")
        return redirect(questions_url(place))
    most = None if archived or "all" in request.GET else MOST_LISTED
    reports = reports_in(project, archived, most)
    options = services.route_options(project)
    context = {
        "form": form,
        "can_write": can_write,
        "reports": reports,
        "may_have_more": len(reports) == most,
        "options": [
            (option, tier1.RATINGS[(option.screening or option.facts.suggestion).rating]) for option in options
        ],
        "exports": [(f"{each.model.route}:export", each.model._meta.verbose_name_plural) for each in subjects()],
        "work_areas": WorkArea.objects.active_in(project).only("name"),
        "map": Map("Map of the site", [], reverse("site:map-data", args=[project.pk])),
    }
    return render(request, "assessments/screenings/start.html", context)


def _surroundings(place: Place) -> Context:
    """Whether open data has shown all that is near the work, and if not whether it could."""
    shape = shapely.union_all(place.works) if place.works else None
    run = None if shape is None else open_data.latest_fetch(place.project, near=shape)
    is_fetched = bool(
        run and shape and open_data.fetched_area(place.project).covers(shape.buffer(tier1.SEARCH_RADIUS_M))
    )
    return {
        "shape": shape,
        "is_fetching": bool(run and run.is_active),
        "is_fetched": is_fetched,
        "is_part_fetched": run and not is_fetched,
    }


@project_view(STAFF)
def questions(request: Request) -> HttpResponse:
    alignment = chosen_in_query(request, Alignment, "alignment")
    work_area = None if alignment else chosen_in_query(request, WorkArea, "work_area")
    place = Place(
        request.project, alignment, work_area, {"option": request.GET["option"]} if "option" in request.GET else {}
    )
    context = _surroundings(place)
    if context["is_fetching"] and request.method != "POST":
        return render(request, "assessments/screenings/figures.html", context | {"map": place_map(place)})
    figures = FiguresForm(request.GET if "ppfs" in request.GET else None, place, bool(context["is_fetched"]))
    if typed := figures.attempt(figures.typed):
        place = replace(place, typed=typed)
    context["place"] = place
    if figures.errors or "change" in request.GET or not place.is_known:
        context |= {"form": figures, "map": place_map(place)}
        return render(request, "assessments/screenings/figures.html", context)
    form = ScreeningForm(request.POST if request.method == "POST" else None, place)
    report = form.attempt(form.judge)
    if request.htmx:
        return render(request, "assessments/screenings/_so_far.html", {"form": form, "report": report})
    if report and report.tier2:
        sets_risk = form.cleaned_data.get("sets_project_risk", False)
        return redirect(services.record(report.tier2, report.parts, request.user, sets_risk))
    nearest_m, nearest = place.nearest(place.works)
    context |= {
        "form": form,
        "map": place_map(place),
        "nearest": "" if nearest_m is None else nearest_in_words(nearest_m, nearest),
        "suggested": tier1.RATINGS[place.facts.suggestion.rating].split(" ", 1)[1].lower(),
        "rule": tier1.RULE,
    }
    return render(request, "assessments/screenings/questions.html", context)
