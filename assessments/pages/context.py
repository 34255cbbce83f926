"""The header's and the project's menus, for every template."""

from dataclasses import dataclass, field

from django.utils.functional import SimpleLazyObject

from assessments.accounts.roles import EVERYONE, Role
from assessments.pages.hooks import DOORS, Door, Link, declared
from assessments.projects.access import Request, roles_of
from assessments.records.addresses import address_of

_FOR_MAINTENANCE: dict[Door, str] = {"road": "Check a reseal"}
_FOR_COUNCIL: dict[Door, str] = {"road": "Road noise report"}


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
    links: list[Link] = [link for link in declared("SECTIONS") if request.role in link.roles]
    pages = {link: MenuItem(link.label, address_of(link.route, request.project.pk), link.also) for link in links}
    _mark_current(list(pages.values()), request)
    doors = []
    renamed = _FOR_COUNCIL if request.role == Role.COUNCIL else _FOR_MAINTENANCE if kind == "maintenance" else {}
    for door, label in (DOORS | renamed).items():
        behind = [link for link in links if link.door == door]
        is_open = any(pages[link].current for link in behind)
        shown = [link for link in behind if not link.only_for or link.only_for[0] == kind]
        if is_open:
            shown += [link for link in behind if link not in shown and (pages[link].current or _holds(request, link))]
        if shown:
            doors.append(MenuItem(label, pages[shown[0]].url, current=is_open, pages=[pages[link] for link in shown]))
    return doors


def _holds(request: Request, link: Link) -> bool:
    return bool(link.only_for and link.only_for[1].objects.filter(project=request.project).exists())


def _mark_current(items: list[MenuItem], request: Request) -> None:
    namespace = request.resolver_match.namespace if request.resolver_match else ""
    above = [item for item in items if namespace in item.also] or [i for i in items if request.path.startswith(i.url)]
    if above:
        max(above, key=lambda item: len(item.url)).current = True
