"""Where work happens: points, lines or areas."""

from assessments.parsing.parsers import Text
from assessments.parsing.spec import Column, Place, Reader
from assessments.readers._site import named

READER = Reader(
    "Work areas",
    (
        named("Site compound", "work area", "site", "zone"),
        Column("description", "Description", Text(2000, multiline=True)),
    ),
    Place("any", holds="work areas"),
)
