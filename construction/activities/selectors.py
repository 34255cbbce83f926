from typing import Any

from assessments.projects.models import Project
from construction.activities.models import Activity

SHIFT_FIELDS = (
    *("start_date", "end_date", "weekdays", "shift_start", "shift_end", "works_public_holidays"),
    "project__region",
)
"""All that `Activity.shifts` reads."""


def programme(project: Project) -> Any:
    """The activities that will really happen. A variant is only a trial until it is adopted."""
    return Activity.objects.active().filter(project=project, variant_of__isnull=True)
