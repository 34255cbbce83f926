from collections.abc import Iterator, Sequence

import shapely

from assessments.imports.comparison import Part
from assessments.methods.occupancy import read_occupancy
from assessments.methods.premises import USES
from assessments.parsing.result import Row
from assessments.readers.receivers import READER
from assessments.receivers.models import DETAILS, Receiver
from assessments.site.models import Building
from assessments.site.shape_imports import ShapeImport

_LONGEST_SENSITIVITY = 300
_HOURS = ("occupied_days", "occupied_from", "occupied_to")


class Receivers(ShapeImport[Receiver]):
    model, reader = Receiver, READER
    intro = "Each receiver's address, with its coordinates or its distance from the work."
    fields = [field for field in DETAILS if field != "label"]
    worked_from = {field: (field, "occupied_hours") for field in _HOURS}
    name_field = "label"
    reach_m = 100

    def parts(self) -> list[Part]:
        rows = self.batch.reading.rows
        return [Part(row, None if row["x"] is None else shapely.Point(row["x"], row["y"])) for row in rows]

    def shape_of(self, record: Receiver) -> shapely.Point | None:
        return shapely.Point(record.x, record.y) if record.located else None

    def values(self, part: Part) -> dict[str, object]:
        row = part.row
        given = {name: row[name] for name in ("x", "y", *DETAILS) if row[name] is not None}
        notes = [row["notes"]]
        if hours := read_occupancy(row["occupied_hours"]):
            given = dict(zip(_HOURS, (hours.days, hours.start, hours.end), strict=True)) | given
        else:
            notes.append(f"Occupied hours in the file: {row['occupied_hours']}")
        if len(row["sensitivity"]) > _LONGEST_SENSITIVITY:
            given["sensitivity"] = row["sensitivity"][: _LONGEST_SENSITIVITY - 1] + "…"
            notes.append(row["sensitivity"])
        return given | {"notes": "\n".join(filter(None, notes))}

    def revised(self, part: Part, record: Receiver, has_moved: bool) -> dict[str, object]:
        # One that has been put at its building is better placed than its address point.
        revised = super().revised(part, record, has_moved and not record.building_id)
        if (use := part.row["use"]) and use != record.use:
            revised.setdefault("is_ppf", USES[use].ppf)
        return revised

    def remarks(self, added: Sequence[Receiver], rows: Sequence[Row]) -> Iterator[str]:
        if unknown := sum(row["use"] is None for row in rows):
            yield f"Those with no use ({unknown:,}) are taken to be dwellings."
        if unread := sum(read_occupancy(row["occupied_hours"]) is None for row in rows):
            yield f"Those whose hours were unclear ({unread:,}) are taken to be always occupied: see their notes."
        if any(row["x"] for row in rows) and Building.objects.active_in(self.batch.project).exists():
            yield "To put each address at its building, choose Make from buildings."


IMPORTERS = [Receivers.importer()]
