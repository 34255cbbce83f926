from django.urls import reverse

from assessments.imports.spec import Batch, Importer
from assessments.methods.counting import counted
from assessments.parsing.spec import Reader
from construction.monitoring.logs.review import LogReview, log_form
from construction.monitoring.logs.services import save_log
from construction.readers import noise_log, vibration_log


def save(batch: Batch) -> str:
    form = log_form(batch.upload, batch.answers)
    form.full_clean()
    log = save_log(form.instance, batch.reading)
    batch.next_url = log.get_absolute_url()
    return f"Saved {counted(log.rows, 'interval')} as “{log}”."


def _importer(kind: str, reader: Reader, needed: str) -> Importer:
    return Importer(
        kind=kind,
        title=reader.title,
        reader=reader,
        save=save,
        next_url=lambda project, target: reverse("logs:list", args=[project.pk]),
        intro=f"The file as your logger saved it, with a time and {needed} in each row.",
        review=LogReview(),
    )


IMPORTERS = [
    _importer("noise-log", noise_log.READER, "an average level (LAeq)"),
    _importer("vibration-log", vibration_log.READER, "a peak particle velocity (ppv)"),
]
