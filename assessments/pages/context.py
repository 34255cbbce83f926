"""The header's and the project's menus, for every template."""

from dataclasses import dataclass, field

from django.utils.functional import SimpleLazyObject

from assessments.accounts.roles import EVERYONE
from assessments.pages.hooks import DOORS, Door, declared
from assessments.projects.access import Request, roles_of
from assessments.records.addresses import address_of

_FOR_MAINTENANCE: dict[Door, str] = {"road": "Check a reseal"}


@dataclass
class MenuItem:
    label: str
    url: str
    also: tuple[str, ...] = ()
    current: bool = False
    pages: list["MenuItem"] = field(default_factory=list)


def navigation(request: Request) -> dict[str, object]:
    context: dict[str, object] = {"menu": SimpleLazyObject(lambda: _header(request))}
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


def _project_menu(request: Request) -> list[MenuItem]:
    kind = request.project.kind
    links = sorted(declared("SECTIONS"), key=lambda link: link.leads_for != kind)
    doors = []
    for door, label in (DOORS | _FOR_MAINTENANCE if kind == "maintenance" else DOORS).items():
        pages = [
            MenuItem(link.label, address_of(link.route, request.project.pk), link.also)
            for link in links
            if link.door == door and request.role in link.roles
        ]
        if pages:
            doors.append(MenuItem(label, pages[0].url, pages=pages))
    _mark_current([page for door in doors for page in door.pages], request)
    for item in doors:
        item.current = any(page.current for page in item.pages)
    return doors


def _mark_current(items: list[MenuItem], request: Request) -> None:
    namespace = request.resolver_match.namespace if request.resolver_match else ""
    above = [item for item in items if namespace in item.also] or [i for i in items if request.path.startswith(i.url)]
    if above:
        max(above, key=lambda item: len(item.url)).current = True
