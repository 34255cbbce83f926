from functools import partial
from importlib import import_module

from assessments.errors import InputError
from assessments.imports.spec import Batch, Importer, Who
from surfaces.surveys.models import Kind, Readings, Survey

WHAT_TO_UPLOAD = {
    Kind.PASS_BY: "Each pass-by's speed, with its sound exposure level (SEL) or its levels every 100 ms.",
    Kind.MAXIMUM: "Each car's or truck's maximum level and speed, on two or more surfaces.",
    Kind.CPX: "The level beside a trailer's tyre for each 20 m of road, with its surface.",
    Kind.REGRESSION: "Sites that have both a CPX level and a wayside SEL, to fit your own line between them.",
    Kind.SPBI: "Each site's pass-by levels for cars, medium trucks and heavy trucks.",
}


def _save(kind: Kind, batch: Batch) -> str:
    if batch.target.kind != kind:
        raise InputError({"target": f"“{batch.target}” is another kind of survey."})
    batch.target.check_editable()
    Readings.objects.create(survey=batch.target, upload=batch.upload, rows=list(batch.rows))
    return f"Saved the readings of {batch.target}."


IMPORTERS = [
    Importer(
        kind=kind.value,
        title=f"Survey readings: {kind.label}",
        reader=import_module(f"surfaces.readers.{kind.value.replace('-', '_')}").READER,
        save=partial(_save, kind),
        next_url=lambda project, survey: survey.get_absolute_url(),
        who=Who.STAFF,
        target=Survey,
        repeatable=True,
        intro=f"{said} They take the place of any earlier readings.",
    )
    for kind, said in WHAT_TO_UPLOAD.items()
]
