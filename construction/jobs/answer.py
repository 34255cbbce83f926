"""What a job's stored prediction means for the person who runs it. Nothing here calculates or saves."""

from dataclasses import dataclass
from datetime import date
from functools import cached_property

import shapely
from django.utils import timezone

from assessments.issuing.outline import digest
from assessments.methods.counting import counted
from assessments.methods.wording import day, days, listed
from assessments.open_data import services as open_data
from assessments.receivers.models import Receiver
from construction.activities.models import Activity
from construction.activities.selectors import typed_for_one_job
from construction.methods.holidays_touched import holidays_touched
from construction.methods.neighbours import Effect, notify_by
from construction.methods.prediction.crews import unlikely_totals
from construction.methods.responses import Grading, Response
from construction.methods.schedule_trigger import Need
from construction.methods.vibration.assessment import NEAREST_M
from construction.neighbours.effects import effects_of, grading_for
from construction.neighbours.services import first_shift
from construction.predictions import services as predictions
from construction.predictions.services import Result
from construction.schedules.models import Schedule
from construction.schedules.need import PREDICTION, council_due, need_under_rules

OUTERMOST_SHARE = 0.9
"""The outermost receivers are those at least this share of the farthest one's distance away."""
_EDGE_M, _KNOWN_BEYOND_M = 1, 50
_MOST_HOLIDAYS_NAMED = 3


def still_needed(activity: Activity | None) -> list[str]:
    """What must be given before there can be an answer."""
    if activity is None:
        return ["say where it is", "give the dates", "add the plant"]
    receivers = Receiver.objects.active_in(activity.project)
    of_other_jobs = typed_for_one_job(activity.project) - {activity.nearest_receiver_id}
    needed = []
    if not receivers.filter(distance_m__isnull=False).exclude(pk__in=of_other_jobs).exists():
        if not activity.work_area:
            needed.append("mark the work on the map or type the distance to the nearest home")
        elif not receivers.filter(x__isnull=False).exists():
            needed.append("add the buildings round it or type the distance to the nearest home")
    if not activity.plant.active().filter(status="working").exists():
        needed.append("add the plant")
    return needed


def holiday_warnings(activity: Activity) -> list[str]:
    touched = holidays_touched(activity.shifts())
    said = [f"The shift on {day(start, weekday=True)} touches {name}." for start, name in touched]
    if more := len(said[_MOST_HOLIDAYS_NAMED:]):
        return [*said[:_MOST_HOLIDAYS_NAMED], f"{counted(more, 'more shift touches', 'more shifts touch')} a holiday."]
    return said


@dataclass(frozen=True)
class Group:
    """The addresses that get one response, worst first."""

    response: Response
    rule: str
    effects: list[Effect]


@dataclass(frozen=True)
class Answer:
    activity: Activity
    result: Result

    @cached_property
    def need(self) -> Need:
        return need_under_rules(self.result)

    @cached_property
    def council_due(self) -> date:
        return council_due(self.activity)

    @cached_property
    def schedule(self) -> Schedule | None:
        return Schedule(activity=self.activity).duplicate_of()

    @property
    def is_issued(self) -> bool:
        return self.schedule is not None and (self.schedule.is_frozen or self.schedule.revision > 1)

    @cached_property
    def schedule_is_behind(self) -> bool:
        """Whether the prediction has changed since its schedule was drafted."""
        recorded = self.schedule.content.fingerprints.get(PREDICTION) if self.schedule else None
        return recorded is not None and recorded != digest(self.result.fingerprint)

    @property
    def is_late(self) -> bool:
        """Whether a schedule is needed, has not been issued, and should have been."""
        return bool(self.need.needed) and not self.is_issued and timezone.localdate() > self.council_due

    @property
    def headline(self) -> str:
        if self.need.needed is None:
            return "Not enough is known to say whether a schedule is needed"
        if not self.need.needed:
            return "No schedule is needed"
        if self.is_issued:
            return "A schedule is needed, and has been issued"
        due = day(self.council_due, weekday=True)
        if self.is_late:
            return f"A schedule is needed, and the date for council has passed: it was {due}"
        return f"A schedule is needed, with council by {due}"

    @property
    def tone(self) -> str:
        if self.need.needed is False:
            return "good"
        return "bad" if self.is_late else "warn"

    @property
    def notify_by(self) -> date:
        return notify_by(first_shift(self.activity))

    @property
    def is_late_to_notify(self) -> bool:
        return self.notify_by < timezone.localdate() <= self.activity.end_date

    @cached_property
    def grading(self) -> Grading:
        return grading_for(self.activity)

    @cached_property
    def effects(self) -> list[Effect]:
        """Those that the job reaches, worst first."""
        return [effect for effect in effects_of(self.result) if effect.distance_m is not None]

    @cached_property
    def groups(self) -> list[Group]:
        """From relocation down to a notice."""
        return [
            Group(step, self.grading.rule_for(step), [each for each in self.effects if each.response is step])
            for step in reversed(Response)
            if step
        ]

    @property
    def worst(self) -> Effect | None:
        return next((each for each in self.effects if each.excess_db is not None), None)

    def crew_levels_at(self, receiver_id: int) -> dict[int | None, int]:
        """By the crew's id. One that never works alone has none."""
        position = self.result.results.position_of(receiver_id)
        levels = {} if position is None else {crew.id: crew.level_at(position) for crew in self.result.crews}
        return {crew: level for crew, level in levels.items() if level is not None}

    @property
    def reason(self) -> str:
        shaken = sum(each.vibration_category > 0 for each in self.effects)
        if shaken >= (self.result.vibration or {}).get("over", 0):
            return self.need.reason
        noisy = sum(each.over_noise for each in self.effects)
        if not (noisy and shaken):
            likely = counted(shaken, "is", "are")
            return f"{self.need.reason} That is a cautious figure: {likely} likely to be."
        return (
            f"{counted(noisy, 'building is', 'buildings are')} predicted to be over the noise limit, and "
            f"{counted(shaken, 'is', 'are')} likely to be over the vibration limit."
        )

    @property
    def warnings(self) -> list[str]:
        """Reasons to doubt the counts."""
        inside = sum((each.distance_m or 0) <= NEAREST_M for each in self.effects)
        said = [self._edge_warning, *unlikely_totals(self.result.work), self.result.needs_specialist]
        if inside and self.activity.work_area:
            said.insert(0, f"The work touches {counted(inside, 'building')}. Check that it is marked on the road.")
        return list(filter(None, said))

    @property
    def _edge_warning(self) -> str:
        """Said when the map stops before the noise does, so that the counts are too low."""
        over = [each for each in self.effects if each.over_noise and each.response]
        if not over:
            return ""
        if len(self.effects) == 1:
            return "Only the nearest building is counted. Others will be over too: map them to see who to tell."
        # Beyond the reach of a notice, only someone who would get a letter is missed.
        reach_m, edge = OUTERMOST_SHARE * self.grading.notice_within_m, self._outermost()
        missing = [
            each.excess_db or 0
            for each in over
            if each.receiver_id in edge and (each.response > Response.NOTICE or (each.distance_m or 0) < reach_m)
        ]
        if not missing:
            return ""
        return f"The outermost buildings are still up to {max(missing):g} dB over. Any beyond them are not counted."

    def _outermost(self) -> set[int]:
        """The farthest receivers, and those on the edge of a map that is not known to be complete there."""
        farthest_m = max(each.distance_m or 0 for each in self.effects)
        found = {each.receiver_id for each in self.effects if (each.distance_m or 0) >= OUTERMOST_SHARE * farthest_m}
        receivers = self.result.results.site.receivers
        ids, points = receivers.ids[receivers.located], receivers.points[receivers.located]
        hull = shapely.multipoints(points).convex_hull
        if hull.area:
            found |= set(ids[shapely.dwithin(points, hull.boundary, _EDGE_M)].tolist())
        known = open_data.fetched_area(self.activity.project).buffer(-_KNOWN_BEYOND_M)
        return found - set(ids[shapely.contains(known, points)].tolist())


def answer_for(activity: Activity) -> Answer | None:
    """From the stored prediction, which may be out of date."""
    result = predictions.latest(activity)
    return Answer(activity, result) if result else None


def level_in_words(effect: Effect) -> str:
    if effect.level_db is None:
        return "Noise not assessed"
    if effect.limit_db is None:
        return f"{effect.level_db} dB, while not in use"
    said = f"{effect.level_db} dB against {effect.limit_db:g} dB"
    if effect.vibration_category:
        said += f", vibration over Category {'AB'[effect.vibration_category - 1]}"
    return said


def loud_dates_in_words(effect: Effect, shifts: int) -> str:
    """Empty if every shift is as loud as the others."""
    dates = effect.loud_dates
    if not 0 < len(dates) < shifts:
        return ""
    if len(dates) > 3:
        return f"Loudest {days(dates[0], dates[-1])}"
    return f"Loudest {listed([f'{each:%a} {each.day} {each:%b}' for each in dates])}"
