from datetime import datetime

from django.core.exceptions import ValidationError
from django.urls import reverse
from django.utils import timezone

from assessments.errors import InputError
from assessments.imports.comparison import ON_MATCH, Change, Comparison, Part
from assessments.imports.spec import Batch, Importer
from assessments.methods.counting import counted
from assessments.parsing.result import Row
from construction.complaints import revisions, services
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


def _stated(row: Row) -> dict[str, object]:
    """The fields that a row gives. A blank gives nothing, so it changes nothing in a saved complaint."""
    given = {key: row.get(key) for key in _AS_READ} | {
        "subject": row["subject"] and _subject(row["subject"]),
        "call_back": "" if row["call_back"] is None else _call_back(row),
        "cause": next((cause for cause in Complaint.Cause if cause.label == row["cause"]), ""),
        "surface_path": next((key for key, path in PATHS.items() if path.label == row["surface_path"]), ""),
        "external_reference": row["reference"],
    }
    return {
        key: timezone.make_aware(value) if isinstance(value, datetime) else value
        for key, value in given.items()
        if value
    }


def _complaint(row: Row, batch: Batch) -> Complaint:
    return Complaint(**{"call_back": _call_back(row), **_stated(row)}, upload=batch.upload)


def _compare(batch: Batch) -> Comparison:
    """Nothing counts as missing, since a register may cover only one month."""
    rows, held = batch.reading.rows, list(Complaint.objects.filter(project=batch.project).order_by("id"))
    pairs = revisions.pair_up([_complaint(row, batch) for row in rows], held) if held else {}
    changes = [
        Change(rows[index], complaint, found)
        for index, complaint in sorted(pairs.items())
        if (found := revisions.differences(complaint, _stated(rows[index])))
    ]
    answer = batch.reading.option(ON_MATCH) if changes else ""
    again = [change.row for change in changes] if answer == "add" else []
    new = [Part(row, None) for row in [*(row for index, row in enumerate(rows) if index not in pairs), *again]]
    changed = [] if answer in ("keep", "add") else changes
    left_alone = [rows[index]["row"] for index, each in sorted(pairs.items()) if each.archived_at or each.redacted_at]
    said = "Saved before, and since archived or stripped of personal details, so it will not be updated."
    batch.reading.note_rows("skipped", said, left_alone)
    return Comparison(new, changed, same=len(rows) - len(new) - len(changed))


def _faults(row: Row, complaint: Complaint) -> dict[str, str]:
    try:
        complaint.clean()
    except ValidationError as invalid:
        titles = {field.name: field.verbose_name for field in Complaint._meta.fields}
        return {
            f"rows.{row['row']}.{field}": f"Row {row['row']}, {titles[field]}: {' '.join(said)}"
            for field, said in invalid.message_dict.items()
        }
    return {}


def _save(batch: Batch) -> str:
    comparison = batch.comparison or Comparison()
    errors: dict[str, str] = {}
    added = [_complaint(part.row, batch) for part in comparison.new]
    changed = [record for _, record, _ in comparison.changed if isinstance(record, Complaint)]
    for _, record, differences in comparison.changed:
        for difference in differences:
            setattr(record, difference.field, difference.given)
    rows = [part.row for part in comparison.new] + [change.row for change in comparison.changed]
    for row, complaint in zip(rows, added + changed, strict=True):
        if complaint.closed_at and not complaint.closure:
            complaint.closure = "Closed in the uploaded register, with no details."
        errors |= _faults(row, complaint)
    if errors:
        raise InputError(errors)
    services.add_many(batch.project, added, batch.user)
    services.revise_many(batch.project, changed)
    done = {"Added": len(added), "Updated": len(changed)}
    said = [f"{verb} {counted(count, 'complaint')}." for verb, count in done.items() if count]
    if early := sum(complaint.received_at > timezone.now() for complaint in added + changed):
        said.append(f"Check the dates: {early:,} of them would be in the future.")
    return " ".join(said)


IMPORTERS = [
    Importer(
        kind="complaints",
        title="Complaints",
        reader=READER,
        save=_save,
        next_url=lambda project, target: reverse("complaints:list", args=[project.pk]),
        compare=_compare,
        intro="A register that you already keep, with a row for each complaint. Upload it again to update them.",
    )
]
