"""The national picture: causes, regions, time to close, and complaints against nights worked."""

from collections import Counter
from dataclasses import dataclass, replace
from datetime import date, timedelta
from typing import Any

from django.db.models import Avg, Count, Q

from assessments.documents.spreadsheets import Sheet
from construction.activities.models import Activity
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


def trends_of(projects: Any, since: date, until: date) -> Trends:
    rows = Complaint.objects.active().filter(project__in=projects, received_on__range=(since, until)).order_by()
    within = {
        f"within_{days}": Count("pk", filter=Q(hours_to_close__lte=24 * days)) for days in _CLOSING_BANDS.values()
    }
    totals = rows.aggregate(total=Count("pk"), closed=Count("hours_to_close"), mean=Avg("hours_to_close"), **within)
    running = [0, *(totals[name] for name in within), totals["closed"]]
    labels = dict(Complaint.Cause.choices)
    causes = Counter({labels.get(cause, _UNKNOWN): count for cause, count in _counted(rows, "cause")})
    region_of = dict(projects.values_list("pk", "region"))
    regions: Counter[str] = Counter()
    for project, count in _counted(rows, "project"):
        regions[region_of[project]] += count
    return Trends(
        since,
        until,
        total=totals["total"],
        still_open=totals["total"] - totals["closed"],
        mean_days_to_close=None if totals["mean"] is None else totals["mean"] / 24,
        causes=[Tally(*pair) for pair in causes.most_common()],
        regions=[Tally(*pair) for pair in regions.most_common()],
        closing=[Tally(label, running[i + 1] - running[i]) for i, label in enumerate([*_CLOSING_BANDS, "Longer"])],
        months=_months(rows, nights_worked(projects, since, until), since, until),
    )


def _counted(rows: Any, field: str) -> list[tuple[Any, int]]:
    return list(rows.values_list(field).annotate(Count("pk")).order_by(field))


def _months(rows: Any, nights: set[tuple[int, date]], since: date, until: date) -> list[Month]:
    complaints: Counter[date] = Counter()
    for day, count in _counted(rows, "received_on"):
        complaints[day.replace(day=1)] += count
    worked = Counter(night.replace(day=1) for _, night in nights)
    numbers = range(since.year * 12 + since.month - 1, until.year * 12 + until.month)
    firsts = [date(number // 12, number % 12 + 1, 1) for number in numbers]
    return [Month(first, complaints[first], worked[first]) for first in firsts]


def nights_worked(projects: Any, since: date, until: date) -> set[tuple[int, date]]:
    """Each project's nights with programmed work between 20:00 and 06:30, by the date on which the night begins."""
    activities = Activity.objects.active().filter(
        project__in=projects, variant_of=None, start_date__lte=until + DAY, end_date__gte=since
    )
    nights = set()
    for activity in activities.select_related("project"):
        shifts = activity.shifts()
        shifts = replace(shifts, start_date=max(shifts.start_date, since), end_date=min(shifts.end_date, until + DAY))
        if offsets := _nights_after_start(shifts):
            nights |= {(activity.project_id, day + offset) for day in shifts.dates() for offset in offsets}
    return {(project, night) for project, night in nights if since <= night <= until}


def _nights_after_start(shifts: Shifts) -> set[timedelta]:
    """Which nights a shift touches, counted from the day on which it starts. It is the same for every shift."""
    pieces = split_by_period(span_on(shifts.start_date, shifts.starts, shifts.ends))
    return {(start - DAY / 2).date() - shifts.start_date for period, (start, _) in pieces if period.is_night}
