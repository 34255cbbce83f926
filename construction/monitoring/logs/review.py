"""The upload's own step: where the logger was."""

from pathlib import PurePosixPath
from typing import Any

from django.http import QueryDict

from assessments.errors import InputError
from assessments.imports.models import Upload
from assessments.imports.spec import Batch, Review
from construction.monitoring.logs.forms import LogForm
from construction.monitoring.models import Log


def log_form(upload: Upload, answers: dict[str, Any] | None) -> LogForm:
    """Bound to the answers over the defaults, or unbound if there are none."""
    log = Log(kind=upload.kind.removesuffix("-log"), upload=upload, name=PurePosixPath(upload.name).stem)
    if answers is None:
        return LogForm(instance=log, project=upload.project)
    defaults = {name: getattr(log, name) for name in ("name", "use", "character", "alignment")}
    given = {name: str(answers[name]) for name in LogForm.Meta.fields if answers.get(name) is not None}
    return LogForm(defaults | given, instance=log, project=upload.project)


class LogReview(Review):
    template = "construction/monitoring/_review.html"

    def describe(self, batch: Batch) -> dict[str, Any]:
        return {"answers": [name for name in log_form(batch.upload, None).fields if name != "version"]}

    def answers(self, post: QueryDict) -> dict[str, Any]:
        return {name: post[name] for name in LogForm.Meta.fields if name in post}

    def check(self, batch: Batch) -> None:
        form = log_form(batch.upload, batch.answers)
        if not form.is_valid():
            raise InputError({name: f"{form[name].label}: {said[0]}" for name, said in form.errors.items()})
