from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST

from assessments.calculator_kit.views import page_context
from assessments.documents.responses import download, svg
from assessments.errors import InputError
from assessments.projects.access import Request, administrators_only, signed_in
from surfaces.corrections import catalogue, services
from surfaces.corrections.charts import corrections_chart
from surfaces.corrections.forms import CorrectionForm, TrafficForm
from surfaces.corrections.models import KEY_PREFIX, LoadedSet
from surfaces.methods.corrections import CorrectionSet


@signed_in
def catalogue_page(request: Request) -> HttpResponse:
    form, sets = TrafficForm(request.GET), services.all_sets()
    traffic = form.traffic()
    entries = catalogue.entries(sets, traffic)
    ageing = {entry.ageing: entry for entry in reversed(entries) if entry.ageing}
    context = {"form": form, "sets": sets, "traffic": traffic, "entries": entries, "ageing": reversed(ageing.values())}
    return render(request, "surfaces/corrections/catalogue.html", context)


@signed_in
def catalogue_chart(request: Request) -> HttpResponse:
    sets = services.all_sets()
    chart = corrections_chart(sets, catalogue.entries(sets, TrafficForm(request.GET).traffic()))
    return svg(chart)


@signed_in
def catalogue_export(request: Request) -> HttpResponse:
    return download(catalogue.spreadsheet(services.all_sets(), TrafficForm(request.GET).traffic()), "Surfaces.xlsx")


@signed_in
def calculator(request: Request) -> HttpResponse:
    form = CorrectionForm(services.all_sets(), request.GET)
    return render(request, "assessments/calculator_kit/page.html", page_context(form, form.result()))


@signed_in
def set_list(request: Request) -> HttpResponse:
    return render(request, "surfaces/corrections/sets.html", {"sets": services.all_sets()})


@signed_in
def set_detail(request: Request, key: str) -> HttpResponse:
    context = {"set": set_or_404(key), "is_loaded": key.startswith(KEY_PREFIX)}
    return render(request, "surfaces/corrections/set.html", context)


@signed_in
def set_export(request: Request, key: str) -> HttpResponse:
    corrections = set_or_404(key)
    return download(catalogue.set_spreadsheet(corrections), f"{corrections.title}.xlsx")


@administrators_only
@require_POST
def withdraw(request: Request, key: str) -> HttpResponse:
    services.withdraw(loaded_or_404(key))
    messages.success(request, f"Withdrawn. New predictions use {services.get_set().name}.")
    return redirect("corrections:set", key)


@administrators_only
@require_POST
def reinstate(request: Request, key: str) -> HttpResponse:
    services.reinstate(loaded_or_404(key))
    messages.success(request, "This is now the set in force, and new predictions use it.")
    return redirect("corrections:set", key)


def set_or_404(key: str) -> CorrectionSet:
    try:
        return services.get_set(key)
    except InputError:
        raise Http404 from None


def loaded_or_404(key: str) -> LoadedSet:
    if not set_or_404(key).key.startswith(KEY_PREFIX):
        raise Http404
    return get_object_or_404(LoadedSet, pk=key.removeprefix(KEY_PREFIX))
