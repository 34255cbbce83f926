"""What is on tonight near an address, from issued schedules alone."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta

import shapely
from django.db.models import Q
from django.utils import timezone

from assessments.accounts.models import User
from assessments.documents.model import points_in
from assessments.issuing.models import Content
from assessments.issuing.selectors import named
from assessments.issuing.workflow import Status
from assessments.methods.calendar import wall_clock
from assessments.methods.counting import counted
from assessments.methods.wording import clock, day, days
from assessments.receivers.models import Receiver
from assessments.records.models import RecordQuerySet
from assessments.records.search import matching_words
from assessments.site.models import Street
from construction.methods.addresses import comparable, street_and_number
from construction.methods.periods import working_date
from construction.schedules import places
from construction.schedules.models import Schedule
from construction.schedules.places import Place

NEAR_M = 1000
MOST_SHOWN = 20
_SHORTEST_SEARCH = 3
_READ = ("content", "start_date", "end_date", "hours", "shift_pattern", "location", "geometry", "mitigation")


@dataclass(frozen=True)
class Caller:
    role: str
    name: str
    phone: str

    @property
    def dial(self) -> str:
        return re.sub(r"[^\d+]", "", self.phone)


@dataclass(frozen=True)
class NearbyWork:
    schedule: Schedule
    starts: datetime
    ends: datetime
    """Of the shift that is under way, or else the next."""
    place: Place | None
    exact: bool
    """Whether `place` is the address that was asked for, and not the nearest to it that the schedule lists."""
    distance_m: int | None
    commitments: list[str]
    contacts: list[Caller]

    @property
    def standing(self) -> str:
        now = wall_clock(timezone.now())
        if self.starts <= now:
            return "On now"
        if self.starts.date() not in (now.date(), working_date(now)):
            return "Coming"
        return "Tonight" if self.ends.date() > self.starts.date() or self.starts.hour >= 18 else "Today"

    @property
    def when(self) -> str:
        shift = f"{day(self.starts.date(), weekday=True)}, {clock(self.starts.time())} to {clock(self.ends.time())}."
        is_last = self.starts.date() >= self.schedule.end_date
        return shift if is_last else f"{shift} The last shift starts on {day(self.schedule.end_date, weekday=True)}."

    @property
    def level(self) -> str:
        if not (place := self.place) or place.level_db is None:
            away = "" if self.distance_m is None else f"The work is about {self.distance_m:,} m away. "
            return f"{away}The schedule gives no level for this address."
        said = f"Up to {place.level_db} dB outside {place.address}"
        said += f", against a limit of {place.limit_db} dB." if place.limit_db else ", which is taken as not in use."
        loudest = (place.loudest_from, place.loudest_to)
        if place.loudest_from and place.loudest_to and loudest != (self.schedule.start_date, self.schedule.end_date):
            said += f" It is loudest there on {days(place.loudest_from, place.loudest_to)}."
        return said if self.exact else f"{said} That is the closest match among the addresses in the schedule."

    @property
    def over(self) -> bool:
        return bool(self.place and self.place.limit_db and (self.place.level_db or 0) > self.place.limit_db)


def answer(found: Sequence[NearbyWork], address: str) -> str:
    if not found:
        return f"No issued schedule lists “{address}”, or is known to be within {NEAR_M / 1000:g} km of it."
    if soon := sum(work.standing != "Coming" for work in found):
        return f"{counted(soon, 'job is', 'jobs are')} on today or tonight near {address}."
    return f"Nothing is on tonight near {address}. The next shift is on {day(found[0].starts.date(), weekday=True)}."


def works_near(user: User, address: str) -> list[NearbyWork]:
    """The soonest first."""
    if len(comparable(address)) < _SHORTEST_SEARCH:
        return []
    now = wall_clock(timezone.now())
    current = Schedule.objects.visible_to(user).filter(
        status=Status.ISSUED, project__archived_at=None, end_date__gte=now.date() - timedelta(days=1)
    )
    street, _ = street_and_number(address)
    by_name = matching_words(current, ["title", "location"], address).values("pk")
    mentioning = current.filter(Q(content__addresses__contains=street) | Q(pk__in=by_name))
    mentioned = set(mentioning.values_list("pk", flat=True))
    mentioned |= _on_street(current, street)
    spots = _spots(current, address)
    found = []
    for schedule in named(current.filter(Q(pk__in=mentioned) | Q(project__in=spots)), *_READ):
        away_m = _distance_m(schedule, spots.get(schedule.project_id))
        is_near = schedule.pk in mentioned or (away_m is not None and away_m <= NEAR_M)
        if is_near and (shift := next((span for span in schedule.shifts().spans() if span[1] > now), None)):
            found.append((shift, schedule, away_m))
    found.sort(key=lambda each: (each[0], each[1].pk))
    return [_work(schedule, shift, address, away_m) for shift, schedule, away_m in found[:MOST_SHOWN]]


def _telling_word(street: str) -> str:
    return max(street.split()[:-1] or [street], key=len)


def _on_street(schedules: RecordQuerySet[Schedule], street: str) -> set[int]:
    """Those whose title or place names it, since building outlines often come with no addresses."""
    worded = matching_words(schedules, ["title", "location"], _telling_word(street))
    return {
        pk
        for pk, *texts in worded.values_list("pk", "title", "location")
        if any(f" {street} " in f" {comparable(text.replace(',', ' '))} " for text in texts)
    }


def _spots(schedules: RecordQuerySet[Schedule], address: str) -> dict[int, shapely.Geometry]:
    """Where each project's map puts the address, or else its street. A receiver that was archived is still a place."""
    street, _ = street_and_number(address)
    projects, word = schedules.values("project"), _telling_word(street)
    streets = matching_words(Street.objects.active().filter(project__in=projects), ["name"], word)
    lines: dict[int, list[str]] = {}
    for project, name, line in streets.values_list("project", "name", "geometry"):
        if comparable(name).startswith(street):
            lines.setdefault(project, []).append(line)
    spots = {project: shapely.union_all(shapely.from_wkt(each)) for project, each in lines.items()}
    receivers = matching_words(Receiver.objects.filter(project__in=projects, x__isnull=False), ["label"], word)
    for project, label, x, y in receivers.values_list("project", "label", "x", "y"):
        if comparable(label) == comparable(address):
            spots[project] = shapely.Point(x, y)
    return spots


def _distance_m(schedule: Schedule, spot: shapely.Geometry | None) -> int | None:
    if spot is None or not schedule.geometry:
        return None
    return int(round(shapely.from_wkt(schedule.geometry).distance(spot), -1))


def _work(schedule: Schedule, shift: tuple[datetime, datetime], address: str, away_m: int | None) -> NearbyWork:
    data, contacts = Content.objects.values_list("data", "parts__contacts").get(pk=schedule.content_id)
    place, exact = _best_match(places.from_json(data.get("places")), address)
    typed = points_in(schedule.mitigation)
    people = [Caller(*row[:3]) for table in contacts or () for row in table.get("rows", ()) if row[0] != "Council"]
    distance_m = place.distance_m if place and exact else away_m
    return NearbyWork(schedule, *shift, place, exact, distance_m, [*data.get("commitments", ()), *typed], people)


def _best_match(listed: Sequence[Place], address: str) -> tuple[Place | None, bool]:
    """That address, or else the nearest number in its street, or with no number the street's worst."""
    asked = comparable(address)
    street, number = street_and_number(address)
    same_street = [(place, its[1]) for place in listed if street in (its := street_and_number(place.address))[0]]
    for matches in (lambda text: text == asked, lambda text: number is not None and text.startswith(asked)):
        if found := next((place for place, _ in same_street if matches(comparable(place.address))), None):
            return found, True
    if number is not None:
        same_street.sort(key=lambda pair: abs((pair[1] or 10**9) - number))
    return (same_street[0][0] if same_street else None), False
