"""Pipes and cables, as lines or points."""

from assessments.parsing.parsers import Choice, Number, Text
from assessments.parsing.parsers.heights import ABOVE_SEA
from assessments.parsing.spec import Column, Place, Reader
from assessments.readers._site import named

_KINDS = {
    "water": ("potable", "water main"),
    "wastewater": ("sewer", "waste water"),
    "stormwater": ("storm water", "drain"),
    "gas": ("gas or fuel", "fuel"),
    "power": ("electricity",),
    "telecoms": ("fibre", "phone"),
    "other": (),
}

COLUMNS = (
    named("Town water main", "service"),
    Column("kind", "Kind", Choice(_KINDS, otherwise="other"), ("type", "utility"), default="other", example="water"),
    Column("depth_m", "Depth (m)", Number("m", 0, 200), ("cover",), unless=ABOVE_SEA, example=1.2),
    Column("owner", "Owner", Text(), ("asset owner",)),
)

READER = Reader("Underground services", COLUMNS, Place("any"))
