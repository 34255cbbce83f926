"""The national picture: causes, regions, time to close, and complaints against nights worked."""

from collections import Counter
from dataclasses import dataclass, replace
from datetime import date, timedelta
from typing import Any

from django.db.models import Count, Q, QuerySet, Sum

from assessments.documents.spreadsheets import Sheet
from assessments.projects.models import Project
from construction.activities.models import Activity
from construction.activities.selectors import SHIFT_FIELDS
from construction.complaints.models import Complaint
from construction.methods.shifts import DAY, Shifts, span_on, split_by_period

_UNKNOWN = "Not yet known"
_CLOSING_BANDS = {"Within a day": 1, "1 to 3 days": 3, "3 to 7 days": 7, "1 to 2 weeks": 14, "2 to 4 weeks": 28}


@dataclass(frozen=True)
class Tally:
    label: str
    complaints: int


@dataclass(frozen=True)
class Month:
    starts: date
    complaints: int
    nights_worked: int

    @property
    def per_ten_nights(self) -> float | None:
        return 10 * self.complaints / self.nights_worked if self.nights_worked else None


@dataclass(frozen=True)
class Trends:
    since: date
    until: date
    total: int
    still_open: int
    mean_days_to_close: float | None
    causes: list[Tally]
    regions: list[Tally]
    closing: list[Tally]
    months: list[Month]

    @property
    def commonest_cause(self) -> Tally | None:
        return next((tally for tally in self.causes if tally.label != _UNKNOWN), None)

    def sheets(self) -> list[Sheet]:
        tallies = {"Cause": self.causes, "Region": self.regions, "Time to close": self.closing}
        by_month = [(f"{m.starts:%Y-%m}", m.complaints, m.nights_worked, m.per_ten_nights) for m in self.months]
        return [
            *(
                Sheet(name, [name, "Complaints"], [(t.label, t.complaints) for t in rows])
                for name, rows in tallies.items()
            ),
            Sheet("Month", ["Month", "Complaints", "Nights worked", "Complaints for 10 nights"], by_month),
        ]


def trends_of(projects: QuerySet[Project], since: date, until: date) -> Trends:
    """Reads the complaints twice, grouped by project and then by day and cause, and adds up the rest here."""
    rows = Complaint.objects.active().filter(project__in=projects, received_on__range=(since, until)).order_by()
    within = {
        f"within_{days}": Count("project", filter=Q(hours_to_close__lte=24 * days)) for days in _CLOSING_BANDS.values()
    }
    sums = {"total": Count("*"), "closed": Count("hours_to_close"), "hours": Sum("hours_to_close", default=0), **within}
    by_project: list[Any] = list(rows.values("project").annotate(**sums).order_by("project"))
    totals = {name: sum(group[name] for group in by_project) for name in sums}
    running = [0, *(totals[name] for name in within), totals["closed"]]
    region_of, labels = dict(projects.values_list("pk", "region")), dict(Complaint.Cause.choices)
    regions: Counter[str] = Counter()
    for group in by_project:
        regions[region_of[group["project"]]] += group["total"]
    causes: Counter[str] = Counter()
    months: Counter[date] = Counter()
    for cause, day, count in rows.values_list("cause", "received_on").annotate(count=Count("*")).order_by("cause"):
        causes[labels.get(cause, _UNKNOWN)] += count
        months[day.replace(day=1)] += count
    return Trends(
        since,
        until,
        total=totals["total"],
        still_open=totals["total"] - totals["closed"],
        mean_days_to_close=totals["hours"] / totals["closed"] / 24 if totals["closed"] else None,
        causes=[Tally(*pair) for pair in causes.most_common()],
        regions=[Tally(*pair) for pair in regions.most_common()],
        closing=[Tally(label, running[i + 1] - running[i]) for i, label in enumerate([*_CLOSING_BANDS, "Longer"])],
        months=_months(months, nights_worked(projects, since, until), since, until),
    )


def _months(complaints: Counter[date], nights: set[tuple[int, date]], since: date, until: date) -> list[Month]:
    worked = Counter(night.replace(day=1) for _, night in nights)
    numbers = range(since.year * 12 + since.month - 1, until.year * 12 + until.month)
    firsts = [date(number // 12, number % 12 + 1, 1) for number in numbers]
    return [Month(first, complaints[first], worked[first]) for first in firsts]


def nights_worked(projects: QuerySet[Project], since: date, until: date) -> set[tuple[int, date]]:
    """Each project's nights with programmed work between 20:00 and 06:30, by the date on which the night begins."""
    activities = Activity.objects.active().filter(
        project__in=projects, variant_of=None, start_date__lte=until + DAY, end_date__gte=since
    )
    nights = set()
    for activity in activities.select_related("project").only(*SHIFT_FIELDS):
        shifts = activity.shifts()
        shifts = replace(shifts, start_date=max(shifts.start_date, since), end_date=min(shifts.end_date, until + DAY))
        if offsets := _nights_after_start(shifts):
            nights |= {(activity.project_id, day + offset) for day in shifts.dates() for offset in offsets}
    return {(project, night) for project, night in nights if since <= night <= until}


def _nights_after_start(shifts: Shifts) -> set[timedelta]:
    """Which nights a shift touches, counted from the day on which it starts. It is the same for every shift."""
    pieces = split_by_period(span_on(shifts.start_date, shifts.starts, shifts.ends))
    return {(start - DAY / 2).date() - shifts.start_date for period, (start, _) in pieces if period.is_night}
