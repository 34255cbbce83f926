"""The centre lines of route options."""

from assessments.readers._site import named
from assessments.reading.parsers import Text
from assessments.reading.spec import Column, Place, Reader

READER = Reader(
    "Alignments",
    (
        named("Southern deviation", "alignment", "alignment name"),
        Column("option", "Route option", Text(), ("option", "route"), in_template=False),
    ),
    Place("line"),
)
