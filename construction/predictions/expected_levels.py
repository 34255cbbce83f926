"""The limits and the prediction that a measurement at one place is compared with."""

from dataclasses import dataclass, replace
from datetime import UTC, datetime, timedelta
from functools import cache, cached_property

from assessments.projects.models import Project
from assessments.receivers.models import Receiver
from construction.activities.models import Activity
from construction.methods.monitoring.vibration import Comfort, Damage, VibrationLimits
from construction.methods.noise_criteria import Limit
from construction.methods.periods import Period
from construction.methods.vibration.site import Site
from construction.noise.criteria import criteria_of
from construction.noise.spots import spot_at
from construction.vibration import services as vibration
from construction.vibration.inputs import frozen_site, premises_of, rules_of
from construction.vibration.results import Row
from construction.vibration.selectors import measured_limits

_STEP = timedelta(minutes=15)
_INSTANT = timedelta(seconds=1)
_PREDICTED_AT = {"ground": "free_field_mm_s", "foundation": "foundation_mm_s", "floor": "floor_mm_s"}


@dataclass(frozen=True)
class Expected:
    """Over a stretch of time: the strictest limits that it touches, and the loudest prediction."""

    period: Period
    limit: Limit
    lafmax_limit_db: int | None
    occupied: bool
    by_day: bool
    by_night: bool
    predicted_db: float | None
    activities: list[Activity]


class ExpectedLevels:
    def __init__(self, project: Project, receiver: Receiver | None, use: str) -> None:
        self._project, self._receiver = project, receiver
        self._spot = spot_at(project, receiver, use="residential" if use == "residential" else "commercial")
        self.at, self.vibration_from = cache(self._spot.at), cache(self._predict_vibration)
        unlisted = Receiver(project=project, use="dwelling" if use == "residential" else "commercial")
        self._building = receiver or unlisted

    def over(self, starts: datetime, ends: datetime) -> Expected:
        starts, last = starts.astimezone(UTC), ends.astimezone(UTC) - _INSTANT
        times = [starts + _STEP * step for step in range(max(0, (last - starts) // _STEP) + 1)]
        moments = [self.at(time) for time in (*times, max(starts, last))]
        strictest = min(moments, key=lambda moment: (not moment.occupied, moment.limit.laeq_db))
        return Expected(
            period=strictest.period,
            limit=strictest.limit,
            lafmax_limit_db=min((m.limit.lafmax_db for m in moments if m.limit.lafmax_db is not None), default=None),
            occupied=strictest.occupied,
            by_day=any(not moment.period.is_night for moment in moments),
            by_night=any(moment.period.is_night for moment in moments),
            predicted_db=max((moment.laeq_db for moment in moments if moment.laeq_db is not None), default=None),
            activities=list(dict.fromkeys(each.activity for moment in moments for each in moment.activities)),
        )

    def noise_limits(self) -> list[list[int | None]]:
        """LAeq and LAFmax in each period of the week."""
        criteria, spot, pk = criteria_of(self._project), self._spot, self._building.pk
        limits = (
            criteria.limit(period, spot.criteria_use, spot.duration_days, pk) for period in criteria.timetable.periods
        )
        return [[limit.laeq_db, limit.lafmax_db] for limit in limits]

    def vibration_limits(self, location: str, character: str) -> VibrationLimits:
        by_day, by_night = (measured_limits(self._building, location, night, character) for night in (False, True))
        day, night = (
            next((Comfort(*check.limits, check.factor) for check in checks if check.name != "damage"), None)
            for checks in (by_day, by_night)
        )
        if (check := next((check for check in by_day if check.name == "damage"), None)) is None:
            return VibrationLimits(None, day, night)
        criteria, building = rules_of(self._project).criteria, premises_of(self._building).building
        damage = Damage.traced(
            lambda hz: criteria.building(building.structure, building.din_class, character, hz), check.factor
        )
        return VibrationLimits(damage, day, night)

    def predicted_mm_s(self, expected: Expected, location: str) -> float | None:
        """The highest from any one activity: vibration does not add as noise does."""
        rows = filter(None, map(self.vibration_from, expected.activities))
        return max(filter(None, (getattr(row, _PREDICTED_AT[location]) for row in rows)), default=None)

    @cached_property
    def _vibration_site(self) -> Site | None:
        site = frozen_site(self._project, Receiver.objects.active().filter(pk=self._building.pk))
        return replace(site, services=()).site() if site.receivers.id else None

    def _predict_vibration(self, activity: Activity) -> Row | None:
        outcome = self._receiver and self._vibration_site and vibration.try_out(self._vibration_site, activity)
        return outcome.row(self._building.pk, {}) if outcome else None
