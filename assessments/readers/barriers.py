"""Noise walls, bunds and hoardings."""

from assessments.parsing.parsers import Choice, Flag, Number
from assessments.parsing.spec import Column, Place, Reader, listed
from assessments.readers._site import named

_KINDS = {
    "wall": ("fence", "barrier", "noise wall"),
    "bund": ("earth bund", "mound", "berm"),
    "hoarding": ("temporary",),
}

READER = Reader(
    "Barriers",
    (
        named("Eastern noise wall", "barrier"),
        Column(
            "height_m",
            "Height (m)",
            Number("m", 0.1, 30),
            listed("barrier height, wall height, height, hgt, ht, h"),
            pattern=r"\bheight\b",
            unless=r"\b(ground|base|sea|rl)\b",
            required=True,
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
)
