"""The header's and the project's menus, for every template."""

from dataclasses import dataclass
from typing import Any

from django.utils.functional import SimpleLazyObject

from assessments.accounts.roles import EVERYONE
from assessments.pages.hooks import GROUPS, declared
from assessments.projects.access import Request, roles_of
from assessments.records.addresses import address_of


@dataclass
class MenuItem:
    label: str
    url: str
    also: tuple[str, ...] = ()
    current: bool = False


def navigation(request: Request) -> dict[str, Any]:
    context: dict[str, Any] = {"menu": SimpleLazyObject(lambda: _header(request))}
    if hasattr(request, "project"):
        context |= {
            "project": request.project,
            "role": request.role,
            "project_menu": SimpleLazyObject(lambda: _project_menu(request)),
        }
    return context


def _header(request: Request) -> list[MenuItem]:
    if not (hasattr(request, "user") and request.user.is_authenticated):
        return []
    held = roles_of(request.user)
    items = [
        MenuItem(link.label, address_of(link.route), link.also)
        for link in declared("MENU")
        if (link.roles == EVERYONE or link.roles & held)
        and (request.user.is_administrator or not link.administrators_only)
    ]
    _mark_current(items, request)
    return items


def _project_menu(request: Request) -> list[tuple[str, list[MenuItem]]]:
    groups: dict[str, list[MenuItem]] = {"": [], **{group: [] for group in GROUPS}}
    for link in declared("SECTIONS"):
        if request.role in link.roles:
            groups[link.group or ""].append(MenuItem(link.label, address_of(link.route, request.project.pk), link.also))
    _mark_current([item for items in groups.values() for item in items], request)
    return [(group, items) for group, items in groups.items() if items]


def _mark_current(items: list[MenuItem], request: Request) -> None:
    namespace = request.resolver_match.namespace if request.resolver_match else ""
    above = [item for item in items if namespace in item.also] or [i for i in items if request.path.startswith(i.url)]
    if above:
        max(above, key=lambda item: len(item.url)).current = True
