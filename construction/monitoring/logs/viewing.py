"""A stretch of a log in periods of a chosen length, for its page, plot, spreadsheet and API."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property
from types import SimpleNamespace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from assessments.documents.spreadsheets import Sheet, workbook
from assessments.errors import InputError
from assessments.methods.calendar import TIME_ZONE
from assessments.methods.decibels import whole_db
from assessments.records.columns import Column, sheet
from construction.methods.monitoring.combining import MINUTE_MS, Arrays
from construction.methods.monitoring.verdicts import EXCEEDING, Verdict
from construction.methods.monitoring.wording import log_cautions, milliseconds, moment_at
from construction.monitoring.logs.services import JUDGED_MINUTES, combined
from construction.monitoring.models import Exclusion, Log

MOST_EXPORTED = 100_000


@dataclass(frozen=True)
class View:
    log: Log
    minutes: int = JUDGED_MINUTES
    starts: datetime | None = None
    ends: datetime | None = None
    only_over: bool = False

    @cached_property
    def judged(self) -> Arrays:
        """The 15-minute periods, which are the only ones with limits and verdicts."""
        return self._within(self.log.result.periods(), JUDGED_MINUTES)

    @cached_property
    def periods(self) -> Arrays:
        if self.minutes == JUDGED_MINUTES:
            return self.judged
        return self._within(combined(self.log, self.minutes), self.minutes)

    def _within(self, periods: Arrays, minutes: int) -> Arrays:
        inside = np.ones(len(periods["start_ms"]), dtype=bool)
        if self.starts:
            inside &= periods["start_ms"] + minutes * MINUTE_MS > milliseconds(self.starts)
        if self.ends:
            inside &= periods["start_ms"] < milliseconds(self.ends)
        return {name: values[inside] for name, values in periods.items()}

    def rows(self) -> "Rows":
        shown = np.arange(len(self.periods["start_ms"]))
        if self.only_over and "verdict" in self.periods:
            shown = shown[np.isin(self.periods["verdict"], EXCEEDING)]
        return Rows(self.periods, shown, self.minutes)

    def columns(self) -> list[Column]:
        judged = self.minutes == JUDGED_MINUTES
        verdict = [_VERDICT] if judged else []
        if self.log.kind == "vibration":
            return [*verdict, _PEAK, _PEAK_HZ, *(_VIBRATION_JUDGED if judged else ()), *_READINGS]
        at = "indoors" if self.log.position == "indoors" else "at the façade"
        levels = [_decibels(f"LAeq {at} (dB)", "laeq_db"), _decibels(f"LAFmax {at} (dB)", "lafmax_db")]
        return [*verdict, _AS_MEASURED, *levels, *(_NOISE_JUDGED if judged else ()), *_COVERAGE]

    def spreadsheet(self) -> bytes:
        if len(rows := self.rows()) > MOST_EXPORTED:
            raise InputError({"minutes": f"That is over {MOST_EXPORTED:,} periods. Choose longer ones, or fewer days."})
        start = [Column("Start", lambda row: row.starts), Column("Clock", lambda row: _zone(row.starts))]
        excluded = Exclusion.objects.active().filter(log=self.log).values_list("starts_at", "ends_at", "reason")
        notes = [*self.log.calibration_warnings, *log_cautions(self.judged), *self.log.file_notes]
        return workbook(
            [
                sheet(f"{self.minutes}-minute periods", [*start, *self.columns()], rows[:]),
                Sheet("Exclusions", ["From", "To", "Reason"], excluded),
                Sheet("Notes", ["Note"], [[note] for note in notes]),
            ]
        )


class Rows(Sequence[SimpleNamespace]):
    """Arrays seen as rows, which are made only for the page that is asked for. NaN becomes None."""

    def __init__(self, periods: Arrays, shown: NDArray[np.intp], minutes: int) -> None:
        self._periods, self._shown, self._length_ms = periods, shown, minutes * MINUTE_MS

    def __len__(self) -> int:
        return len(self._shown)

    def __getitem__(self, index: Any) -> Any:
        if not isinstance(index, slice):
            return self._row(self._shown[index])
        return [self._row(at) for at in self._shown[index]]

    def _row(self, at: int) -> SimpleNamespace:
        values = ((name, column[at].item()) for name, column in self._periods.items())
        row = SimpleNamespace(**{name: None if value != value else value for name, value in values})
        row.starts, row.ends = moment_at(row.start_ms), moment_at(row.start_ms + self._length_ms)
        if hasattr(row, "verdict"):
            row.verdict = Verdict(row.verdict)
        if hasattr(row, "measured_s"):
            row.coverage_pct = 100_000 * row.measured_s / self._length_ms
        return row


def _zone(moment: datetime) -> str:
    return f"{moment.astimezone(TIME_ZONE):%Z}"


def _figure(heading: str, name: str, shown: Callable[[float], float] = lambda value: value) -> Column:
    return Column(heading, lambda row: None if (value := getattr(row, name)) is None else shown(value), numeric=True)


def _decibels(heading: str, name: str) -> Column:
    return _figure(heading, name, whole_db)


def _three_figures(value: float) -> float:
    return float(f"{value:.3g}")


_VERDICT = Column("Verdict", lambda row: row.verdict.words, tone=lambda row: row.verdict.tone)
_AS_MEASURED = _figure("LAeq as measured (dB)", "measured_db", lambda level_db: round(level_db, 1))
_NOISE_JUDGED = (
    _decibels("LAeq limit (dB)", "limit_db"),
    _decibels("LAFmax limit (dB)", "lafmax_limit_db"),
    _decibels("Predicted (dB)", "predicted"),
)
# Rounded down, so that a period with anything missing never reads 100.
_COVERAGE = (_figure("Measured (%)", "coverage_pct", int), _figure("Excluded (s)", "excluded_s"))
_PEAK, _PEAK_HZ = _figure("Highest ppv (mm/s)", "peak_mm_s"), _figure("Its frequency (Hz)", "peak_hz")
_VIBRATION_JUDGED = (
    _figure("Predicted ppv (mm/s)", "predicted", _three_figures),
    Column("Judged for", lambda row: "" if row.limit_a is None else "Damage" if row.for_damage else "People"),
    _figure("Level judged (mm/s)", "judged_mm_s", lambda level: round(level, 4)),
    _figure("Category A (mm/s)", "limit_a", _three_figures),
    _figure("Category B (mm/s)", "limit_b", _three_figures),
)
_READINGS = (_figure("Readings", "readings"), _figure("Readings excluded", "excluded_readings"))
