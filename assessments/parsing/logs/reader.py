"""The reader that logs are declared with."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import overload

import numpy as np

from assessments.parsing import limits
from assessments.parsing.cells import Cell, says_nothing, text_of
from assessments.parsing.header import Header
from assessments.parsing.layout import Layout
from assessments.parsing.logs import checks, clock, intervals
from assessments.parsing.logs.checks import Arrays
from assessments.parsing.logs.columns import LogTable
from assessments.parsing.logs.stamps import Moments, moments_of
from assessments.parsing.logs.tall_headers import tall_headers
from assessments.parsing.logs.unlabelled import find_stamps
from assessments.parsing.parsers import Flag, Number
from assessments.parsing.parsers.base import Context, Parser
from assessments.parsing.result import Reading, Row
from assessments.parsing.spec import Column, Reader

_NO_MEASUREMENT = re.compile(
    r"start(ed)?|stop(ped)?|run|pause[d]?|resume[d]?|end|cal(ibrat\w+)?|ovl?d?|overload|under ?range|u/?r|\*+|-?inf"
    r"|-9{2,}(\.\d+)?"
)
_OVERLOAD = re.compile(r"ovl?d?|overload|inf")
_ROWS_AT_A_TIME = 10_000


class Measured(Number):
    """A number, or one of the words that meters write where there is none."""

    def is_blank(self, cell: Cell) -> bool:
        return says_nothing(cell) or _NO_MEASUREMENT.fullmatch(text_of(cell).lower()) is not None

    def for_column(self, context: Context) -> Callable[[Cell], float]:
        if any(isinstance(cell, str) and _OVERLOAD.fullmatch(cell.strip().lower()) for cell in context.cells):
            context.note("warning", "The instrument overloaded at times, so the highest levels are missing.")
        return super().for_column(context)


class _Marker(Parser):
    def parse(self, cell: Cell, context: Context) -> bool:
        return bool(re.search("exclu|pause|spurious|invalid|calib", text_of(cell).lower()))


EXCLUSION_COLUMNS = (
    Column(
        "excluded",
        "Excluded",
        Flag(any_mark=True),
        ("pause", "paused", "invalid", "spurious", "ignore", "omit", "back erase"),
        pattern=r"\bexclu",
        many=True,
        help="Yes for an interval to leave out of averages.",
    ),
    Column("marker", "Marker", _Marker(), ("markers", "flag", "flags", "status", "code"), many=True, in_template=False),
)


@dataclass(frozen=True, eq=False)
class LogReader(Reader):
    measure: Callable[[LogTable, Reading], Arrays] = field(kw_only=True)
    """Gives the measured columns, of which the first decides whether a row has a measurement."""
    max_rows: int = limits.LOG_ROWS
    max_bytes: int = limits.LOG_BYTES

    def more_headers(self, rows: Sequence[Sequence[Cell]]) -> Iterator[Header]:
        return tall_headers(rows)

    def find_unlabelled(self, layout: Layout, chosen: set[int]) -> None:
        find_stamps(layout, chosen)

    def collect(self, layout: Layout, reading: Reading) -> None:
        for key in ("date", "time"):
            heading = layout.header.headings[reading.positions[key][0]] if key in reading.positions else None
            if heading is not None and not layout.matcher.match(heading) and not reading.is_chosen(key):
                reading.note("assumed", f"Taken to be each row's {key}, from what it holds.", key=key)
        table = LogTable(layout, reading)
        arrays = self.measure(table, reading)
        level_key = next(iter(arrays))
        arrays |= {"excluded": np.fmax(table.values("excluded"), table.values("marker")) > 0, "row": table.numbers}
        measured = ~np.isnan(arrays[level_key])
        if reading.ok:
            reading.note_rows("skipped", "Has no measurement.", table.numbers[~measured].tolist())
        moments = moments_of(table, measured, reading) if measured.any() else None
        if not moments:
            return
        del table
        arrays = checks.only(arrays, measured)
        arrays = _timed(arrays, moments, level_key, reading)
        del moments
        if not reading.ok:
            return
        reading.note_rows(
            "warning", "Marked as excluded in the file. Kept, and flagged.", arrays["row"][arrays["excluded"]].tolist()
        )
        arrays = checks.without_duplicates(checks.in_order(arrays, level_key), level_key, reading)
        arrays["start"] = arrays["start_utc"] + clock.offsets(arrays["start_utc"])
        checks.report_gaps(arrays, reading)
        checks.report_clock_changes(arrays, reading)
        times = {key: arrays.pop(key).view("datetime64[ms]") for key in ("start", "start_utc")}
        reading.arrays = times | arrays
        reading.rows = ArrayRows({key: values for key, values in reading.arrays.items() if key != "start_utc"})


def _timed(arrays: Arrays, moments: Moments, level_key: str, reading: Reading) -> Arrays:
    back, forward = (np.count_nonzero(test(moments.wall[1:], moments.wall[:-1])) for test in (np.less, np.greater))
    logged = slice(None, None, -1 if back > forward and moments.wall[0] > moments.wall[-1] else 1)
    if logged.step < 0:
        reading.note("converted", "The newest rows came first, and were put in time order.")
    elif back:
        steps = np.diff(moments.wall)
        said = "The time goes back by most of a day here. If the date should have changed at midnight, correct it."
        most_of_a_day = (steps < -clock.DAY_MS / 2) & (steps > -clock.DAY_MS)
        reading.note_rows("warning", said, arrays["row"][1:][most_of_a_day].tolist())
    utc = np.ascontiguousarray(clock.to_utc(moments.wall[logged], moments.utc_offsets_s[logged], reading)[logged])
    if "duration_s" in arrays:
        durations, all_usual = intervals.durations_s(utc, moments, arrays["duration_s"], reading, level_key)
        arrays["duration_s"] = durations
        for number in arrays["row"][durations < 0][:101].tolist():
            reading.note("error", "This row ends before it starts.", row=number)
        if (durations <= 0).any():
            reading.note_rows("skipped", "Lasts no time.", arrays["row"][durations == 0].tolist())
        rows = intervals.Intervals(utc[logged], moments.wall[logged], durations[logged], all_usual)
        are_ends = intervals.stamps_are_ends(moments, rows, reading)
        intervals.shorten_first_and_last(rows, are_ends, reading)
        if are_ends:
            utc = utc - np.rint(durations * 1000).astype(np.int64)
        return checks.only(arrays | {"start_utc": utc}, durations > 0)
    return arrays | {"start_utc": utc}


class ArrayRows(Sequence[Row]):
    """Numpy columns seen as rows, made only as they are asked for."""

    def __init__(self, arrays: Arrays) -> None:
        self._arrays = arrays

    def __len__(self) -> int:
        return len(self._arrays["row"])

    @overload
    def __getitem__(self, index: int) -> Row: ...

    @overload
    def __getitem__(self, index: slice) -> list[Row]: ...

    def __getitem__(self, index: int | slice) -> Row | list[Row]:
        if not isinstance(index, slice):
            at = range(len(self))[index]
            return self[at : at + 1][0]
        columns = [
            [None if value != value else value for value in part.tolist()] if part.dtype.kind == "f" else part.tolist()
            for part in (values[index] for values in self._arrays.values())
        ]
        return [dict(zip(self._arrays, values, strict=True)) for values in zip(*columns, strict=True)]

    def __iter__(self) -> Iterator[Row]:
        for start in range(0, len(self), _ROWS_AT_A_TIME):
            yield from self[start : start + _ROWS_AT_A_TIME]
