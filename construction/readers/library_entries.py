"""An administrator's further entries for the equipment library."""

from assessments.parsing.parsers import Choice, Number, Text
from assessments.parsing.result import Reading, Row
from assessments.parsing.spec import CellError, Column, Reader, listed
from construction.methods.equipment.matching import match
from construction.methods.equipment.types import TYPES
from construction.readers._levels import settle_levels
from construction.readers.equipment import COLUMNS

_BANDS_HZ = (63, 125, 250, 500, 1000, 2000, 4000, 8000)
_FIGURES = (
    *("lp10_db", "lw_db", "level_db", "level_distance_m", "level_kind", "lafmax10_db"),
    *("ppv_10m_mm_s", "frequency_hz"),
)


def _band(hz: int) -> Column:
    names = (f"{hz}", f"{hz} Hz", f"{hz / 1000:g}k", f"{hz / 1000:g} kHz")
    return Column(
        f"band_{hz}", f"{hz} Hz (dB)", Number("dB", 0, 160), names, help="Unweighted. Give all eight or none."
    )


def _finish_row(row: Row, reading: Reading) -> None:
    settle_levels(row, reading)
    if row["lp10_db"] is None:
        raise CellError("name", "Give its level at 10 m or its sound power.")
    found = match(row["name"])
    if not row["type"] and not (found.entry and found.sure and found.entry.type):
        raise CellError("name", "Give its type, which the name does not show.")
    row["type"] = row["type"] or (found.entry and found.entry.type)
    bands = [row.pop(f"band_{hz}") for hz in _BANDS_HZ]
    if 0 < bands.count(None) < len(bands):
        raise CellError("name", "Give all eight octave bands, or none.")
    row["octaves_db"] = None if None in bands else bands


READER = Reader(
    "Library entries",
    (
        Column("name", "Machine", Text(150), listed("plant, equipment"), required=True, example="Volvo ECR25 Electric"),
        Column(
            "type",
            "Type",
            Choice({slug: (each.title,) for slug, each in TYPES.items()}),
            listed("machine type, plant type"),
            example="excavator",
            help="As in the library's export. If blank, it is worked out from the name.",
        ),
        Column("other_names", "Other names", Text(500), ("aliases", "also called"), help="Separated by commas."),
        Column(
            "source",
            "Source",
            Text(300),
            listed("source of the level, reference"),
            required=True,
            example="Supplier's data sheet",
            help="Who measured or published it. Documents quote this.",
        ),
        *(column for column in COLUMNS if column.key in _FIGURES),
        *map(_band, _BANDS_HZ),
    ),
    finish_row=_finish_row,
    titles={"octaves_db": "Octave bands (dB)"},
    max_rows=1000,
)
