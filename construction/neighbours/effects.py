"""An activity's noise and vibration results, joined receiver by receiver, with what is to be done for each."""

from dataclasses import replace
from datetime import date
from itertools import compress

import numpy as np

from assessments.receivers.models import Receiver
from construction.activities.models import Activity
from construction.advice.models import ResponseRules
from construction.methods.loud_shifts import LOUD_WITHIN_DB, below_loudest_db, nights_over_by
from construction.methods.neighbours import Effect
from construction.methods.responses import HOMES, Exposed, Grading, Response, grade
from construction.methods.vibration.likely import likely
from construction.methods.vibration.site import Assessed
from construction.neighbours.models import Letter
from construction.noise.rows import Row
from construction.predictions.services import Result
from construction.vibration import results as vibration


def grading_for(activity: Activity) -> Grading:
    """The project's rules. An activity's letter can have a distance of its own."""
    grading = ResponseRules.of(activity.project).grading
    letter = Letter.objects.active().filter(activity=activity).first()
    return replace(grading, letter_within_m=letter.nearby_m) if letter else grading


def effects_of(result: Result) -> list[Effect]:
    """Worst noise first."""
    grading, order, dates = grading_for(result.activity), result.order(), result.work.shifts.dates()
    receivers = Receiver.objects.filter(project=result.activity.project_id)
    sensitivities = dict(receivers.exclude(sensitivity="").values_list("pk", "sensitivity"))
    homes = set(receivers.filter(use__in=HOMES).values_list("pk", flat=True))
    shaken = {row.receiver: row for row in result.shaking.rows({})} if result.shaking else {}
    if result.shaking and grading.by_likely_vibration:
        shaken = _as_likely(shaken, result.shaking.assessed)
    nights = nights_over_by(result.outcome, len(dates), grading.relocate_over_db)[order].tolist()
    loud = (below_loudest_db(result.outcome, len(dates)) <= LOUD_WITHIN_DB)[order]
    patterns, pattern_at = np.unique(loud, axis=0, return_inverse=True)
    loud_dates = [tuple(compress(dates, pattern)) for pattern in patterns]
    rows = result.rows_at(order, with_setbacks=False)
    effects = [
        _effect(row, shaken.get(pk), sensitivities.get(pk, ""), pk in homes, loud_dates[pattern], far_over)
        for row, pattern, far_over in zip(rows, pattern_at.ravel(), nights, strict=True)
        for pk in [row.receiver_id]
    ]
    responses = grade(grading, _exposed(effects)).tolist()
    return [replace(effect, response=Response(step)) for effect, step in zip(effects, responses, strict=True)]


def _as_likely(rows: dict[int, vibration.Row], assessed: Assessed) -> dict[int, vibration.Row]:
    found, ids = likely(assessed), assessed.site.receivers.ids.tolist()
    return {
        pk: replace(rows[pk], category=category, floor_mm_s=floor_mm_s)
        for pk, category, floor_mm_s in zip(ids, found.category.tolist(), found.floor_mm_s.tolist(), strict=True)
        if pk in rows
    }


def worst_excess_db(row: Row) -> int | None:
    """Of the average level or the maximum, whichever is further over its limit."""
    return max((excess for excess in (row.excess_db, row.lafmax_excess_db) if excess is not None), default=None)


def _effect(
    noise: Row, shaken: vibration.Row | None, sensitivity: str, is_home: bool, loud: tuple[date, ...], nights: int
) -> Effect:
    return Effect(
        receiver_id=noise.receiver_id,
        label=noise.label,
        distance_m=shaken.distance_m if shaken and noise.distance_m is None else noise.distance_m,
        level_db=noise.level_db,
        limit_db=noise.limit_db,
        excess_db=worst_excess_db(noise),
        at_night=bool(noise.period and noise.period.is_night),
        floor_mm_s=shaken.floor_mm_s if shaken else None,
        vibration_category=max(0, shaken.category) if shaken else 0,
        airblast_db=shaken.airblast_db if shaken else None,
        ground_borne_db=shaken.ground_borne_db if shaken else None,
        needs_survey=bool(shaken and shaken.needs_survey),
        sensitivity=sensitivity,
        is_home=is_home,
        loud_dates=loud,
        nights_far_over=nights,
    )


def _exposed(effects: list[Effect]) -> Exposed:
    return Exposed(
        excess_db=np.array([each.excess_db for each in effects], dtype=float),
        distance_m=np.array([each.distance_m for each in effects], dtype=float),
        nights_far_over=np.array([each.nights_far_over for each in effects], dtype=int),
        vibration_category=np.array([each.vibration_category for each in effects], dtype=int),
        floor_mm_s=np.array([each.floor_mm_s for each in effects], dtype=float),
        is_home=np.array([each.is_home for each in effects], dtype=bool),
        is_sensitive=np.array([bool(each.sensitivity) for each in effects], dtype=bool),
    )
