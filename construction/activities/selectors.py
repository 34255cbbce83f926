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


def scope_json(activity: Activity) -> dict[str, object]:
    """Its `scope`, or nothing if it is judged at every receiver, so that such an activity's keys stay as they were."""
    if activity.nearest_receiver_id and not activity.work_area_id:
        return {"scope": {"only": activity.nearest_receiver_id, "skips": []}}
    skips = sorted(typed_for_one_job(activity.project) - {activity.nearest_receiver_id})
    return {"scope": {"only": None, "skips": skips}} if skips else {}


def typed_for_one_job(project: Project) -> set[int]:
    """The receivers that are each some activity's own nearest home."""
    owners = Activity.objects.filter(
        project=project, nearest_receiver__isnull=False, nearest_receiver__archived_at=None
    )
    return set(owners.values_list("nearest_receiver", flat=True))
