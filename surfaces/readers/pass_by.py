"""Pass-by surveys of sound exposure level: a row for each pass-by, or for each 100 ms of one."""

from assessments.parsing.parsers import Flag, Level, Number, Text
from assessments.parsing.result import Reading, Row
from assessments.parsing.spec import Column, Reader, listed
from surfaces.readers._surveys import LEAVE_OUT, SPEED

COLUMNS = (
    Column(
        "event",
        "Pass-by",
        Text(60),
        listed("event, event no, event id, pass by no, passby, pass, run, file, file no, measurement, id"),
        default="",
        example=1,
        help="A number or name. Rows of 100 ms levels that share one are a single pass-by.",
    ),
    Column("sel_db", "SEL (dB)", Level(30, 130), listed("lae, sound exposure level, event sel"), example=79.5),
    Column(
        "laeq_db",
        "LAeq 100 ms (dB)",
        Level(0, 130),
        listed("laeq, leq, laeq 100ms, laeq dt"),
        help="In place of the SEL: a row for each 100 ms of the pass-by.",
    ),
    SPEED,
    Column(
        "vehicles",
        "Vehicles",
        Number("count", 1, 50, whole=True),
        listed(
            "number of vehicles, no of vehicles, no vehicles, num vehicles, vehicle count, cluster, cluster size, "
            "count, n"
        ),
        example=1,
        help="How many passed together.",
    ),
    LEAVE_OUT,
    Column("valid", "Valid", Flag(), listed("include, included, use, keep, accepted"), in_template=False),
)


def _one(rows: list[Row], key: str, reading: Reading) -> float | None:
    """A value that is given once for a pass-by, or the same on each of its rows."""
    values = {row[key] for row in rows if row[key] is not None}
    if len(values) > 1:
        reading.note("error", f"Pass-by {rows[0]['event']} has more than one value here.", row=rows[-1]["row"], key=key)
    return min(values, default=None)


def _event(rows: list[Row], reading: Reading) -> Row:
    first, levels = rows[0], [row["laeq_db"] for row in rows if row["laeq_db"] is not None]
    speed_kmh, sel_db = _one(rows, "speed_kmh", reading), _one(rows, "sel_db", reading)
    if speed_kmh is None:
        reading.note("error", "This pass-by has no speed.", row=first["row"], key="speed_kmh")
    if sel_db is None and len(levels) < 2:
        reading.note("error", "Give its SEL, or a row for each 100 ms under one pass-by number.", row=first["row"])
    return {
        "row": first["row"],
        "event": first["event"] or f"Row {first['row']}",
        "sel_db": sel_db,
        "levels_db": levels if sel_db is None else [],
        "speed_kmh": speed_kmh,
        "vehicles": int(_one(rows, "vehicles", reading) or 1),
        "leave_out": any(row["leave_out"] or row["valid"] is False for row in rows),
    }


def _finish(reading: Reading) -> None:
    grouped: dict[object, list[Row]] = {}
    key: object = None
    for row in reading.rows:
        # A pass-by's number may be written only on the first of its rows.
        continues = key is not None and not row["event"] and row["sel_db"] is None and row["speed_kmh"] is None
        key = key if continues else row["event"] or row["row"]
        grouped.setdefault(key, []).append(row)
    reading.rows = [_event(rows, reading) for rows in grouped.values()]


READER = Reader(
    "Pass-by survey",
    COLUMNS,
    finish=_finish,
    needs_one_of=[("sel_db", "laeq_db"), ("speed_kmh",)],
    titles={"levels_db": "", "valid": ""},
)
