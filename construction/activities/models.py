from datetime import date, time, timedelta
from typing import TYPE_CHECKING

from django.core.exceptions import ValidationError
from django.db import models
from django.utils import timezone

from assessments.methods.wording import days
from assessments.records.addresses import address_of
from assessments.records.dates import year_fault
from assessments.records.models import ProjectRecord
from construction.activities import wording
from construction.activities.validators import validate_barriers, validate_weekdays
from construction.methods.shifts import Shifts

if TYPE_CHECKING:
    from construction.plant.models import PlantItem

EARLIEST, LATEST = date(2000, 1, 1), date(2099, 12, 31)
LONGEST_YEARS = 10
METHODS = {"guide": "The construction guide's", "detailed": "Detailed (ISO 9613-2)"}


def monday_to_friday() -> list[int]:
    return [0, 1, 2, 3, 4]


class Activity(ProjectRecord):
    name = models.CharField(max_length=200, help_text="Such as “Night mill and pave, northbound”.")
    description = models.TextField(blank=True, help_text="What will be done. It is quoted in schedules.")
    work_area = models.ForeignKey(
        "site.WorkArea",
        on_delete=models.PROTECT,
        null=True,
        blank=True,
        related_name="activities",
        help_text="Levels are predicted from its nearest point. With none, each receiver's typed distance is used.",
    )
    nearest_receiver = models.ForeignKey(
        "receivers.Receiver",
        on_delete=models.PROTECT,
        null=True,
        blank=True,
        related_name="nearest_to",
        help_text="A receiver whose typed distance is from this activity alone, so that no other is judged there.",
    )
    moves_along = models.BooleanField(
        "moves along the road",
        default=False,
        help_text="The work advances evenly from the start of a line to its end, one stretch each shift.",
    )
    start_date = models.DateField("first shift")
    end_date = models.DateField("last shift", help_text="The date on which the last shift starts.")
    weekdays = models.JSONField(
        "days",
        default=monday_to_friday,
        validators=[validate_weekdays],
        help_text="The days on which a shift starts, from 0 for Monday to 6 for Sunday.",
    )
    shift_start = models.TimeField("shift starts", default=time(7, 30))
    shift_end = models.TimeField(
        "shift ends", default=time(18), help_text="A time at or before the start is on the next day."
    )
    works_public_holidays = models.BooleanField(
        "works on public holidays", default=True, help_text="Public holidays have Sunday's lower noise limits."
    )
    night_reason = models.TextField(
        "reason for night or weekend work", blank=True, help_text="Why it cannot be done on a weekday, by day."
    )
    method = models.CharField(
        "noise method",
        max_length=10,
        choices=METHODS,
        default="guide",
        help_text="The detailed method needs a work area, and counts the ground, the air and everything on the map. "
        "Staff can fix the choice for a project.",
    )
    use_site_screening = models.BooleanField(
        "allow for screening",
        default=False,
        help_text="By the barriers, hoardings and buildings on the site map. The unscreened level is still shown.",
    )
    barriers = models.JSONField(
        "its own barriers",
        default=list,
        blank=True,
        validators=[validate_barriers],
        help_text="Barriers put up for this activity alone: a list of `line` (NZTM points) and `height_m`.",
    )
    variant_of = models.ForeignKey(
        "self", on_delete=models.PROTECT, null=True, blank=True, editable=False, related_name="variants"
    )
    variant_note = models.TextField("what this variant changes", blank=True)

    route = "activities"

    class Meta:
        ordering = ["start_date", "name", "id"]
        verbose_name_plural = "activities"

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        """A current job opens where it is checked. A variant or an archived one has only its record."""
        route = "activities:detail" if self.variant_of_id or self.archived_at else "jobs:check"
        return address_of(route, self.project_id, self.pk)

    def clean(self) -> None:
        if errors := self._date_errors() | self._place_errors():
            raise ValidationError(errors)

    def _date_errors(self) -> dict[str, str]:
        dates = {"start_date": self.start_date, "end_date": self.end_date}
        years = range(EARLIEST.year, LATEST.year + 1)
        if unlikely := {name: fault for name, day in dates.items() if day and (fault := year_fault(day, years))}:
            return unlikely
        if not (self.start_date and self.end_date):
            return {}
        if self.end_date < self.start_date:
            return {"end_date": "The last shift cannot be before the first."}
        if (self.end_date - self.start_date).days > 366 * LONGEST_YEARS:
            return {"end_date": f"An activity can last up to {LONGEST_YEARS} years."}
        try:
            validate_weekdays(self.weekdays)
        except ValidationError:
            return {}  # The field's own validation reports it.
        self.weekdays = sorted(set(self.weekdays))
        if not self.shifts().dates():
            return {"weekdays": "No shift falls between these dates on these days. Check public holidays too."}
        return {}

    def _place_errors(self) -> dict[str, str]:
        if self.moves_along and not (self.work_area and self.work_area.shape.geom_type == "LineString"):
            return {"moves_along": "Work can move along only a work area that is drawn as a single line."}
        return {}

    def shifts(self) -> Shifts:
        return Shifts(
            self.start_date,
            self.end_date,
            tuple(self.weekdays),
            self.shift_start,
            self.shift_end,
            self.works_public_holidays,
            self.project.region or None,
        )

    def current_plant(self) -> list["PlantItem"]:
        """Filtered here rather than in the database, so that it can use a prefetch of `plant`."""
        return [item for item in self.plant.all() if item.archived_at is None]

    @property
    def dates_in_words(self) -> str:
        return days(self.start_date, self.end_date)

    @property
    def hours_in_words(self) -> str:
        """The weekly pattern. Issued plans' fingerprints include this, so rewording it would put them out of date."""
        return f"{wording.working_week(self.weekdays)}, {wording.hours(self.shift_start, self.shift_end)}"

    @property
    def shifts_in_words(self) -> str:
        """Names only the days that the dates include, so that one Friday night is not "Monday to Friday"."""
        span = range(min((self.end_date - self.start_date).days + 1, 7))
        worked = {(self.start_date.weekday() + later) % 7 for later in span}.intersection(self.weekdays)
        week = wording.working_week(sorted(worked) or self.weekdays)
        return f"{week}, {wording.hours(self.shift_start, self.shift_end)}"

    @property
    def stage(self) -> str:
        today = timezone.localdate()
        if today < self.start_date:
            return "Coming"
        overnight = self.shift_end <= self.shift_start
        return "Under way" if today <= self.end_date + timedelta(days=overnight) else "Finished"
