from typing import Any

from django import forms
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_POST

from assessments.accounts.roles import TEAM
from assessments.errors import InputError
from assessments.projects.access import Request, find, project_view
from assessments.runs import services as runs
from construction.activities.models import Activity
from construction.advice import services
from construction.advice.blocks import good_practice
from construction.advice.comparing import compare
from construction.advice.runs import ADVICE
from construction.advice.wording import LAST_RESORTS, STEP_TITLES
from construction.methods.advice.barriers import HEIGHTS_M
from construction.predictions import services as predictions


@project_view(TEAM)
def advice_page(request: Request, activity_id: int) -> HttpResponse:
    activity = find(request, Activity, activity_id)
    if request.method == "POST":
        services.start(activity, request.user)
        return redirect("advice:activity", request.project.pk, activity.pk)
    latest, run = runs.latest(ADVICE, activity), services.current_run(activity)
    context: dict[str, Any] = {
        "activity": activity,
        "latest": latest,
        "run": run,
        "measures": good_practice([activity]),
    }
    if run:
        advice = services.advice_in(run)
        numbered = list(enumerate(advice.options))
        context |= {
            "advice": advice,
            "best_number": advice.best and advice.options.index(advice.best),
            "options": {step: [pair for pair in numbered if pair[1].step == step] for step in STEP_TITLES},
            "last_resorts": [(title, rule, getattr(advice, name)) for name, (title, rule) in LAST_RESORTS.items()],
            "highest_barrier_m": HEIGHTS_M[-1],
        }
    return render(request, "construction/advice/advice.html", context)


class _Choice(forms.Form):
    run = forms.IntegerField()
    option = forms.IntegerField()


@project_view(TEAM)
@require_POST
def apply_option(request: Request, activity_id: int) -> HttpResponse:
    activity, choice = find(request, Activity, activity_id), _Choice(request.POST)
    if not choice.is_valid():
        raise InputError({"option": "Choose one of the options."})
    services.apply(activity, choice.cleaned_data["run"], choice.cleaned_data["option"], request.user)
    return redirect("advice:compare", request.project.pk, activity.variant_of_id or activity.pk)


@project_view(TEAM)
def compare_page(request: Request, activity_id: int) -> HttpResponse:
    columns = compare(find(request, Activity, activity_id))
    context = {
        "columns": columns,
        "activity": columns[0].activity,
        "run": predictions.unfinished_run(request.project),
        "needs_calculating": any(column.result is None or column.result.stale for column in columns),
    }
    return render(request, "construction/advice/compare.html", context)
