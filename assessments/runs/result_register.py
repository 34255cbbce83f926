"""Pages for a record that has one kind of run, which starts whenever the record is saved."""

from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import URLPattern, URLResolver, path, reverse
from django.views.decorators.gzip import gzip_page
from django.views.decorators.http import require_POST

from assessments.documents.responses import svg
from assessments.maps.layers import Map
from assessments.maps.responses import map_json
from assessments.projects.access import Request, project_view
from assessments.registers.forms import RecordForm
from assessments.registers.register import Context, Kept, Register
from assessments.runs import services as runs
from assessments.runs.calculations import FORMATS, Calculation, report_download
from assessments.runs.models import Run


class ResultRegister(Register[Kept]):
    calculation: Calculation[Kept]

    def urls(self, *extra: URLPattern) -> URLResolver:
        reads, writes = project_view(self.model.readers), project_view(self.model.writers)
        return super().urls(
            path("<int:pk>/calculate/", writes(require_POST(self.calculate_page)), name="calculate"),
            path("<int:pk>/chart.svg", reads(self.chart), name="chart"),
            path("<int:pk>/download/<slug:kind>/", reads(self.download_page), name="download"),
            *extra,
        )

    def result_context(self, request: Request, record: Kept, result: Run) -> Context:
        return {}

    def save(self, request: Request, form: RecordForm) -> Kept:
        record = form.save()
        self.calculation.after_saving(self.model.objects.get(pk=record.pk), request.user)
        return record

    def detail_context(self, request: Request, record: Kept) -> Context:
        run = runs.latest(self.calculation.kind, record)
        result = run if run and run.is_complete else runs.latest_complete(self.calculation.kind, record)
        routes = {f"{name}_route": f"{self.model.route}:{name}" for name in ("calculate", "chart", "download")}
        context: Context = {**routes, "run": run, "formats": FORMATS}
        if result is None or (run and run.is_active):
            return context
        found = {"result": result, "summary": result.summary, "stale": runs.stale_reason(result, record)}
        return context | found | self.result_context(request, record, result)

    def calculate_page(self, request: Request, pk: int) -> HttpResponse:
        record = get_object_or_404(self.rows(request), pk=pk)
        self.calculation.start(record, request.user)
        return redirect(record)

    def chart(self, request: Request, pk: int) -> HttpResponse:
        run = self.calculation.result_of(get_object_or_404(self.rows(request), pk=pk))
        return svg(self.calculation.chart(run))

    def download_page(self, request: Request, pk: int, kind: str) -> HttpResponse:
        return report_download(self.calculation, get_object_or_404(self.rows(request), pk=pk), kind)


class MappedResultRegister(ResultRegister[Kept]):
    """Its result has a map, which is fetched once the page is showing."""

    def urls(self, *extra: URLPattern) -> URLResolver:
        view = project_view(self.model.readers)(gzip_page(self.map_data))
        return super().urls(path("<int:pk>/map.json", view, name="map-data"), *extra)

    def result_map(self, request: Request, record: Kept, result: Run) -> Map:
        raise NotImplementedError

    def map_data(self, request: Request, pk: int) -> HttpResponse:
        record = get_object_or_404(self.rows(request), pk=pk)
        return map_json(self.result_map(request, record, self.calculation.result_of(record)))

    def fetched_map(self, title: str, record: Kept, **query: int | str) -> Map:
        return Map(title, [], reverse(f"{self.model.route}:map-data", args=[record.project_id, record.pk], query=query))
