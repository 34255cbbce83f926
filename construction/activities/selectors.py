from django.db.models import QuerySet

from assessments.projects.models import Project
from construction.activities.models import Activity
from construction.methods.prediction.inputs import Scope

SHIFT_FIELDS = (
    *("start_date", "end_date", "weekdays", "shift_start", "shift_end", "works_public_holidays"),
    "project__region",
)
"""All that `Activity.shifts` reads."""


def programme(project: Project) -> QuerySet[Activity]:
    """The activities that will really happen. A variant is only a trial until it is adopted."""
    return Activity.objects.active().filter(project=project, variant_of__isnull=True)


def scope_of(activity: Activity, typed: set[int] | None = None) -> Scope:
    """Pass `typed_for_one_job` to save reading it again for each activity."""
    if activity.nearest_receiver_id and not activity.work_area_id:
        return Scope(only=activity.nearest_receiver_id)
    typed = typed_for_one_job(activity.project) if typed is None else typed
    return Scope(skips=tuple(sorted(typed - {activity.nearest_receiver_id})))


def typed_for_one_job(project: Project) -> set[int]:
    """The receivers that are each some activity's own nearest home."""
    owners = Activity.objects.filter(
        project=project, nearest_receiver__isnull=False, nearest_receiver__archived_at=None
    )
    return set(owners.values_list("nearest_receiver", flat=True))
