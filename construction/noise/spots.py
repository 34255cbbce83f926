"""What should be heard at one place at any moment, from the programme as it now stands. It needs no run."""

from dataclasses import dataclass, replace
from datetime import date, datetime, timedelta
from functools import cache

import numpy as np

from assessments.methods.calendar import wall_clock
from assessments.methods.decibels import energy_sum
from assessments.projects.models import Project
from assessments.receivers.models import Receiver
from construction.activities.models import Activity
from construction.methods.noise_criteria import Limit, Use
from construction.methods.periods import Period
from construction.methods.prediction.crews import roster_of
from construction.methods.prediction.inputs import Receivers, Site
from construction.methods.prediction.levels import in_the_open, on_the_day, predict_levels
from construction.methods.prediction.verdicts import durations_days
from construction.noise.inputs import activities_with_plant, noise_snapshot, receiver_columns
from construction.noise.rows import number


@dataclass(frozen=True)
class Contribution:
    """An activity under way. Its levels are None where they cannot be predicted."""

    activity: Activity
    laeq_db: float | None
    lafmax_db: float | None
    distance_m: float | None


@dataclass(frozen=True)
class Moment:
    period: Period
    limit: Limit
    occupied: bool
    laeq_db: float | None
    """At the façade, from all the activities together."""
    activities: list[Contribution]


class Spot:
    def __init__(self, project: Project, receivers: Receivers) -> None:
        self._activities, self._receivers = activities_with_plant(project), receivers
        programmed = [each for each in self._activities.values() if not each.variant_of_id]
        self._now = noise_snapshot(project, programmed, Receiver.objects.none())
        self._criteria, self._works = self._now.criteria, {pk: each.work for pk, each in self._now.planned.items()}
        self._phases = {pk: roster_of(work).phases for pk, work in self._works.items()}
        self._contribution = cache(self._contribution_on)
        # How long a place is affected does not depend on screening.
        open_air = [in_the_open(work) for work in self._works.values()]
        programme = [(work, predict_levels(Site(receivers), work)) for work in open_air]
        whole_project = (
            (project.end_date - project.start_date).days + 1 if project.start_date and project.end_date else 0
        )
        self.duration_days = int(durations_days(programme, 1)[0]) if programme else whole_project or 140
        self.criteria_use: Use = "residential" if receivers.residential[0] else "commercial"

    def at(self, when: datetime) -> Moment:
        local = wall_clock(when)
        period = self._criteria.timetable.period_at(local, self._criteria.region)
        under_way = [
            self._contribution(pk, span[0].toordinal() if work.moves_along else 0, phase.turns)
            for pk, work in self._works.items()
            if (span := work.shifts.span_at(local))
            for phase in self._phases[pk]
            if phase.shifts.span_at(local)
        ]
        levels_db = [each.laeq_db for each in under_way if each.laeq_db is not None]
        return Moment(
            period=period,
            limit=self._criteria.limit(period, self.criteria_use, self.duration_days, int(self._receivers.ids[0])),
            occupied=self._receivers.occupancy[0].overlaps((local, local + timedelta(seconds=1))),
            laeq_db=float(energy_sum(levels_db)) if levels_db else None,
            activities=sorted(under_way, key=lambda each: np.inf if each.laeq_db is None else -each.laeq_db),
        )

    def _contribution_on(self, pk: int, ordinal: int, turns: tuple[int, ...]) -> Contribution:
        work = on_the_day(self._works[pk], date.fromordinal(ordinal)) if ordinal else self._works[pk]
        site = replace(self._now.site_for(pk), receivers=self._receivers, at_walls=bool(self._receivers.ids[0] >= 0))
        (at,) = predict_levels(site, work).during(turns)
        lafmax_db = number(at["lafmax_db"]) if work.has_every_maximum else None
        return Contribution(self._activities[pk], number(at["laeq_db"]), lafmax_db, number(at["distance_m"]))


def spot_at(
    project: Project,
    receiver: Receiver | None = None,
    point: tuple[float, float] | None = None,
    use: Use = "residential",
) -> Spot:
    """At a receiver or an NZTM point. With neither there are no levels, only activities and the general limit."""
    if receiver is not None:
        return Spot(project, receiver_columns(Receiver.objects.filter(pk=receiver.pk)).arrays())
    return Spot(project, Receivers.at([point or (np.nan, np.nan)], ids=-1, residential=use == "residential"))
