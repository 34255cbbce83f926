"""An activity's noise and vibration results, joined receiver by receiver."""

from assessments.receivers.models import Receiver
from construction.methods.neighbours import Effect
from construction.predictions.results import Result
from construction.predictions.rows import Row
from construction.vibration import results as vibration


def effects_of(result: Result) -> list[Effect]:
    """Worst noise first."""
    sensitive = Receiver.objects.active().filter(project=result.activity.project_id).exclude(sensitivity="")
    sensitivities = dict(sensitive.values_list("pk", "sensitivity"))
    outcome = vibration.Outcome.of(result.vibration)
    shaken = {row.receiver: row for row in outcome.rows({})} if outcome else {}
    return [_effect(row, shaken.get(row.receiver_id), sensitivities.get(row.receiver_id, "")) for row in result.rows()]


def worst_excess_db(row: Row) -> int | None:
    """Of the average level or the maximum, whichever is further over its limit."""
    return max((excess for excess in (row.excess_db, row.lafmax_excess_db) if excess is not None), default=None)


def _effect(noise: Row, shaken: vibration.Row | None, sensitivity: str) -> Effect:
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
    )
