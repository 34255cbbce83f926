"""How a feature puts itself on shared pages. Its `navigation` module may define any of:

- `MENU`: `Link`s in the header, whose routes take no arguments.
- `SECTIONS`: `Link`s behind a project's `DOORS`, whose routes take `project_id`.
- `PANELS`: `Panel`s for another page's slot.
- `tasks(project, role)`: `Task`s for the task list that staff and contractors see on a project.
- `waiting(user)`: `Waiting` items for the home page, through `first_few`.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from datetime import date
from functools import cache
from importlib import import_module
from types import ModuleType
from typing import Any, Literal, TypeVar

from django.apps import apps
from django.db.models import Model, QuerySet
from django.urls import reverse
from django.utils.module_loading import module_has_submodule

from assessments.accounts.roles import TEAM, Roles
from assessments.records.models import ProjectRecord

Door = Literal["project", "screen", "site", "jobs", "paperwork", "neighbours", "monitor", "road"]
DOORS: dict[Door, str] = {
    "project": "Overview",
    "screen": "Screen the work",
    "site": "Map the site",
    "jobs": "Check a job",
    "paperwork": "Schedules and plans",
    "neighbours": "Neighbours and complaints",
    "monitor": "Monitor the works",
    "road": "Assess road noise",
}
"""A project's menu. Each door opens on the first of its links, and offers the others there."""
Status = Literal["done", "to do", "needs attention", "optional"]
MOST_OF_A_KIND = 20


@dataclass(frozen=True)
class Link:
    label: str
    route: str
    door: Door | None = None
    order: int = 50
    roles: Roles = TEAM
    administrators_only: bool = False
    also: tuple[str, ...] = ()
    """Route namespaces whose pages count as being under this link, though their paths are not."""
    only_for: tuple[str, type[ProjectRecord]] | None = None
    """A kind of project. Other kinds offer the link only if they hold records of this model."""


@dataclass(frozen=True)
class Task:
    label: str
    url: str
    door: Door
    status: Status
    detail: str = ""
    order: int = 50
    excuses: tuple[Door, ...] = ()
    """Doors behind which nothing needs starting, because of what this task found. A task with a `detail` has begun."""


@dataclass(frozen=True)
class Waiting:
    label: str
    url: str
    project: str
    due: date | None = None
    overdue: bool = False


Row = TypeVar("Row", bound=Model)


def first_few(
    rows: QuerySet[Row] | list[Row], describe: Callable[[Row], Waiting], more: str, url: str = ""
) -> list[Waiting]:
    """The first of some ordered rows, then a line saying `more` if any are left out. `url` leads to the rest."""
    found = list(rows[: MOST_OF_A_KIND + 1])
    items = [describe(row) for row in found[:MOST_OF_A_KIND]]
    if found[MOST_OF_A_KIND:]:
        items.append(Waiting(more, url or reverse("projects:list"), "All your projects"))
    return items


@dataclass(frozen=True)
class Panel:
    slot: str
    """`home`, `project`, or the name given to a page's own `{% panels %}` tag."""
    template: str
    context: Callable[[Any, Any], Mapping[str, object] | None]
    """Takes the request and the page's subject. None hides the panel."""
    order: int = 50


def feature_modules(name: str) -> list[ModuleType]:
    """The module of that name from each feature that has one."""
    return [
        import_module(f"{app.name}.{name}")
        for app in apps.get_app_configs()
        if app.name.startswith(("assessments.", "surfaces.", "construction."))
        and module_has_submodule(app.module, name)
    ]


@cache
def declared(attribute: Literal["MENU", "SECTIONS", "PANELS"]) -> list[Any]:
    items = [item for module in feature_modules("navigation") for item in getattr(module, attribute, ())]
    return sorted(items, key=lambda item: item.order)


def gathered(function: Literal["tasks", "waiting"], *arguments: object) -> list[Any]:
    modules = [module for module in feature_modules("navigation") if hasattr(module, function)]
    return [item for module in modules for item in getattr(module, function)(*arguments)]
