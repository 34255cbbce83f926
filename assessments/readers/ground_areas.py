"""Areas of soft or hard ground."""

from assessments.parsing.parsers import Choice, Percent
from assessments.parsing.result import Reading, Row
from assessments.parsing.spec import CellError, Column, Place, Reader, listed
from assessments.readers._site import named

_COVERS = {
    "soft": listed("grass, lawn, pasture, paddock, farmland, park, bush, forest, crop, garden, porous, absorbent"),
    "hard": listed("paved, sealed, concrete, asphalt, car park, carpark, water, lake, river, sea, reflective"),
}

COLUMNS = (
    named("Playing field"),
    Column(
        "soft_pct",
        "Soft ground (%)",
        Percent(),
        listed("soft, ground factor, g, absorption"),
        example=100,
        help="100 for grass, 0 for paving or water.",
    ),
    Column(
        "cover",
        "Soft or hard",
        Choice(_COVERS),
        listed("ground, ground type, cover, land cover, surface, type, kind"),
        in_template=False,
    ),
)


def _finish_row(row: Row, reading: Reading) -> None:
    cover = row.pop("cover")
    if row["soft_pct"] is None:
        if cover is None:
            raise CellError("soft_pct" if "soft_pct" in reading.positions else "cover", "Say how soft the ground is.")
        row["soft_pct"] = 100 if cover == "soft" else 0


READER = Reader("Ground areas", COLUMNS, Place("outline"), finish_row=_finish_row, needs_one_of=[("soft_pct", "cover")])
