"""What vibration results mean across a project."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import date

import numpy as np

from assessments.receivers.models import Receiver
from construction.activities.models import Activity
from construction.activities.selectors import programme
from construction.methods.shifts import DAY, Shifts
from construction.methods.vibration.checks import SOUND_CHECKS, Check, checks_for
from construction.methods.vibration.criteria import BUILDING_CATEGORY_A_MM_S, CATEGORY_NAMES, PERCEPTION
from construction.methods.vibration.site import assess_job
from construction.methods.vibration.sources import Blasting, Measured, Source
from construction.methods.vibration.wording import ppv_text
from construction.vibration.inputs import premises_of, rules_of
from construction.vibration.results import VibrationResult, VibrationResults

_JUST_PERCEPTIBLE_MM_S = PERCEPTION[-2][0]


@dataclass(frozen=True)
class Survey:
    """A building to inspect before `start_date` and again after `end_date`."""

    receiver: int
    label: str
    foundation_mm_s: float
    category: int
    activities: tuple[str, ...]
    start_date: date
    end_date: date

    @property
    def verdict(self) -> str:
        return CATEGORY_NAMES[self.category]

    @property
    def level_text(self) -> str:
        return f"{ppv_text(self.foundation_mm_s, BUILDING_CATEGORY_A_MM_S)} mm/s"


@dataclass(frozen=True)
class Together:
    """Another activity whose shifts overlap this one's, and the plain sum of both where it is highest."""

    activity: Activity
    receiver: int
    sum_mm_s: float

    @property
    def sum_text(self) -> str:
        return f"{ppv_text(self.sum_mm_s)} mm/s"


def labels_of(project_id: int) -> dict[int, str]:
    return dict(Receiver.objects.filter(project_id=project_id).values_list("pk", "label"))


def surveys_for(found: Iterable[VibrationResult]) -> list[Survey]:
    """Buildings predicted to be over Category A for damage, worst first."""
    surveys: dict[int, Survey] = {}
    for shaking in found:
        activity = shaking.activity
        for need in shaking.findings.survey:
            first = Survey(need.receiver, need.label, 0, 0, (), activity.start_date, activity.end_date)
            known = surveys.get(need.receiver, first)
            surveys[need.receiver] = replace(
                known,
                foundation_mm_s=max(known.foundation_mm_s, need.foundation_mm_s),
                category=max(known.category, need.category),
                activities=(*known.activities, activity.name),
                start_date=min(known.start_date, activity.start_date),
                end_date=max(known.end_date, activity.end_date),
            )
    return sorted(surveys.values(), key=lambda survey: -survey.foundation_mm_s)


def at_the_same_time(shaking: VibrationResult, results: VibrationResults) -> list[Together]:
    """Other activities that can be felt at this one's receivers while it is under way."""
    activity, mine = shaking.activity, shaking.assessed
    others = programme(activity.project).exclude(pk__in=[activity.pk, activity.variant_of_id or 0])
    others = others.filter(start_date__lte=activity.end_date + DAY, end_date__gte=activity.start_date - DAY)
    found = []
    for theirs in results.of(others):
        added = assess_job(mine.site, theirs.job).result.together_mm_s
        total = np.where(added >= _JUST_PERCEPTIBLE_MM_S, added + mine.result.together_mm_s, np.nan)
        if not np.isnan(total).all() and _overlap(mine.job.shifts, theirs.job.shifts):
            worst = int(np.nanargmax(total))
            found.append(Together(theirs.activity, int(mine.site.receivers.ids[worst]), float(total[worst])))
    return sorted(found, key=lambda together: -together.sum_mm_s)


def _overlap(first: Shifts, second: Shifts) -> bool:
    """Two shifts overlap only if one starts during the other."""
    return any(b.span_at(start) for a, b in ((first, second), (second, first)) for start, _ in a.spans())


def measured_limits(
    receiver: Receiver, location: str, night: bool, character: str = "continuous", frequency_hz: float | None = None
) -> list[Check]:
    """The checks for a reading on the "ground", "foundation" or "floor" of a receiver, taken to be occupied.

    Each check's `factor` turns the reading into the level that is judged. A reading on a floor says nothing of damage.
    """
    rules = rules_of(receiver.project)
    building = replace(premises_of(receiver).building, by_day=not night, by_night=night)
    source: Source = Measured(ppv_10m_mm_s=0, character=character, frequency_hz=frequency_hz)
    if character == "blasting":
        source = Blasting(charge_kg=1, frequency_hz=frequency_hz)
    checks = [check for check in checks_for(source, building, rules) if check.name not in SOUND_CHECKS]
    if location == "floor":
        return [replace(check, factor=1) for check in checks if check.name != "damage"]
    already_applied = building.foundation_factor if location == "foundation" else 1
    return [replace(check, factor=check.factor / already_applied) for check in checks]
