"""The centre lines of route options."""

from assessments.parsing.parsers import Flag, Text
from assessments.parsing.spec import Column, Place, Reader
from assessments.readers._site import named

READER = Reader(
    "Route options",
    (
        named("Southern deviation", "alignment", "alignment name"),
        Column("option", "Route option", Text(), ("option", "route"), in_template=False),
        Column("preferred", "Preferred", Flag(), ("this is the preferred option",), default=False, in_template=False),
        Column("start_route_position", "Start route position", Text(60), in_template=False),
    ),
    Place("line", holds="roads"),
)
