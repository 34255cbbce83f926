"""Close-proximity (CPX) surveys, with a row for each segment of road."""

from dataclasses import replace

from assessments.parsing.parsers import Level, Text
from assessments.parsing.result import Reading, Row
from assessments.parsing.spec import CellError, Column, Reader, listed
from surfaces.methods.surveys.cpx import SEGMENT_M
from surfaces.readers._along import END, START, settle_distances, take_section
from surfaces.readers._surveys import SURFACE, name_surface

CPX = Column(
    "cpx_db",
    "CPX level (dB)",
    Level(60, 130),
    listed("lcpx, cpx, cpxp80, lcpx p1 80"),
    pattern=r"\bl? ?cpx",
    unless=r"\b(uncert\w*|speed|date|sd)\b",
    required=True,
    example=100.4,
    help="P1 tyre at 80 km/h, already corrected for speed and temperature.",
)
COLUMNS = (
    Column("road", "Road", Text(), listed("road name, road id, section, route"), default="", example="01N-0262"),
    Column("lane", "Lane", Text(), ("direction", "side"), default="", example="Left"),
    replace(START, names=(*START.names, "segment start"), last_resort=listed("chainage, distance, rp, route position")),
    replace(END, names=(*END.names, "segment end"), required=False, example=SEGMENT_M),
    CPX,
    SURFACE,
)


def _finish_row(row: Row, reading: Reading) -> None:
    section = take_section(row)
    row["road"] = row["road"] or section
    if row["end_m"] == row["start_m"]:
        raise CellError("end_m", "The segment has no length.")
    name_surface(row, reading)


def _finish(reading: Reading) -> None:
    settle_distances(reading)
    for row in reading.rows:
        if row["end_m"] is None:
            row["end_m"] = row["start_m"] + SEGMENT_M
            reading.note("assumed", f"A segment with no end is {SEGMENT_M} m long.")
        # A run against the chainage lists each segment from its far end.
        row["start_m"], row["end_m"] = sorted((row["start_m"], row["end_m"]))


READER = Reader("CPX survey", COLUMNS, finish_row=_finish_row, finish=_finish)
