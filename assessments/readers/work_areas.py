"""Where work happens: points, lines or areas."""

from assessments.readers._site import named
from assessments.reading.spec import Place, Reader

READER = Reader("Work areas", (named("Site compound", "work area", "site", "zone"),), Place("any"))
