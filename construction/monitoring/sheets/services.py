from typing import Any

from django.utils import timezone

from assessments.accounts.models import User
from assessments.errors import InputError
from construction.methods.monitoring.levels import FACADE_DB, without_residual
from construction.methods.monitoring.wording import LIMITS_CHANGED, clock_text
from construction.monitoring.follow_ups.services import keep_up
from construction.monitoring.models import NoiseSheet, ShortEvent
from construction.monitoring.models.sheets import AnySheet
from construction.monitoring.sheets.results import result_of
from construction.plant.models import MeasuredPlant
from construction.plant.services import save_measured_plant
from construction.predictions.services import ExpectedLevels

_LIMIT_FIELDS = ("limit_db", "lafmax_limit_db", "limits")


def _context(sheet: AnySheet, levels: ExpectedLevels) -> dict[str, object]:
    expected = levels.over(sheet.starts_at, sheet.ends_at)
    shared: dict[str, object] = {
        "under_way": ", ".join(each.name for each in expected.activities),
        "occupied": expected.occupied,
    }
    if isinstance(sheet, NoiseSheet):
        return shared | {
            "period": str(expected.period),
            "limit_db": expected.limit.laeq_db,
            "lafmax_limit_db": expected.lafmax_limit_db,
            "limit_source": expected.limit.source,
            "predicted_db": None if expected.predicted_db is None else round(expected.predicted_db, 3),
        }
    return shared | {
        "limits": levels.vibration_limits(sheet.location, sheet.character).to_json(),
        "by_day": expected.by_day,
        "by_night": expected.by_night,
        "predicted_mm_s": levels.predicted_mm_s(expected, sheet.location),
    }


def note_limits(sheet: AnySheet) -> None:
    for name, value in _context(sheet, ExpectedLevels(sheet.project, sheet.receiver, sheet.use)).items():
        setattr(sheet, name, value)


def stale_reason(sheet: AnySheet, levels: ExpectedLevels) -> str:
    changed = any(getattr(sheet, name) != now for name, now in _context(sheet, levels).items() if name in _LIMIT_FIELDS)
    return LIMITS_CHANGED if changed else ""


def review(sheet: AnySheet) -> None:
    # Read afresh, because the caller's copy may hold an earlier list of events.
    sheet = type(sheet).objects.get(pk=sheet.pk)
    keep_up(sheet, result_of(sheet).finding)


def save_machine(
    sheet: NoiseSheet, *, by: User, name: str, distance_m: float, event: ShortEvent | None = None, **vibration: Any
) -> MeasuredPlant:
    """Keep the sheet's level, or one event's, as a machine's level in the open at 10 m."""
    sheet.check_editable()
    if sheet.position == "indoors":
        raise InputError({"": "A level measured indoors cannot stand for a machine."})
    if (event is None and sheet.method == "events") or (event and event not in sheet.current_events()):
        raise InputError({"event": "Choose the event on this sheet that was the machine."})
    measured: ShortEvent | NoiseSheet = event or sheet
    works = without_residual(measured.laeq_db, sheet.residual_db)
    reflected_db = FACADE_DB if sheet.position == "facade" else 0
    notes = [
        f"Measured by {sheet.surveyor} at {distance_m:g} m on {clock_text(sheet.starts_at)} (noise sheet {sheet.pk}).",
        *(["3 dB was taken off for the façade."] if reflected_db else []),
        *(["It is an upper bound, as the residual sound was within 3 dB."] if works.upper_bound else []),
        *sheet.calibration_warnings,
    ]
    return save_measured_plant(
        sheet.project,
        by=by,
        name=name,
        laeq_db=works.level_db - reflected_db,
        distance_m=distance_m,
        lafmax_db=None if measured.lafmax_db is None else measured.lafmax_db - reflected_db,
        measured_on=timezone.localdate(sheet.starts_at),
        notes=" ".join(notes),
        **vibration,
    )
