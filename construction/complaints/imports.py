from collections.abc import Hashable, Iterator
from datetime import datetime

from django.core.exceptions import ValidationError
from django.template.defaultfilters import pluralize
from django.urls import reverse
from django.utils import timezone

from assessments.errors import InputError
from assessments.imports.spec import Batch, Importer
from assessments.methods.calendar import wall_clock
from assessments.parsing.result import Row
from construction.complaints import privacy, services
from construction.complaints.models import STEP_TIMES, Complaint
from construction.complaints.surface_paths import PATHS
from construction.readers.complaints import READER

_AS_READ = (
    "received_at",
    "heard_at",
    "called_back_at",
    "description",
    "equipment",
    "address",
    "name",
    "phone",
    "email",
    *STEP_TIMES,
    *STEP_TIMES.values(),
)


def _subject(said: str) -> str:
    said = said.lower()
    if "surface" in said or "seal" in said:
        return Complaint.Subject.ROAD_SURFACE
    if "vib" in said:
        return Complaint.Subject.BOTH if "noise" in said else Complaint.Subject.VIBRATION
    return Complaint.Subject.BOTH if said == "both" else Complaint.Subject.NOISE


def _call_back(row: Row) -> str:
    if row["call_back"] is False:
        return Complaint.CallBack.NONE
    return Complaint.CallBack.ANY_TIME if row["at_night"] else Complaint.CallBack.DAYTIME


def _complaint(row: Row, batch: Batch) -> Complaint:
    given: dict[str, object] = {key: row[key] for key in _AS_READ if row.get(key) is not None}
    complaint = Complaint(
        **{key: timezone.make_aware(value) if isinstance(value, datetime) else value for key, value in given.items()},
        subject=_subject(row["subject"]),
        call_back=_call_back(row),
        cause=next((cause for cause in Complaint.Cause if cause.label == row["cause"]), ""),
        surface_path=next((key for key, path in PATHS.items() if path.label == row["surface_path"]), ""),
        external_reference=row["reference"],
        upload=batch.upload,
    )
    if complaint.closed_at and not complaint.closure:
        complaint.closure = "Closed in the uploaded register, with no details."
    return complaint


def _save(batch: Batch) -> str:
    complaints, errors = [], {}
    for row in batch.rows:
        complaints.append(complaint := _complaint(row, batch))
        try:
            complaint.clean()
        except ValidationError as invalid:
            for field, said in invalid.message_dict.items():
                column = Complaint._meta.get_field(field).verbose_name  # type: ignore[union-attr]
                errors[f"rows.{row['row']}.{field}"] = f"Row {row['row']}, {column}: {' '.join(said)}"
    if errors:
        raise InputError(errors)
    services.add_many(batch.project, complaints, batch.user)
    early = sum(complaint.received_at > timezone.now() for complaint in complaints)
    doubt = f" Check the dates: {early:,} of them would be in the future." if early else ""
    return f"Added {len(complaints):,} complaint{pluralize(len(complaints))}.{doubt}"


def _identity(received_at: datetime, description: str) -> Hashable:
    return received_at.replace(second=0, microsecond=0), " ".join(description.casefold().split())


def _held(batch: Batch) -> Iterator[Hashable]:
    """Each as it is stored, and as the usual export shows it."""
    for held in Complaint.objects.filter(project=batch.project).iterator(2000):
        for description in (held.description, privacy.without_identity(held, "description")):
            yield _identity(wall_clock(held.received_at), description)


IMPORTERS = [
    Importer(
        kind="complaints",
        title="Complaints",
        reader=READER,
        save=_save,
        next_url=lambda project, target: reverse("complaints:list", args=[project.pk]),
        identity=lambda row: _identity(row["received_at"], row["description"]),
        existing=_held,
        intro="A register that you already keep, with a row for each complaint.",
    )
]
