from assessments.projects.models import Project
from assessments.receivers.models import Receiver


def footprints(project: Project) -> dict[int, str]:
    """Each receiver's building outline as WKT, so that a map can colour the building itself."""
    housed = Receiver.objects.filter(project=project, building__isnull=False, building__archived_at=None)
    return dict(housed.values_list("pk", "building__geometry"))
