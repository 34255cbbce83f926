"""Noise walls, bunds and hoardings."""

from assessments.parsing.heights import NOT_A_HEIGHT, Heights
from assessments.parsing.parsers import Choice, Flag
from assessments.parsing.parsers.heights import Height
from assessments.parsing.spec import Column, Place, Reader, listed
from assessments.readers._site import named

_KINDS = {
    "wall": ("fence", "barrier", "noise wall"),
    "bund": ("earth bund", "mound", "berm"),
    "hoarding": ("temporary",),
}
_HEIGHTS = Heights(
    Height(low=0.1, high=30),
    lambda row: (0.3, 15 if row["kind"] == "bund" else 8),
    required=True,
    top="top|crest|tow",
    level_names=listed("rl, mrl, elevation, elev, top of wall, tow, top, crest"),
)

READER = Reader(
    "Barriers",
    (
        named("Eastern noise wall", "barrier", "wall", "noise wall", "wall id", "barrier id", "option"),
        Column(
            "height_m",
            "Height (m)",
            _HEIGHTS.parser,
            listed("barrier height, wall height, height, hgt, ht, h"),
            pattern=r"\bheight\b",
            unless=NOT_A_HEIGHT,
            required=True,
            or_else="level_m",
            example=2.4,
            help="Above the ground.",
        ),
        Column(
            "kind", "Kind", Choice(_KINDS, otherwise="wall"), ("barrier type", "type"), default="wall", example="wall"
        ),
        Column(
            "status",
            "Status",
            Choice({"existing": ("built",), "proposed": ("new", "planned")}, otherwise="proposed"),
            default="proposed",
            example="proposed",
        ),
        Column("built_early", "Built early", Flag(), default=False, in_template=False),
        Column("absorptive", "Absorptive", Flag(), default=False, in_template=False),
    ),
    Place("line", holds="barriers"),
    heights=_HEIGHTS,
)
