"""Street centre lines, to stand behind maps."""

from assessments.parsing.parsers import Number
from assessments.parsing.spec import Column, Place, Reader
from assessments.readers._site import named

COLUMNS = (
    named("Kōwhai Street", "full road name", "road name", "street", "road"),
    Column("width_m", "Width (m)", Number("m", 0, 100), ("road width", "carriageway width"), example=7),
)

READER = Reader("Streets", COLUMNS, Place("line", holds="roads"))
