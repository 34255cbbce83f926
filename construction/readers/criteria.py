"""A set of noise limits, one to a row. Each row's `line` is that limit as it would be typed."""

from assessments.parsing.parsers import Number, Text, TimeOfDay
from assessments.parsing.result import Reading, Row
from assessments.parsing.spec import CellError, Column, Reader, listed
from construction.methods.limit_text import HIGHEST_DB, LOWEST_DB, MOST_RULES, rules_in

_LIMIT = Number("dB", LOWEST_DB, HIGHEST_DB)


def _finish_row(row: Row, reading: Reading) -> None:
    if (row["starts"] is None) != (row["ends"] is None):
        raise CellError("starts", "Give both times, or neither.")
    hours = row["hours"] if row["starts"] is None else f"{row['starts']:%H:%M} to {row['ends']:%H:%M}"
    maximum = row["lafmax_db"] and f"LAFmax {row['lafmax_db']:g}"
    parts = (row["use"], row["days"], hours, row["duration"], f"{row['laeq_db']:g} dB", maximum)
    row["line"] = ", ".join(filter(None, parts)).replace(";", ",")
    try:
        rules_in(row["line"])
    except ValueError as error:
        raise CellError("days", str(error)) from None


READER = Reader(
    "Noise limits",
    (
        Column("use", "Use", Text(), listed("receiver, receiver type, building"), example="Homes"),
        Column("days", "Days", Text(), listed("day, day of week, time of week"), required=True, example="Weekdays"),
        Column("starts", "From", TimeOfDay(), listed("start, starts, start time"), example="07:00"),
        Column("ends", "To", TimeOfDay(), listed("end, ends, end time, until"), example="18:00"),
        Column("hours", "Hours", Text(), listed("time, times, period, time period"), in_template=False),
        Column("duration", "Duration", Text(), listed("works of, duration of works"), example="14 days or more"),
        Column("laeq_db", "LAeq (dB)", _LIMIT, listed("leq, limit, noise limit"), required=True, example=70),
        Column("lafmax_db", "LAFmax (dB)", _LIMIT, listed("lmax, lamax, maximum"), example=85),
    ),
    finish_row=_finish_row,
    max_rows=MOST_RULES,
)
