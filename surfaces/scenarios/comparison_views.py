"""Scenarios side by side, and their downloads."""

from django.core.paginator import Paginator
from django.http import Http404, HttpResponse, QueryDict
from django.shortcuts import render
from django.urls import reverse
from django.views.decorators.gzip import gzip_page

from assessments.accounts.roles import TEAM
from assessments.maps.layers import Map
from assessments.maps.responses import map_json
from assessments.projects.access import Request, project_view
from assessments.records.models import Conflict
from assessments.registers.register import Context
from assessments.site.backdrop import backdrop_layers
from surfaces.methods.wording import signed
from surfaces.scenarios import downloads, layers, wording
from surfaces.scenarios.forms import CompareForm
from surfaces.scenarios.models import Scenario
from surfaces.scenarios.results import MOST_COMPARED, Calculated, SideBySide, calculated, side_by_side
from surfaces.scenarios.workspace import ROWS_A_PAGE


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
    asked = form.data
    assert isinstance(asked, QueryDict)
    context: Context = {"form": form, "compared": compared, "nothing_ready": not asked.getlist("scenarios")}
    if compared:
        shown = _shown(form, compared)
        asked["base"], asked["shown"] = str(compared.base.scenario.pk), str(shown.scenario.pk)
        query = {name: asked.getlist(name) for name in form.fields}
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


def _comparison_context(request: Request, compared: SideBySide) -> Context:
    comparison = compared.comparison
    page = Paginator(comparison.ppfs, ROWS_A_PAGE).get_page(request.GET.get("page"))

    def cells(receiver: int) -> list[Context]:
        found = [(each.key, comparison.cell(each, receiver)) for each in comparison.scenarios]
        return [
            cell._asdict()
            | {"scenario": key, "tone": wording.TONES.get(cell.category)}
            | {"change": "" if cell.exact_change_db is None else signed(cell.exact_change_db)}
            for key, cell in found
        ]

    return {
        "page": page,
        "rows": [(ppf, cells(ppf.id)) for ppf in page],
        "counts": [(result, comparison.counts(result.judged)) for result in compared.results],
        "changes": [f"{other.scenario}: {wording.change(comparison, other.judged)}" for other in compared.others],
        "headline": wording.headline(compared.base.summary),
        "verdicts": [(found.do_minimum.name, wording.verdict(found)) for found in comparison.applicability],
        "with_2014": wording.with_2014(compared.base.summary),
        "clusters": [
            (each, wording.cluster_name(each), wording.enough(each.effective, each.marginal))
            for each in comparison.clusters
        ],
        "altered_rule": f"{wording.ALTERED_ROAD_RULE} {wording.UNCHECKED}",
        "mitigation_rule": f"{wording.MITIGATION_RULE} {wording.UNCHECKED}",
        "uncertainty": wording.uncertainty(compared.uncertainty_db),
    }


@project_view(TEAM)
@gzip_page
def compare_data(request: Request) -> HttpResponse:
    form, compared = _required(request)
    shown = _shown(form, compared)
    drawn = [*layers.road_layers(shown.scenario), *layers.change_layers(shown, compared.base.judged)]
    return map_json(Map("Change in noise", [*backdrop_layers(request.project), *drawn]))


@project_view(TEAM)
def download_page(request: Request, kind: str) -> HttpResponse:
    if kind not in downloads.NAMES:
        raise Http404
    return downloads.response(_required(request)[1], kind, request.user)
