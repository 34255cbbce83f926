"""Scenarios side by side, and their downloads."""

from typing import Any

from django.core.paginator import Paginator
from django.http import Http404, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.views.decorators.gzip import gzip_page

from assessments.accounts.roles import TEAM
from assessments.maps.layers import Map
from assessments.maps.responses import map_json
from assessments.projects.access import Request, project_view
from assessments.records.models import Conflict
from surfaces.scenarios import downloads, layers, wording
from surfaces.scenarios.forms import CompareForm
from surfaces.scenarios.models import Scenario
from surfaces.scenarios.result_views import ROWS_A_PAGE
from surfaces.scenarios.results import MOST_COMPARED, Calculated, SideBySide, calculated, side_by_side


def _chosen(request: Request) -> tuple[CompareForm, SideBySide | None]:
    """The scenarios in the query string, or else all that have a result."""
    asked = request.GET.copy()
    if "scenarios" not in asked:
        ready = calculated(request.project, Scenario.objects.active_in(request.project))
        asked.setlist("scenarios", [str(pk) for pk in ready][:MOST_COMPARED])
    form = CompareForm(asked, project=request.project)
    values = form.cleaned_data if form.is_valid() else {}
    base = values["base"] if values and values["base"] in values["scenarios"] else None
    return form, form.attempt(lambda: side_by_side(request.project, list(values["scenarios"]), base))


def _required(request: Request) -> tuple[CompareForm, SideBySide]:
    form, compared = _chosen(request)
    if compared is None:
        raise Conflict(" ".join(str(said) for errors in form.errors.values() for said in errors))
    return form, compared


def _shown(form: CompareForm, compared: SideBySide) -> Calculated:
    wanted = (result for result in compared.others if result.scenario == form.cleaned_data["shown"])
    return next(wanted, (compared.others or compared.results)[-1])


@project_view(TEAM)
def compare_page(request: Request) -> HttpResponse:
    form, compared = _chosen(request)
    context: dict[str, Any] = {"form": form, "compared": compared, "nothing_ready": not form.data.getlist("scenarios")}  # type: ignore[attr-defined]
    if compared:
        shown = _shown(form, compared)
        form.data["base"], form.data["shown"] = str(compared.base.scenario.pk), str(shown.scenario.pk)  # type: ignore[index]
        query = {name: form.data.getlist(name) for name in form.fields}  # type: ignore[attr-defined]
        context |= _comparison_context(request, compared) | {
            "shown": shown,
            "map": Map(
                "Change in noise", [], reverse("scenarios:compare-data", args=[request.project.pk], query=query)
            ),
            "downloads": [
                (name, reverse("scenarios:download", args=[request.project.pk, kind], query=query))
                for kind, name in downloads.NAMES.items()
            ],
        }
    return render(request, "surfaces/scenarios/compare.html", context)


def _comparison_context(request: Request, compared: SideBySide) -> dict[str, Any]:
    comparison = compared.comparison
    page = Paginator(comparison.ppfs, ROWS_A_PAGE).get_page(request.GET.get("page"))

    def cells(receiver: int) -> list[dict[str, Any]]:
        found = [(outcome.key, comparison.cell(outcome, receiver)) for outcome in comparison.outcomes]
        return [
            cell._asdict()
            | {"scenario": key, "tone": wording.TONES[cell.category], "change": wording.signed(cell.change_db)}
            for key, cell in found
        ]

    return {
        "page": page,
        "rows": [(ppf, cells(ppf.id)) for ppf in page],
        "counts": [(result, comparison.counts(result.outcome)) for result in compared.results],
        "changes": [wording.change(comparison, result.outcome) for result in compared.others],
        "headline": wording.headline(compared.base.summary),
        "altered": [(test, wording.altered_road(test)) for test in comparison.altered_road_tests],
        "clusters": [(cluster, wording.cluster_name(cluster)) for cluster in comparison.clusters],
        "altered_rule": wording.ALTERED_ROAD_RULE,
        "mitigation_rule": wording.MITIGATION_RULE,
        "uncertainty": wording.uncertainty(compared.uncertainty_db),
    }


@project_view(TEAM)
@gzip_page
def compare_data(request: Request) -> HttpResponse:
    form, compared = _required(request)
    return map_json(layers.change_map(compared, _shown(form, compared)))


@project_view(TEAM)
def download_page(request: Request, kind: str) -> HttpResponse:
    if kind not in downloads.NAMES:
        raise Http404
    return downloads.response(_required(request)[1], kind, request.user)
