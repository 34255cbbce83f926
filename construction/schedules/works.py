"""Current and coming works across a person's projects, from issued schedules alone, as a map and a calendar."""

from calendar import Calendar
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date, timedelta

from django.db.models import QuerySet
from django.utils import timezone
from django.utils.safestring import SafeString, mark_safe
from django.utils.text import Truncator

from assessments.accounts.models import User
from assessments.issuing.changes import Difference, differences_between
from assessments.issuing.selectors import named
from assessments.issuing.workflow import Status
from assessments.maps.layers import Feature, Layer, Map, Style
from assessments.methods.calendar import wall_clock
from assessments.methods.wording import days
from assessments.projects.models import Project
from assessments.registers.register import Context
from assessments.site.backdrop import STREET
from assessments.site.models import Street
from construction.schedules.models import Schedule

_UNDER_WAY = Style("#b45309", weight=6, opacity=0.4, marker="triangle", radius=9)
_COMING = Style("#0b4f5c", weight=5, opacity=0.3, dashed=True, marker="diamond", radius=9)
_SHOWN = ("start_date", "end_date", "hours", "shift_pattern", "location", "geometry")
_MOST_CHANGES_SHOWN = 3
MOST_ACROSS_PROJECTS = 50
"""Past this, a map and calendar of many projects cannot be read. The page says how many it leaves out."""


@dataclass(frozen=True)
class Work:
    schedule: Schedule
    under_way: bool
    changes: Sequence[Difference]
    more_changes: int

    @property
    def dates(self) -> str:
        return days(self.schedule.start_date, self.schedule.end_date)


@dataclass(frozen=True)
class Entry:
    label: str
    url: str
    at_night: bool


@dataclass(frozen=True)
class Day:
    date: date
    in_month: bool
    works: list[Entry]
    """Each schedule with a shift starting that day."""

    @property
    def time_element(self) -> SafeString:
        """Drawn here because Django's date filter would take a tenth of the page's time. It holds no typed text."""
        weekday, month = (f'<span class="in-list">{words}</span>' for words in (f"{self.date:%a} ", f" {self.date:%b}"))
        return mark_safe(f'<time datetime="{self.date}">{weekday}{self.date.day}{month}</time>')


def overview(user: User, month_text: str = "", project: Project | None = None) -> Context:
    today = timezone.localdate()
    readable = Schedule.objects.visible_to(user).filter(project__archived_at=None)
    readable = readable.filter(project=project) if project else readable
    in_force = readable.filter(status=Status.ISSUED).order_by("start_date", "id")
    most = None if project else MOST_ACROSS_PROJECTS
    current = named(in_force.filter(end_date__gte=today - timedelta(days=1)), *_SHOWN)
    shown, works_left_out = _first(current, most)
    works = _works(shown, today)
    month = _month(month_text, today)
    weeks = Calendar().monthdatescalendar(month.year, month.month)
    in_month = in_force.filter(start_date__lte=weeks[-1][-1], end_date__gte=weeks[0][0])
    on_calendar, calendar_left_out = _first(in_month.only("project", "title", "shift_pattern"), most)
    withdrawn = readable.filter(status=Status.WITHDRAWN, end_date__gte=today)
    return {
        "works": works,
        "works_left_out": works_left_out,
        "calendar_left_out": calendar_left_out,
        "under_way": sum(work.under_way for work in works),
        "withdrawn": _not_replaced(withdrawn, in_force),
        "map": _map(works),
        "today": today,
        "month": month,
        "previous_month": month - timedelta(days=1),
        "next_month": month + timedelta(days=31),
        "weeks": _weeks(on_calendar, weeks, month),
    }


def _first(rows: QuerySet[Schedule], most: int | None) -> tuple[list[Schedule], int]:
    """The first rows, and how many that leaves out."""
    found = list(rows[:most])
    return found, rows.count() - len(found) if len(found) == most else 0


def _not_replaced(withdrawn: QuerySet[Schedule], in_force: QuerySet[Schedule]) -> list[Schedule]:
    if not withdrawn.exists():
        return []
    return list(withdrawn.exclude(series__in=in_force.values("series")).select_related("series"))


def _works(schedules: Iterable[Schedule], today: date) -> list[Work]:
    now = wall_clock(timezone.now())
    current = [schedule for schedule in schedules if schedule.end_date >= today or schedule.shifts().span_at(now)]
    revised = Schedule.objects.active().filter(series__in={s.series_id for s in current if s.revision > 1})
    revisions = {
        (s.series_id, s.revision): s
        for s in revised.select_related("content").defer("content__parts", "content__data", "content__addresses")
    }
    works = []
    for schedule in current:
        earlier, this = (revisions.get((schedule.series_id, schedule.revision - back)) for back in (1, 0))
        changes = differences_between(earlier, this) if earlier and this else []
        shown = changes[:_MOST_CHANGES_SHOWN]
        works.append(Work(schedule, schedule.start_date <= today, shown, len(changes) - len(shown)))
    return works


def _map(works: Sequence[Work]) -> Map | None:
    def features(under_way: bool) -> list[Feature]:
        return [
            Feature(
                work.schedule.geometry,
                key=f"schedule-{work.schedule.pk}",
                label=work.schedule.title,
                detail=f"{work.dates}. {work.schedule.hours}.",
                url=work.schedule.get_absolute_url(),
                text=str(work.schedule.series),
            )
            for work in works
            if work.schedule.geometry and work.under_way == under_way
        ]

    layers = [
        Layer("Coming", _COMING, features(False), fit=True),
        Layer("Under way", _UNDER_WAY, features(True), fit=True),
    ]
    if not any(layer.features for layer in layers):
        return None
    streets = Street.objects.active().filter(project__in={work.schedule.project_id for work in works})
    backdrop = [
        Feature(line, text=name, width_m=m) for line, name, m in streets.values_list("geometry", "name", "width_m")
    ]
    return Map("Current and coming works", [Layer("Street", STREET, backdrop), *layers])


def _month(text: str, today: date) -> date:
    try:
        month = date.fromisoformat(f"{text}-01")
    except ValueError:
        month = today
    return (month if 2000 <= month.year <= 2100 else today).replace(day=1)


def _weeks(schedules: Iterable[Schedule], weeks: list[list[date]], month: date) -> list[list[Day]]:
    showing = []
    for schedule in schedules:
        shifts = schedule.shifts()
        label = Truncator(schedule.title).chars(40)
        if shifts.at_night and "night" not in label.lower():
            label = f"Night: {label}"
        showing.append((shifts, Entry(label, schedule.get_absolute_url(), shifts.at_night)))
    return [
        [
            Day(day, day.month == month.month, [entry for shifts, entry in showing if shifts.works_on(day)])
            for day in week
        ]
        for week in weeks
    ]
