"""Saving a log, and judging its 15-minute periods."""

from collections.abc import Callable, Iterable
from typing import Any

import numpy as np
from django.core.exceptions import ValidationError
from django.core.files.base import ContentFile
from django.db import transaction
from numpy.typing import NDArray
from simple_history.utils import bulk_create_with_history

from assessments.accounts.models import User
from assessments.errors import InputError
from assessments.parsing.result import Reading
from construction.methods.monitoring import verdicts, vibration
from construction.methods.monitoring.combining import MINUTE_MS, Arrays, Span, noise_periods
from construction.methods.monitoring.levels import facade_correction
from construction.methods.monitoring.packing import pack, pack_log
from construction.methods.monitoring.wording import LIMITS_CHANGED, clock_text, log_finding, milliseconds, moment_at
from construction.monitoring.follow_ups.services import keep_up
from construction.monitoring.models import Exclusion, Log, LogResult
from construction.monitoring.models.base import plausible
from construction.predictions.services import Expected, ExpectedLevels

JUDGED_MINUTES = 15
LONGEST_DAYS = 732

_PERIOD_MS = JUDGED_MINUTES * MINUTE_MS
_KEPT = ("laeq_db", "lafmax_db", "ppv_mm_s", "frequency_hz", "excluded")


def save_log(log: Log, reading: Reading) -> Log:
    arrays = {name: reading.arrays[name] for name in _KEPT if name in reading.arrays}
    ends_ms = arrays["start_ms"] = reading.arrays["start_utc"].astype(np.int64)
    if log.kind == "noise":
        arrays["duration_ms"] = np.maximum(np.rint(reading.arrays["duration_s"] * 1000), 1).astype(np.int64)
        ends_ms = ends_ms + arrays["duration_ms"]
    if ends_ms.max() - arrays["start_ms"][0] > LONGEST_DAYS * 24 * 60 * MINUTE_MS:
        raise InputError({"": "The log covers more than two years. Check its dates and durations, or split it."})
    log.starts_at, log.ends_at = moment_at(arrays["start_ms"][0]), moment_at(ends_ms.max())
    try:
        plausible(log.starts_at)
    except ValidationError:
        raise InputError({"": f"The log starts on {clock_text(log.starts_at)}. Check the logger's clock."}) from None
    log.rows, log.file_notes = len(ends_ms), [str(problem) for problem in reading.problems]
    log.data = ContentFile(pack_log(arrays), "readings")
    log.save()
    return log


def excluded_spans(log: Log) -> list[Span]:
    spans = Exclusion.objects.active().filter(log=log).values_list("starts_at", "ends_at")
    return [(milliseconds(starts), milliseconds(ends)) for starts, ends in spans]


@transaction.atomic
def exclude_periods(log: Log, starts_ms: Iterable[int], minutes: int, reason: str, *, by: User) -> int:
    """One exclusion for each unbroken run of periods. Returns how many were made."""
    log.check_editable()
    runs: list[list[int]] = []
    for start_ms in sorted(set(starts_ms)):
        if not milliseconds(log.starts_at) - minutes * MINUTE_MS < start_ms <= milliseconds(log.ends_at):
            raise InputError({"periods": "One of those periods is outside the log."})
        if runs and runs[-1][1] == start_ms:
            runs[-1][1] += minutes * MINUTE_MS
        else:
            runs.append([start_ms, start_ms + minutes * MINUTE_MS])
    made = [
        Exclusion(project=log.project, log=log, starts_at=moment_at(start), ends_at=moment_at(end), reason=reason)
        for start, end in runs
    ]
    bulk_create_with_history(made, Exclusion, default_user=by)
    judge(log)
    return len(made)


def combined(log: Log, minutes: int) -> Arrays:
    """Periods of any length, as measured and with no verdicts."""
    readings, on_the_clock, spans = log.readings(), log.alignment == "clock", excluded_spans(log)
    if log.kind == "vibration":
        grid = vibration.grid_of(readings, minutes, on_the_clock)
        return vibration.peaks(readings, vibration.kept_readings(readings, spans), grid)
    periods = noise_periods(readings, minutes, on_the_clock, spans)
    added_db = 0 if log.position == "indoors" else facade_correction(log.position)
    corrected = {name: periods[name] + added_db for name in ("laeq_db", "lafmax_db")}
    return periods | corrected | {"measured_db": periods["laeq_db"]}


def limits_now(log: Log, levels: ExpectedLevels) -> Any:
    if log.kind == "noise":
        return levels.noise_limits()
    return levels.vibration_limits(log.location, log.character).to_json()


def stale_reason(log: Log, levels: ExpectedLevels) -> str:
    return LIMITS_CHANGED if log.result.limits != limits_now(log, levels) else ""


@transaction.atomic
def judge(log: Log) -> None:
    # One at a time, or two exclusions made together could each leave out the other.
    Log.objects.select_for_update(no_key=True).filter(pk=log.pk).first()
    if not log.archived_at:
        levels = ExpectedLevels(log.project, log.receiver, log.use)
        limits = limits_now(log, levels)
        periods = _noise(log, levels) if log.kind == "noise" else _vibration(log, levels, limits)
        stored = vars(log_finding(periods)) | {"limits": limits, "packed": pack(periods)}
        log.result, _ = LogResult.objects.update_or_create(log=log, defaults=stored)
    keep_up(log, log.result.finding)


class _Timetable:
    """What was expected in each period. It is worked out only for periods that hold data."""

    def __init__(self, levels: ExpectedLevels, starts_ms: NDArray[np.int64], logged: NDArray[np.bool_]) -> None:
        self._logged = logged
        self._expected: list[Expected] = [
            levels.over(moment_at(start), moment_at(start + _PERIOD_MS)) for start in starts_ms[logged].tolist()
        ]

    def numbers(self, value: Callable[[Expected], float | None]) -> NDArray[np.float64]:
        column = np.full(len(self._logged), np.nan)
        column[self._logged] = np.array([value(expected) for expected in self._expected], dtype=float)
        return column

    def flags(self, value: Callable[[Expected], bool]) -> NDArray[np.bool_]:
        return self.numbers(value) == 1

    def work(self, log: Log) -> Arrays:
        programmed = self.flags(lambda expected: bool(expected.activities))
        return {"programmed": programmed, "counts": programmed | (not log.only_programmed)}


def _noise(log: Log, levels: ExpectedLevels) -> Arrays:
    periods = combined(log, JUDGED_MINUTES)
    timetable = _Timetable(levels, periods["start_ms"], periods["measured_s"] + periods["excluded_s"] > 0)
    outdoors = log.position != "indoors"
    periods |= timetable.work(log) | {
        "limit_db": timetable.numbers(lambda expected: expected.limit.laeq_db if outdoors else None),
        "lafmax_limit_db": timetable.numbers(lambda expected: expected.lafmax_limit_db if outdoors else None),
        "predicted": timetable.numbers(lambda expected: expected.predicted_db if outdoors else None),
        "occupied": timetable.flags(lambda expected: expected.occupied),
    }
    periods["verdict"] = verdicts.period_verdicts(periods)
    if not outdoors:
        periods["verdict"][periods["measured_s"] > 0] = verdicts.Verdict.NOT_JUDGED
    return periods


def _vibration(log: Log, levels: ExpectedLevels, limits: dict[str, Any]) -> Arrays:
    readings = log.readings()
    kept = vibration.kept_readings(readings, excluded_spans(log))
    # Day and night change on a quarter hour, so a reading takes its limits from the quarter that it is in.
    quarters = vibration.grid_of(readings, JUDGED_MINUTES, on_the_clock=True)
    quarter = quarters.index(kept["start_ms"])
    hours = _Timetable(levels, quarters.starts_ms, quarters.total(quarter) > 0)
    judged = vibration.VibrationLimits.from_json(limits).judge(
        kept["ppv_mm_s"],
        kept["frequency_hz"],
        hours.flags(lambda expected: expected.by_night)[quarter],
        hours.flags(lambda expected: expected.occupied)[quarter],
    )
    grid = vibration.grid_of(readings, JUDGED_MINUTES, log.alignment == "clock")
    periods = vibration.peaks(readings, kept, grid) | vibration.worst_readings(kept, judged, grid)
    timetable = _Timetable(levels, periods["start_ms"], periods["readings"] > 0)
    periods |= timetable.work(log)
    periods["predicted"] = timetable.numbers(lambda expected: levels.predicted_mm_s(expected, log.location))
    return periods | {"verdict": vibration.period_verdicts(periods)}
