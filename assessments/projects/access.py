"""Who may reach what: 404 outside a person's projects, 403 for an action that their role lacks.

Every page declares its access with one of these decorators; `AccessMiddleware` refuses any that does not.
"""

from collections.abc import Callable
from functools import wraps
from typing import TypeVar

from django.contrib.auth.views import redirect_to_login
from django.core.exceptions import PermissionDenied
from django.http import Http404, HttpRequest, HttpResponseBase
from django.shortcuts import get_object_or_404
from django_htmx.middleware import HtmxDetails

from assessments.accounts.models import User
from assessments.accounts.roles import EVERYONE, Role, Roles
from assessments.projects.models import Project
from assessments.records.models import Conflict, ProjectRecord, RecordQuerySet

View = Callable[..., HttpResponseBase]
Found = TypeVar("Found", bound=ProjectRecord)

READING_METHODS = ("GET", "HEAD", "OPTIONS")


class Request(HttpRequest):
    """A request that an access decorator has let through. `project` and `role` are set by `project_view`."""

    user: User
    project: Project
    role: Role
    htmx: HtmxDetails


def projects_for(user: User, roles: Roles = EVERYONE) -> RecordQuerySet[Project]:
    """The projects, archived or not, in which `user` holds one of `roles`."""
    if user.is_agency:
        return Project.objects.all() if Role.STAFF in roles else Project.objects.none()
    return Project.objects.filter(pk__in=user.projects_as(*roles))


def roles_of(user: User) -> Roles:
    """Every role that `user` holds in some project."""
    if user.is_agency:
        return frozenset({Role.STAFF})
    return frozenset(map(Role, user.project_roles().values()))


def require(user: User, project: Project, roles: Roles, *, writing: bool = False) -> Role:
    """The role of `user` in `project`, which must be one of `roles`."""
    held = Role.STAFF if user.is_agency else _membership_role(user, project)
    if held not in roles:
        raise PermissionDenied(f"That is not open to your role in this project ({held.label.lower()}).")
    if writing and project.archived_at:
        raise Conflict("This project is archived. Staff can restore it from its overview.")
    return held


def _membership_role(user: User, project: Project) -> Role:
    role = user.project_roles().get(project.pk)
    if role is None:
        raise Http404
    return Role(role)


def find(request: Request, model: type[Found], pk: int | str) -> Found:
    """A record of the request's project that its user may read."""
    found = get_object_or_404(model.objects.visible_to(request.user), project=request.project, pk=pk)
    found.project = request.project
    return found


def chosen_in_query(request: Request, model: type[Found], name: str) -> Found | None:
    """The record whose id the query string gives as `name`, if it gives one."""
    if not (given := request.GET.get(name)):
        return None
    if not given.isdecimal():
        raise Http404
    return find(request, model, given[:20])


def public(view: View) -> View:
    view.access_declared = True  # type: ignore[attr-defined]
    return view


def _only(allowed: Callable[[User], bool], refusal: str) -> Callable[[View], View]:
    def decorate(view: View) -> View:
        @wraps(view)
        def checked(request: Request, *args: object, **kwargs: object) -> HttpResponseBase:
            if not request.user.is_authenticated:
                return redirect_to_login(request.get_full_path())
            if not allowed(request.user):
                raise PermissionDenied(refusal)
            if request.method in READING_METHODS:
                request.user.remember_roles()
            return view(request, *args, **kwargs)

        return public(checked)

    return decorate


signed_in = _only(lambda user: True, "")
staff_only = _only(lambda user: user.is_agency, "That is for agency staff.")
administrators_only = _only(lambda user: user.is_agency and user.is_administrator, "That is for administrators.")


def project_view(roles: Roles, *, write: Roles | None = None) -> Callable[[View], View]:
    """Turns the route's `project_id` into `request.project` and `request.role`.

    `roles` may read; `write` (the same roles unless given) may POST.
    """

    def decorate(view: View) -> View:
        @wraps(view)
        def scoped(request: Request, project_id: int, **kwargs: object) -> HttpResponseBase:
            project = get_object_or_404(Project, pk=project_id)
            writing = request.method not in READING_METHODS
            needed = write if writing and write is not None else roles
            request.role = require(request.user, project, needed, writing=writing)
            request.project = project
            return view(request, **kwargs)

        return signed_in(scoped)

    return decorate
