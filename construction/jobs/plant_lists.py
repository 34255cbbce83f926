"""A plant list, from the file dropped on the page to its one look and one click."""

from collections.abc import Mapping
from dataclasses import dataclass

from django.core.files.base import ContentFile, File

from assessments.accounts.models import User
from assessments.imports import services as imports
from assessments.imports.models import Upload
from assessments.imports.spec import importers
from construction.activities.models import Activity


@dataclass(frozen=True)
class Review:
    upload: Upload
    rows: Mapping[str, object] | None
    """What the plant feature's fragment shows. None if the file's layout needs questions of its own."""
    is_repeat: bool = False


def start(activity: Activity, file: File, by: User) -> Review:
    return review(imports.start(by, activity.project, importers()["equipment"], file, activity.pk), by, {})


def start_with_name(activity: Activity, name: str, by: User) -> Review:
    """One machine is looked over as a list of one, which adds to the job's plant."""
    quoted = name.replace('"', '""')
    file = ContentFile(f'Plant,Qty\n"{quoted}",1\n'.encode(errors="replace"), "One machine.csv")
    upload = imports.start(by, activity.project, importers()["equipment"], file, activity.pk)
    return review(upload, by, {"replace": False})


def review(upload: Upload, by: User, answers: Mapping[str, object]) -> Review:
    batch, reviewer = imports.preview(upload, by, dict(answers)), upload.importer.review
    if not (reviewer and batch.reading.ok and batch.rows):
        return Review(upload, None, is_repeat=batch.reading.ok)
    return Review(upload, reviewer.describe(batch))
