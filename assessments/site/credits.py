"""The credits that open data's licence requires wherever it is shown."""

from assessments.projects.models import Project
from assessments.site.models import Building, Highway, Street, Terrain
from assessments.site.sources import Sourced

LINZ = "Sourced from the LINZ Data Service and licensed for reuse under CC BY 4.0"
NZTA = "Highway data: NZ Transport Agency Waka Kotahi, CC BY 4.0"


def holds_fetched(project: Project, *kinds: type[Sourced]) -> bool:
    return any(kind.objects.active_in(project).exclude(source="").exists() for kind in kinds)


def credits(project: Project) -> list[str]:
    """To print under any map or plan of the project."""
    owed = {LINZ: holds_fetched(project, Building, Street, Terrain), NZTA: holds_fetched(project, Highway)}
    return [credit for credit, is_owed in owed.items() if is_owed]


def credited(caption: str, project: Project) -> str:
    return ". ".join([caption, *credits(project)])
