from typing import TypeVar

from assessments.accounts.models import User
from assessments.issuing import services as reviews
from assessments.projects.models import Project
from construction.plans.models import ProjectDocument

Drafted = TypeVar("Drafted", bound=ProjectDocument)


def draft(model: type[Drafted], project: Project, by: User) -> Drafted:
    """A first draft of the project's plan or report. If it already has one, that one's latest revision."""
    document = model(project=project)
    return document.duplicate_of() or reviews.start(document, by)
