"""A project's ground conditions and vibration criteria."""

from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render

from assessments.accounts.roles import STAFF, TEAM
from assessments.documents.responses import svg
from assessments.projects.access import Request, project_view
from assessments.records import history
from construction.vibration import plots, tables
from construction.vibration.forms import CriteriaForm, GroundForm
from construction.vibration.inputs import rules_of
from construction.vibration.models import GroundConditions, VibrationCriteria


@project_view(TEAM)
def settings_page(request: Request) -> HttpResponse:
    rules, criteria = rules_of(request.project), VibrationCriteria.of(request.project)
    context = {
        "rules": rules,
        "criteria": criteria,
        "ground": GroundConditions.of(request.project),
        "limits": tables.limit_rows(rules.criteria),
        "assumptions": tables.assumptions(rules),
        "can_set_limits": request.role in STAFF,
    }
    return render(request, "construction/vibration/settings.html", context)


def _edit(request: Request, form_class: type[GroundForm | CriteriaForm]) -> HttpResponse:
    record = form_class.Meta.model.of(request.project)
    posted = (request.POST, request.FILES) if request.method == "POST" else ()
    form = form_class(*posted, instance=record, project=request.project)
    if form.attempt(form.save):
        messages.success(request, f"Saved the {str(record).lower()}. Calculate again to use them.")
        for problem in getattr(form.cleaned_data.get("history"), "problems", ()):
            messages.info(request, str(problem))
        return redirect(record)
    return render(request, "assessments/registers/form.html", {"form": form, "record": record, "title": str(record)})


@project_view(TEAM)
def edit_ground(request: Request) -> HttpResponse:
    return _edit(request, GroundForm)


@project_view(STAFF)
def edit_criteria(request: Request) -> HttpResponse:
    return _edit(request, CriteriaForm)


@project_view(TEAM)
def history_page(request: Request, model: type[GroundConditions | VibrationCriteria]) -> HttpResponse:
    record = model.of(request.project)
    revisions = history.revisions(record) if record.pk else []
    return render(request, "assessments/registers/history.html", {"record": record, "revisions": revisions})


@project_view(TEAM)
def fit_plot(request: Request) -> HttpResponse:
    ground = GroundConditions.of(request.project)
    if not ground.fwd_fit():
        raise Http404
    return svg(plots.fwd_fit(ground.sensor_distances_m, ground.sensor_ppv_mm_s, ground.test_energy_j))
