from collections.abc import Hashable, Iterable

from django.urls import reverse

from assessments.imports.spec import Batch, Importer
from assessments.methods.occupancy import read_occupancy
from assessments.parsing.result import Row
from assessments.readers.receivers import READER
from assessments.receivers.models import DETAILS, Receiver
from assessments.site.models import Building
from assessments.site.shape_imports import added, save_rows
from assessments.site.terrain import ground_of

_LONGEST_SENSITIVITY = 300


def _identity(row: Row) -> Hashable:
    return row["label"].casefold(), *(round(row[name] or 0) for name in ("x", "y", "distance_m"))


def _held(batch: Batch) -> Iterable[Hashable]:
    held = Receiver.objects.active_in(batch.project).values("label", "x", "y", "distance_m")
    return (_identity(dict(row)) for row in held)


def _receiver(row: Row) -> list[Receiver]:
    given = {name: row[name] for name in ("x", "y", *DETAILS) if row[name] is not None}
    notes = [row["notes"]]
    if hours := read_occupancy(row["occupied_hours"]):
        given = {"occupied_days": hours.days, "occupied_from": hours.start, "occupied_to": hours.end} | given
    else:
        notes.append(f"Occupied hours in the file: {row['occupied_hours']}")
    if len(row["sensitivity"]) > _LONGEST_SENSITIVITY:
        given["sensitivity"] = row["sensitivity"][: _LONGEST_SENSITIVITY - 1] + "…"
        notes.append(row["sensitivity"])
    return [Receiver(**given | {"notes": "\n".join(filter(None, notes))})]


def _save(batch: Batch) -> str:
    said = [added(save_rows(batch, _receiver), "receiver")]
    if unknown := sum(row["use"] is None for row in batch.rows):
        said.append(f"Those with no use ({unknown:,}) are taken to be dwellings.")
    if unread := sum(read_occupancy(row["occupied_hours"]) is None for row in batch.rows):
        said.append(f"Those whose hours were unclear ({unread:,}) are taken to be always occupied: see their notes.")
    if any(row["x"] for row in batch.rows) and Building.objects.active_in(batch.project).exists():
        said.append("To put each address at its building, choose Make from buildings.")
    return " ".join(said)


IMPORTERS = [
    Importer(
        kind="receivers",
        title="Receivers",
        reader=READER,
        save=_save,
        next_url=lambda project, target: reverse("receivers:list", args=[project.pk]),
        ground=ground_of,
        identity=_identity,
        existing=_held,
        intro="Each receiver's address, with its coordinates or its distance from the work.",
    )
]
