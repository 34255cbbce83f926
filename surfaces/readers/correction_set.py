"""A table of surface corrections, as an administrator loads it."""

from assessments.parsing.parsers import Flag, Number, Text
from assessments.parsing.result import Reading
from assessments.parsing.spec import Column, Reader, listed
from surfaces.methods.corrections import LARGEST_CORRECTION_DB
from surfaces.methods.matching import Row
from surfaces.methods.names import tidy

_DECIBELS = Number("dB", -LARGEST_CORRECTION_DB, LARGEST_CORRECTION_DB)

COLUMNS = (
    Column(
        "surface",
        "Surface",
        Text(100),
        listed("surface classification, surface type, road surface, classification, name, reference"),
        required=True,
        example="Grade 2 or 3",
        help="A name such as SMA-10 or PA-10 30 mm, where a thickness is a minimum. Join several with “or” or “;”.",
    ),
    Column(
        "car_db",
        "Cars (dB)",
        _DECIBELS,
        listed("cars, car, rc, light vehicles, correction, surface correction, adjustment"),
        pattern=r"\b(cars?|rc|light)\b",
        required=True,
        help="The value for the whole flow, if the set has only one.",
    ),
    Column(
        "truck_db",
        "Trucks (dB)",
        _DECIBELS,
        listed("trucks, truck, rt, heavy vehicles"),
        pattern=r"\b(trucks?|rt|heavy)\b",
        help="Leave blank if the set has no separate value.",
    ),
    Column("indicative", "Indicative", Flag(), default=False, help="Yes, where the source calls the value indicative."),
)


def _finish(reading: Reading) -> None:
    first_rows: dict[str, int] = {}
    for row in reading.rows:
        surfaces = Row(row["surface"], 0).surfaces
        if not surfaces:
            said = f"“{row['surface']}” is not a known surface, so it applies only where it is named in just that way."
            reading.note("warning", said, row=row["row"], key="surface")
        for name in [surface.name for surface in surfaces] or [tidy(row["surface"])]:
            if (first := first_rows.setdefault(name, row["row"])) != row["row"]:
                reading.note("error", f"{name} already has a value, in row {first}.", row=row["row"], key="surface")


READER = Reader("Surface corrections", COLUMNS, finish=_finish, max_rows=500)
