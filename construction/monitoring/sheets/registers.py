from typing import TypeVar

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect
from django.urls import URLPattern, URLResolver
from django.utils import timezone

from assessments.methods.decibels import whole_db
from assessments.projects.access import Request
from assessments.records.columns import Column, cells, columns_of
from assessments.records.models import RecordQuerySet
from assessments.registers.register import Context
from construction.monitoring import plots
from construction.monitoring.follow_ups.services import follow_up_of
from construction.monitoring.models import NoiseSheet, ShortEvent, VibrationSheet
from construction.monitoring.models.sheets import AnySheet
from construction.monitoring.registers import PLACE, Measurements, Parts, picture, route
from construction.monitoring.sheets import services
from construction.monitoring.sheets.forms import MachineForm, NoiseSheetForm, ShortEventForm, VibrationSheetForm
from construction.monitoring.sheets.results import result_of
from construction.predictions.services import ExpectedLevels

_VERDICT = Column(
    "Verdict",
    lambda sheet: result_of(sheet).finding.verdict.words,
    tone=lambda sheet: result_of(sheet).finding.verdict.tone,
)
_COLUMNS = [
    Column("Started", lambda sheet: sheet.starts_at),
    PLACE,
    _VERDICT,
    Column("Level", lambda sheet: result_of(sheet).level_text, numeric=True),
    Column("Limit", lambda sheet: result_of(sheet).limit_text, numeric=True),
    Column("Work", lambda sheet: sheet.source),
]
_CALIBRATION = Column("Calibration warnings", lambda sheet: " ".join(sheet.calibration_warnings))


def _whole(level_db: float | None) -> int | None:
    return None if level_db is None else whole_db(level_db)


Kept = TypeVar("Kept", bound=AnySheet)


class Sheets(Measurements[Kept]):
    columns = _COLUMNS
    related = ["receiver", "activity", "kit"]
    search = ["address", "receiver__label", "work", "activity__name", "surveyor"]
    list_template = "construction/monitoring/sheets.html"
    detail_template = "construction/monitoring/sheet.html"
    form_template = "construction/monitoring/form.html"

    def rows(self, request: Request) -> RecordQuerySet[Kept]:
        return super().rows(request).prefetch_related("kit__calibrations")

    def add_page(self, request: Request) -> HttpResponse:
        """Starts from now, and from the kit that was used last."""
        last = self.model.objects.active().filter(project=request.project).order_by("id").last()
        initial = {"starts_at": timezone.localtime().replace(second=0, microsecond=0), "surveyor": str(request.user)}
        return self._form_page(request, None, initial | {"kit": last and last.kit_id} | request.GET.dict())

    def detail_context(self, request: Request, record: Kept) -> Context:
        result = result_of(record)
        unused = {"Kind of building"} if record.receiver_id else set()
        typed = columns_of(self.model, self.form.Meta.fields)  # type: ignore[attr-defined]
        return {
            "result": result,
            "finding": result.finding,
            "warnings": [*record.warnings, *result.warnings],
            "working": result.working,
            "recorded": cells([column for column in typed if column.heading not in unused], record),
            "follow_up": follow_up_of(record),
            "stale": services.stale_reason(record, ExpectedLevels(record.project, record.receiver, record.use)),
        }


class NoiseSheets(Sheets[NoiseSheet]):
    model = NoiseSheet
    form = NoiseSheetForm
    detail_columns = [
        PLACE,
        _VERDICT,
        Column("Level from the works (dB)", lambda sheet: _whole(result_of(sheet).level)),
        Column("Upper bound", lambda sheet: result_of(sheet).upper_bound),
        Column("Corrected LAFmax (dB)", lambda sheet: _whole(result_of(sheet).lafmax_db)),
        *("limit_db", "lafmax_limit_db", "limit_source"),
        Column("Predicted (dB)", lambda sheet: _whole(sheet.predicted_db)),
        *NoiseSheetForm.Meta.fields,
        _CALIBRATION,
    ]
    intro = "Noise measured by someone on site. Each level is corrected and checked against the limit for you."
    empty = "Add a sheet from your phone while you are there."

    def rows(self, request: Request) -> RecordQuerySet[NoiseSheet]:
        return super().rows(request).prefetch_related("events")

    def urls(self, *extra: URLPattern) -> URLResolver:
        return super().urls(route("<int:pk>/machine/", self.machine_page, "machine"))

    def machine_page(self, request: Request, pk: int) -> HttpResponse:
        sheet = self.record(request, pk)
        form = MachineForm(request.POST if request.method == "POST" else None, sheet=sheet)
        if machine := form.attempt(lambda: services.save_machine(sheet, by=request.user, **form.cleaned_data)):
            messages.success(request, f"Saved {machine}: {machine.lp10_db:g} dB at 10 m. Plant lists can now use it.")
            return redirect(machine)
        return self.show(request, "construction/monitoring/machine.html", form=form, record=sheet)


class VibrationSheets(Sheets[VibrationSheet]):
    model = VibrationSheet
    form = VibrationSheetForm
    detail_columns = [
        PLACE,
        _VERDICT,
        Column("Level judged (mm/s)", lambda sheet: result_of(sheet).level),
        Column("Categories A / B", lambda sheet: result_of(sheet).limit_text),
        "predicted_mm_s",
        *VibrationSheetForm.Meta.fields,
        _CALIBRATION,
    ]
    intro = "Vibration measured by someone on site, checked against the limits for people and for building damage."
    empty = "Add a sheet from your phone while you are there."

    def urls(self, *extra: URLPattern) -> URLResolver:
        return super().urls(route("plot/", self.plot_all, "plot-all"), route("<int:pk>/plot/", self.plot, "plot"))

    def list_context(self, request: Request, rows: RecordQuerySet[VibrationSheet]) -> Context:
        return {"has_curve": rows.exclude(location="floor").exclude(purpose="machine").exists()}

    def plot_all(self, request: Request) -> HttpResponse:
        return picture(plots.sheets_on_the_curve(self.chosen_rows(request)[0], "narrow" in request.GET))

    def plot(self, request: Request, pk: int) -> HttpResponse:
        return picture(plots.sheets_on_the_curve([self.record(request, pk)], "narrow" in request.GET))


class ShortEvents(Parts):
    model = ShortEvent
    form = ShortEventForm
    parent_field = "sheet"
    columns = ["description", "sheet", "laeq_db", "duration_s", "count"]
    related = ["sheet__receiver"]
    intro = "Short measurements, from which each sheet's 15-minute level is worked out."
