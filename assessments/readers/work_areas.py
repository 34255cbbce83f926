"""Where work happens: points, lines or areas."""

from assessments.readers._site import named
from assessments.reading.parsers import Text
from assessments.reading.spec import Column, Place, Reader

READER = Reader(
    "Work areas",
    (
        named("Site compound", "work area", "site", "zone"),
        Column("description", "Description", Text(2000, multiline=True)),
    ),
    Place("any"),
)
