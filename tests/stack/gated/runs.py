"""A run in two parts, which note each start and then wait for a file called `release`."""

import os
import time

from django.conf import settings

from assessments.projects.models import Condition
from assessments.runs.kinds import Result, RunKind, register


def compute(inputs, progress):
    (settings.DATA_DIR / f"started-{os.getpid()}-{time.monotonic_ns()}").touch()
    while not (settings.DATA_DIR / "release").exists():
        progress(0.5, "Held")
        time.sleep(0.02)
    return Result({"square": inputs["number"] ** 2})


GATED = register(
    RunKind(
        name="gated",
        title="Gated run",
        version="1",
        snapshot=lambda project: {},
        compute=compute,
        split=lambda inputs: [{"number": 3}, {"number": 4}],
        combine=lambda inputs, parts: Result({"sum": sum(part.summary["square"] for part in parts)}),
        # Leaves a row for each completion, which the test counts.
        on_complete=lambda run, result: Condition.objects.create(project=run.project, reference="Done", text="Done"),
    )
)
