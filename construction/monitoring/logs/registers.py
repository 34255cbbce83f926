from types import SimpleNamespace

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import URLPattern, URLResolver
from django.utils import timezone

from assessments.documents.responses import download
from assessments.projects.access import Request
from assessments.records.columns import Column, cells
from assessments.records.models import RecordQuerySet
from assessments.registers.register import Context
from construction.methods.monitoring.wording import clock_text, happens_twice, log_cautions
from construction.monitoring import plots
from construction.monitoring.follow_ups.services import follow_up_of
from construction.monitoring.logs import services
from construction.monitoring.logs.forms import ExcludeForm, ExclusionForm, LogForm, ViewForm
from construction.monitoring.logs.viewing import View
from construction.monitoring.models import Exclusion, Log
from construction.monitoring.registers import PLACE, Measurements, Parts, picture, route
from construction.predictions.services import ExpectedLevels

PERIODS_A_PAGE = 96
_VERDICT = Column(
    "Verdict", lambda log: log.result.finding.verdict.words, tone=lambda log: log.result.finding.verdict.tone
)


class Logs(Measurements[Log]):
    model = Log
    form = LogForm
    columns = ["name", _VERDICT, "kind", PLACE, "starts_at", "ends_at"]
    detail_columns = [
        *columns,
        Column("Result", lambda log: log.result.sentence),
        Column("Instrument's position", lambda log: log.setting),
        Column("Kind of vibration", lambda log: log.get_character_display() if log.kind == "vibration" else ""),
        *("kit", "rows", "alignment", "only_programmed", "weather", "notes"),
    ]
    related = ["receiver", "kit", "result"]
    search = ["name", "address", "receiver__label"]
    without = ["add"]
    intro = "Files from unattended loggers, combined into 15-minute periods and checked against the limits."
    empty = "Upload the file as your logger saved it."
    list_template = "construction/monitoring/logs.html"
    detail_template = "construction/monitoring/log.html"
    form_template = "construction/monitoring/form.html"

    def urls(self, *extra: URLPattern) -> URLResolver:
        return super().urls(
            route("<int:pk>/", self.detail_page, "detail"),
            route("<int:pk>/plot/", self.plot, "plot"),
            route("<int:pk>/frequencies/", self.frequencies, "frequencies"),
            route("<int:pk>/periods/", self.export_periods, "periods"),
        )

    def rows(self, request: Request) -> RecordQuerySet[Log]:
        return super().rows(request).defer("result__packed")

    def detail_page(self, request: Request, pk: int) -> HttpResponse:
        """A POST excludes the periods that are ticked."""
        log = self.record(request, pk)
        form = ExcludeForm(request.POST if request.method == "POST" else None)
        if form.attempt(lambda: self._exclude(request, log, **form.cleaned_data)):
            messages.success(request, "Those periods are excluded, and the log has been judged again.")
            return redirect(request.get_full_path())
        facts = [cell for cell in cells(self.all_columns(), log)[2:] if cell.column.heading != "Result"]
        context = self.detail_context(request, log) | {"exclude": form, "ticked": request.POST.getlist("periods")}
        return self.show(request, self.detail_template, record=log, facts=facts, **context)

    def _exclude(self, request: Request, log: Log, periods: list[int], minutes: int, reason: str) -> int:
        return services.exclude_periods(log, periods, minutes, reason, by=request.user)

    def detail_context(self, request: Request, record: Log) -> Context:
        form = ViewForm(request.GET)
        view = form.view(record) if form.is_valid() else View(record)
        page, columns = Paginator(view.rows(), PERIODS_A_PAGE).get_page(request.GET.get("page")), view.columns()
        return {
            "finding": record.result.finding,
            "warnings": [*record.warnings, *log_cautions(record.result.periods()), *_overlaps(record)],
            "follow_up": follow_up_of(record),
            "stale": services.stale_reason(record, ExpectedLevels(record.project, record.receiver, record.use)),
            "form": form,
            "view": view,
            "page": page,
            "columns": columns,
            "table": [(str(row.start_ms), clock_text(row.starts), _span(row), cells(columns, row)) for row in page],
            "exclusions": [
                (each, clock_text(each.starts_at), clock_text(each.ends_at))
                for each in Exclusion.objects.active().filter(log=record)
            ],
        }

    def _view(self, request: Request, pk: int) -> View:
        return ViewForm(request.GET).view(self.record(request, pk))

    def plot(self, request: Request, pk: int) -> HttpResponse:
        return picture(plots.over_time(self._view(request, pk), "narrow" in request.GET))

    def frequencies(self, request: Request, pk: int) -> HttpResponse:
        return picture(plots.log_on_the_curve(self._view(request, pk), "narrow" in request.GET))

    def export_periods(self, request: Request, pk: int) -> HttpResponse:
        view = self._view(request, pk)
        return download(view.spreadsheet(), f"{view.log.name}.xlsx")


def _span(row: SimpleNamespace) -> dict[str, str]:
    """An offset tells apart the two passes through April's repeated hour, but a browser's time box cannot show it."""
    times = {name: timezone.localtime(getattr(row, name)) for name in ("starts", "ends")}
    return {name: (at if happens_twice(at) else at.replace(tzinfo=None)).isoformat() for name, at in times.items()}


def _overlaps(log: Log) -> list[str]:
    same_place = {"receiver": log.receiver_id} if log.receiver_id else {"address__iexact": log.address}
    others = Log.objects.active().filter(project=log.project, kind=log.kind, **same_place).exclude(pk=log.pk)
    overlapping = others.filter(starts_at__lt=log.ends_at, ends_at__gt=log.starts_at)[:5]
    return [f"“{other}” covers some of the same time at this place. The two are kept apart." for other in overlapping]


class Exclusions(Parts):
    model = Exclusion
    form = ExclusionForm
    parent_field = "log"
    columns = ["starts_at", "ends_at", "log", "reason"]
    detail_columns = [
        "log",
        Column("From", lambda exclusion: clock_text(exclusion.starts_at)),
        Column("To", lambda exclusion: clock_text(exclusion.ends_at)),
        "reason",
    ]
    related = ["log"]
    intro = "Times that are left out of logs as spurious. Archive one to count that time again."

    def archive(self, request: Request, pk: int) -> HttpResponse:
        exclusion = get_object_or_404(self.rows(request), pk=pk)
        exclusion.archive()
        messages.success(request, "That time is no longer excluded, and the log has been judged again.")
        return redirect(exclusion.log)
