"""How a feature puts itself on shared pages. Its `navigation` module may define any of:

- `MENU`: `Link`s in the header, whose routes take no arguments.
- `SECTIONS`: `Link`s in a project's menu, whose routes take `project_id`.
- `PANELS`: `Panel`s for another page's slot.
- `tasks(project, role)`: `Task`s for the task list that staff and contractors see on a project.
- `waiting(user)`: `Waiting` items for the home page, through `first_few`.
"""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import date
from functools import cache
from importlib import import_module
from types import ModuleType
from typing import Any, Literal

from django.apps import apps
from django.urls import reverse
from django.utils.module_loading import module_has_submodule

from assessments.accounts.roles import TEAM, Roles

Group = Literal["Set up", "Screen", "Plan the works", "Manage the works", "Monitor", "Road in use"]
GROUPS: tuple[Group, ...] = ("Set up", "Screen", "Plan the works", "Manage the works", "Monitor", "Road in use")
MOST_OF_A_KIND = 20


@dataclass(frozen=True)
class Link:
    label: str
    route: str
    group: Group | None = None
    order: int = 50
    roles: Roles = TEAM
    administrators_only: bool = False
    also: tuple[str, ...] = ()
    """Route namespaces whose pages count as being under this link, though their paths are not."""


@dataclass(frozen=True)
class Task:
    label: str
    url: str
    group: Group
    status: Literal["done", "to do", "needs attention", "optional"]
    detail: str = ""
    order: int = 50


@dataclass(frozen=True)
class Waiting:
    label: str
    url: str
    project: str
    due: date | None = None
    overdue: bool = False


def first_few(rows: Any, describe: Callable[[Any], Waiting], more: str, url: str = "") -> list[Waiting]:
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
    context: Callable[[Any, Any], dict[str, Any] | None]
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


def gathered(function: Literal["tasks", "waiting"], *arguments: Any) -> list[Any]:
    modules = [module for module in feature_modules("navigation") if hasattr(module, function)]
    return [item for module in modules for item in getattr(module, function)(*arguments)]
