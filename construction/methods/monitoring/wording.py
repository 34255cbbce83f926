"""Measured results in words."""

from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Any

import numpy as np

from assessments.methods.calendar import TIME_ZONE
from assessments.methods.counting import counted
from assessments.methods.decibels import whole_db
from construction.methods.monitoring.combining import Arrays
from construction.methods.monitoring.levels import PERIOD_S
from construction.methods.monitoring.verdicts import EXCEEDING, PASSING, Verdict, is_over
from construction.methods.vibration.wording import ppv_text

_EPOCH = datetime.fromisoformat("1970-01-01T00:00Z")
_MILLISECOND = timedelta(milliseconds=1)
_NO_FREQUENCY = "without a frequency, so the lowest limit for building damage is used"

LIMITS_CHANGED = "The limits have changed since this was judged."


@dataclass(frozen=True)
class Finding:
    verdict: Verdict
    sentence: str
    extent: float = 0
    """Grows as the exceedance gets worse, so that a closed follow-up knows to open again."""


def milliseconds(moment: datetime) -> int:
    return (moment - _EPOCH) // _MILLISECOND


def moment_at(utc_ms: int) -> datetime:
    """In UTC, where adding and comparing times is safe."""
    return _EPOCH + int(utc_ms) * _MILLISECOND


def happens_twice(local: datetime) -> bool:
    return local.utcoffset() != local.replace(fold=1 - local.fold).utcoffset()


def clock_text(moment: datetime) -> str:
    """Local time, with its zone in the hour that happens twice.

    >>> [clock_text(datetime.fromisoformat(f"2027-04-03T{at}Z")) for at in ("12:00:08", "13:15", "14:15")]
    ['4 Apr 2027, 01:00:08', '4 Apr 2027, 02:15 NZDT', '4 Apr 2027, 02:15 NZST']
    """
    local = moment.astimezone(TIME_ZONE)
    return (
        f"{local.day} {local:%b %Y, %H:%M}"
        + (f":{local:%S}" if local.second else "")
        + (f" {local:%Z}" if happens_twice(local) else "")
    )


def length_text(seconds: float) -> str:
    """
    >>> length_text(6), length_text(900), length_text(9000)
    ('6 s', '15 minutes', '2.5 hours')
    """
    if seconds < 120:
        return f"{seconds:.3g} s"
    return f"{seconds / 60:.0f} minutes" if seconds < 7200 else f"{seconds / 3600:,.1f} hours"


def noise_against(laeq_db: float, limit_db: float, lafmax_db: float | None, lafmax_limit_db: float | None) -> str:
    said = f"{whole_db(laeq_db)} dB against a limit of {limit_db:.0f} dB"
    if lafmax_db is not None and is_over(lafmax_db, lafmax_limit_db):
        said += f", with a loudest moment (LAFmax) of {whole_db(lafmax_db)} dB against {lafmax_limit_db:.0f} dB"
    return said


def vibration_against(judged: Any) -> str:
    a, b, factor = float(judged["limit_a"]), float(judged["limit_b"]), float(judged["factor"])
    where, why = ("at the foundation", "building damage") if judged["for_damage"] else ("indoors", "people")
    level = f"{'' if factor == 1 else 'an estimated '}{ppv_text(float(judged['judged_mm_s']), a, b)} mm/s {where}"
    return f"{level}, against limits for {why} of {a:.3g} mm/s (Category A) and {b:.3g} mm/s (Category B)"


def worst_period(periods: Arrays) -> int | None:
    """Of the periods with a verdict, the one furthest over its limit, or else nearest to it."""
    judged = np.flatnonzero(np.isin(periods["verdict"], (*PASSING, *EXCEEDING)))
    if not len(judged):
        return None
    if "laeq_db" in periods:
        margin = np.fmax(periods["laeq_db"] - periods["limit_db"], periods["lafmax_db"] - periods["lafmax_limit_db"])
    else:
        limit = np.where(periods["verdict"] == Verdict.OVER_B, periods["limit_b"], periods["limit_a"])
        margin = periods["judged_mm_s"] / limit
    return int(judged[np.lexsort((margin[judged], periods["verdict"][judged]))[-1]])


def log_finding(periods: Arrays) -> Finding:
    if (worst := worst_period(periods)) is None:
        return Finding(Verdict.NOT_JUDGED, "No 15-minute period could be judged.")
    at = {name: values[worst] for name, values in periods.items()}
    noise, verdict = "laeq_db" in periods, Verdict(at["verdict"])
    levels = (
        noise_against(at["laeq_db"], at["limit_db"], at["lafmax_db"], at["lafmax_limit_db"])
        if noise
        else vibration_against(at)
    )
    detail = f"from {clock_text(moment_at(at['start_ms']))}: {levels}."
    over, over_b = np.isin(periods["verdict"], EXCEEDING), int((periods["verdict"] == Verdict.OVER_B).sum())
    judged = counted(int(np.isin(periods["verdict"], (*PASSING, *EXCEEDING)).sum()), "period") + " of 15 minutes"
    limit, count = "the limit" if noise else "Category A", int(over.sum())
    if not count:
        return Finding(verdict, f"Nothing is over {limit} in {judged}. The closest is {detail}")
    also = f" and {over_b:,} over Category B" if over_b else ""
    sentence = f"Of {judged}, {counted(count, 'is', 'are')} over {limit}{also}. The worst is {detail}"
    return Finding(verdict, sentence, count + over_b)


def log_cautions(periods: Arrays) -> list[str]:
    """Everything that keeps a period from being a whole, judged 15 minutes."""
    verdicts, noise = periods["verdict"], "laeq_db" in periods
    over = np.isin(verdicts, EXCEEDING)
    found = [
        (over & ~periods["programmed"], "over the limit when no work was programmed, so find out what caused it"),
        (verdicts == Verdict.NO_DATA, "without any data" + (", and nothing was filled in" if noise else "")),
        (verdicts == Verdict.EXCLUDED, "wholly excluded"),
        (verdicts == Verdict.TOO_LITTLE, "less than half measured, which is too little to judge"),
        (verdicts == Verdict.EMPTY, "not judged, because the building is recorded as empty then"),
        (verdicts == Verdict.NO_WORK, "not judged, because no work was programmed"),
        (verdicts == Verdict.NOT_JUDGED, "not judged, because no limit applies at this position then"),
    ]
    if noise:
        judged = over | np.isin(verdicts, PASSING)
        lacks_maximum = np.isnan(periods["lafmax_db"]) & ~np.isnan(periods["lafmax_limit_db"])
        found += [
            (judged & (periods["measured_s"] < PERIOD_S), "judged on only the part that was measured and kept"),
            (periods["shared"], "given a share of a logged interval that runs into the next or last period"),
            (judged & lacks_maximum, "not assessed for the loudest moment (LAFmax), which the log does not give"),
        ]
    else:
        found.append((~np.isnan(periods["ppv_mm_s"]) & np.isnan(periods["frequency_hz"]), _NO_FREQUENCY))
    return [f"{counted(int(held.sum()), 'period is', 'periods are')} {what}." for held, what in found if held.any()]
