"""Pages for a record that has one kind of run, which starts whenever the record is saved."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import URLPattern, URLResolver, path, reverse
from django.views.decorators.gzip import gzip_page
from django.views.decorators.http import require_POST

from assessments.accounts.models import User
from assessments.documents.model import Block, Document, Notice, Paragraph
from assessments.documents.pdf import to_pdf
from assessments.documents.responses import download, svg
from assessments.documents.spreadsheets import Sheet, workbook
from assessments.documents.word import to_docx
from assessments.maps.layers import Map
from assessments.maps.responses import map_json
from assessments.methods.premises import PPF_MEANING
from assessments.projects.access import Request, project_view
from assessments.records.columns import as_text
from assessments.records.models import Conflict
from assessments.registers.forms import RecordForm
from assessments.registers.register import Register
from assessments.runs import services as runs
from assessments.runs.kinds import RunKind
from assessments.runs.models import Run

FORMATS = {"pdf": "Report (PDF)", "docx": "Report (Word)", "xlsx": "Excel"}
STALE = "This result is out of date: something that it depends on has changed since it was calculated."


@dataclass(frozen=True)
class Reporting:
    """Each function takes the record and its complete run."""

    blocks: Callable[[Any, Run], list[Block]]
    sheets: Callable[[Any, Run], list[Sheet]]
    chart: Callable[[Run], bytes]


class ResultRegister(Register):
    kind: RunKind
    reporting: Reporting

    def urls(self, *extra: URLPattern) -> URLResolver:
        reads, writes = project_view(self.model.readers), project_view(self.model.writers)
        return super().urls(
            path("<int:pk>/calculate/", writes(require_POST(self.calculate_page)), name="calculate"),
            path("<int:pk>/chart.svg", reads(self.chart), name="chart"),
            path("<int:pk>/download/<slug:kind>/", reads(self.download_page), name="download"),
            *extra,
        )

    def start(self, record: Any, user: User) -> Run:
        record.check_editable()
        return runs.start(record.project, self.kind, record, user=user)

    def after_saving(self, record: Any, user: User) -> None:
        self.start(record, user)

    def result_of(self, record: Any) -> Run:
        if run := runs.latest_complete(self.kind, record):
            return run
        raise Conflict(f"{record} has no result yet. Calculate it first.")

    def result_context(self, request: Request, record: Any, result: Run) -> dict[str, Any]:
        return {}

    def save(self, request: Request, form: RecordForm) -> Any:
        record = form.save()
        self.after_saving(self.model.objects.get(pk=record.pk), request.user)
        return record

    def detail_context(self, request: Request, record: Any) -> dict[str, Any]:
        run = runs.latest(self.kind, record)
        result = run if run and run.is_complete else runs.latest_complete(self.kind, record)
        routes = {f"{name}_route": f"{self.model.route}:{name}" for name in ("calculate", "chart", "download")}
        context: dict[str, Any] = routes | {"run": run, "formats": FORMATS}
        if result is None or (run and run.is_active):
            return context
        found = {"result": result, "summary": result.summary, "stale": runs.is_stale(result, record)}
        return context | found | self.result_context(request, record, result)

    def calculate_page(self, request: Request, pk: int) -> HttpResponse:
        record = get_object_or_404(self.rows(request), pk=pk)
        self.start(record, request.user)
        return redirect(record)

    def chart(self, request: Request, pk: int) -> HttpResponse:
        run = self.result_of(get_object_or_404(self.rows(request), pk=pk))
        return svg(self.reporting.chart(run))

    def download_page(self, request: Request, pk: int, kind: str) -> HttpResponse:
        return self.download(get_object_or_404(self.rows(request), pk=pk), kind)

    def download(self, record: Any, kind: str) -> HttpResponse:
        if kind not in FORMATS:
            raise Http404
        run = self.result_of(record)
        notices = [*[STALE] * runs.is_stale(run, record), run.summary["correction_set"]["notice"]]
        if kind == "xlsx":
            about = Sheet(
                "About", ["About"], [[said] for said in (str(record), str(record.project), *notices, PPF_MEANING)]
            )
            return download(workbook([*self.reporting.sheets(record, run), about]), f"{record}.xlsx")
        answer, *rest = self.reporting.blocks(record, run)
        document = Document(
            title=str(record),
            subtitle=record.project.name,
            reference=self.kind.title,
            facts=[("Calculated", as_text(run.finished_at)), ("Method version", run.method_version)],
            blocks=[answer, Paragraph(PPF_MEANING), *(Notice(said, tone="warn") for said in notices), *rest],
        )
        return download((to_pdf if kind == "pdf" else to_docx)(document), f"{record}.{kind}")


class MappedResultRegister(ResultRegister):
    """Its result has a map, which is fetched once the page is showing."""

    def urls(self, *extra: URLPattern) -> URLResolver:
        view = project_view(self.model.readers)(gzip_page(self.map_data))
        return super().urls(path("<int:pk>/map.json", view, name="map-data"), *extra)

    def result_map(self, request: Request, record: Any, result: Run) -> Map:
        raise NotImplementedError

    def map_data(self, request: Request, pk: int) -> HttpResponse:
        record = get_object_or_404(self.rows(request), pk=pk)
        return map_json(self.result_map(request, record, self.result_of(record)))

    def fetched_map(self, title: str, record: Any, **query: Any) -> Map:
        return Map(title, [], reverse(f"{self.model.route}:map-data", args=[record.project_id, record.pk], query=query))
