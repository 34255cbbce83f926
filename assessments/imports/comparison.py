"""How a file's rows stand against the records already saved."""

from dataclasses import dataclass, field
from typing import NamedTuple

from shapely import Geometry

from assessments.parsing.result import Option, Row
from assessments.records.models import ProjectRecord

ON_MATCH = Option(
    "on_match",
    "Where a row differs from its saved record",
    {"update": "Update the record", "keep": "Keep the record as it is", "add": "Add the row as well"},
)


class Part(NamedTuple):
    """What becomes one record: a row, or one of the shapes in it."""

    row: Row
    shape: Geometry | None


class Difference(NamedTuple):
    field: str
    title: str
    saved: object
    given: object


class Change(NamedTuple):
    row: Row
    record: ProjectRecord
    differences: list[Difference]


@dataclass
class Comparison:
    new: list[Part] = field(default_factory=list)
    changed: list[Change] = field(default_factory=list)
    same: int = 0
    missing: list[ProjectRecord] = field(default_factory=list)
    """Saved, and not in the file. They are kept unless the person says otherwise."""
    replaced: list[ProjectRecord] = field(default_factory=list)
    """Saved lines that the file draws again in other pieces. They are archived, or they would count twice."""

    @property
    def has_saved_records(self) -> bool:
        return bool(self.changed or self.same or self.missing or self.replaced)

    @property
    def row_numbers(self) -> set[int]:
        """Of the rows that there is something to save from."""
        return {part.row["row"] for part in self.new} | {change.row["row"] for change in self.changed}
