from typing import Any

from django.contrib import messages
from django.db.models import Count, Q
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect

from assessments.projects.access import Request
from assessments.records.columns import Column
from assessments.registers.filters import RecordFilter
from assessments.registers.register import Register
from construction.activities import services, wording
from construction.activities.forms import ActivityForm
from construction.activities.models import Activity

_STAGE_TONES = {"Coming": "info", "Under way": "good", "Finished": ""}
_PLACE = Column("Where", lambda activity: str(activity.work_area or "At each receiver's typed distance"))


def _barriers(activity: Activity) -> str:
    return ", ".join(f"{barrier['height_m']:g} m high" for barrier in activity.barriers)


class Activities(Register):
    model = Activity
    form = ActivityForm
    columns = [
        Column("Activity", str),
        _PLACE,
        Column("Dates", lambda activity: activity.dates_in_words),
        Column("Hours", lambda activity: activity.shifts_in_words),
        Column("Machines", lambda activity: activity.machines or "None yet", numeric=True),
        Column("Stage", lambda activity: activity.stage, tone=lambda activity: _STAGE_TONES[activity.stage]),
    ]
    detail_columns = [
        "name",
        "description",
        _PLACE,
        "moves_along",
        "start_date",
        "end_date",
        Column("Days", lambda activity: wording.working_week(activity.weekdays)),
        "shift_start",
        "shift_end",
        "works_public_holidays",
        "night_reason",
        "method",
        "use_site_screening",
        Column("Its own barriers", _barriers),
        "variant_of",
    ]
    related = ["work_area", "variant_of", "project"]
    search = ["name", "description"]
    intro = (
        "An activity is one job, in one place, with one set of machines. Predictions and schedules are made for each."
    )
    empty = "Check the first one: mark its place, give its dates and drop in its plant list."
    detail_template = "construction/activities/detail.html"
    form_template = "construction/activities/form.html"

    def add_page(self, request: Request) -> HttpResponse:
        """A job starts on the page that checks it. A form that was opened before that is still taken."""
        return super().add_page(request) if request.method == "POST" else redirect("jobs:new", request.project.pk)

    def chosen_rows(self, request: Request) -> tuple[Any, RecordFilter | None]:
        """Current variants are listed on their original's page instead."""
        rows, filters = super().chosen_rows(request)
        rows = rows.filter(Q(variant_of__isnull=True) | Q(archived_at__isnull=False))
        counted = rows.annotate(machines=Count("plant", filter=Q(plant__archived_at__isnull=True)))
        return counted.order_by(*Activity._meta.ordering or ()), filters

    def detail_context(self, request: Request, record: Any) -> dict[str, Any]:
        items = record.plant.active().select_related("haul_route", "crew")
        plant = [(item, item.movement_in_words, item.vibration_in_words, item.machine()) for item in items]
        return {
            "plant": plant,
            "variants": record.variants.active(),
            "shift_count": len(record.shifts().dates()),
            "barriers": _barriers(record),
            "stage_tone": _STAGE_TONES[record.stage],
        }

    def make_variant(self, request: Request, pk: int) -> HttpResponse:
        variant = services.make_variant(get_object_or_404(self.rows(request), pk=pk), by=request.user)
        messages.success(request, "This is a copy to try changes on. Change its hours or plant, then compare.")
        return redirect(variant)

    def adopt(self, request: Request, pk: int) -> HttpResponse:
        variant = get_object_or_404(self.rows(request), pk=pk)
        original = services.adopt_variant(variant, by=request.user)
        messages.success(request, f"{original} now has the place, hours and plant of {variant}.")
        return redirect(original)
