from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect
from django.urls import URLPattern, URLResolver, path
from django.utils.safestring import mark_safe
from django.views.decorators.http import require_POST

from assessments.accounts.roles import STAFF, TEAM
from assessments.documents.model import Document
from assessments.documents.screen import to_html
from assessments.projects.access import Request, find, project_view
from assessments.records.columns import cells, columns_of
from assessments.records.models import RecordQuerySet
from assessments.registers.register import Context, Register
from surfaces.surveys import services
from surfaces.surveys.forms import SurveyForm
from surfaces.surveys.imports import WHAT_TO_UPLOAD
from surfaces.surveys.models import SETTINGS, Survey


class Surveys(Register):
    model = Survey
    form = SurveyForm
    columns = ["name", "kind", "surveyed_on"]
    related = ["regression"]
    intro = "Measure how noisy a surface really is, and use the result in this project's road noise predictions."
    empty = "Choose a kind of survey below."
    list_template = "surfaces/surveys/list.html"
    detail_template = "surfaces/surveys/detail.html"
    form_template = "surfaces/surveys/form.html"

    def urls(self, *extra: URLPattern) -> URLResolver:
        team = project_view(TEAM)
        return super().urls(
            path("<int:pk>/plot.png", team(_plot), name="plot"),
            path("<int:pk>/pdf/", team(lambda request, pk: services.report(find(request, Survey, pk))), name="pdf"),
            path(
                "<int:pk>/xlsx/", team(lambda request, pk: services.spreadsheet(find(request, Survey, pk))), name="xlsx"
            ),
            path("<int:pk>/correction/", project_view(STAFF)(require_POST(_save_correction)), name="correction"),
        )

    def list_context(self, request: Request, rows: RecordQuerySet[Survey]) -> Context:
        return {"kinds": WHAT_TO_UPLOAD}

    def detail_context(self, request: Request, record: Survey) -> Context:
        findings = services.findings_of(record)
        tables = Document(title=record.name, blocks=services.tables(findings)) if findings else None
        return {
            "findings": findings,
            "has_plot": bool(findings and findings.draw),
            "tables": tables and mark_safe(to_html(tables, title_block=False)),
            "what_to_upload": WHAT_TO_UPLOAD[record.kind],  # type: ignore[index]
            "settings": cells(columns_of(Survey, ["kind", "surveyed_on", *SETTINGS[record.kind], "notes"]), record),
        }


def _plot(request: Request, pk: int) -> HttpResponse:
    return HttpResponse(services.plot(services.needed_findings(find(request, Survey, pk))), content_type="image/png")


def _save_correction(request: Request, pk: int) -> HttpResponse:
    measured = services.save_correction(find(request, Survey, pk), request.POST.get("surface", ""), request.user)
    messages.success(request, f"This project's predictions now use the measured value for {measured.surface}.")
    return redirect(measured)
