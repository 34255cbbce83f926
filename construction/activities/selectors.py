from typing import Any

from assessments.projects.models import Project
from construction.activities.models import Activity


def programme(project: Project) -> Any:
    """The activities that will really happen. A variant is only a trial until it is adopted."""
    return Activity.objects.active().filter(project=project, variant_of__isnull=True)
