import shapely
from django import template
from django.conf import settings
from django.template import RequestContext

from assessments.maps.fields import to_wkt
from assessments.open_data import services
from assessments.projects.models import Project
from assessments.receivers.housing import work_of
from assessments.site.models import Highway

register = template.Library()


@register.inclusion_tag("assessments/open_data/_picker.html")
def place_picker(into: str = "", label: str = "Find the place", name: str = "", value: str = "") -> dict[str, object]:
    """`into` is the id of a field that takes the coordinates. With a `name`, a form also sends what was typed."""
    own_id = f"id_{name or 'place_search'}"
    return {"id": own_id, "label": label, "into": into, "name": name, "value": value, "is_on": services.is_on()}


@register.inclusion_tag("assessments/open_data/_offer.html", takes_context=True)
def open_data_offer(context: RequestContext) -> dict[str, object]:
    """In a workspace's `map` block, it lies over the map."""
    user = context.request.user
    return {
        "is_off": not settings.OPEN_DATA and not services.is_on(),
        "can_switch": getattr(user, "is_agency", False) and getattr(user, "is_administrator", False),
        "next": _page(context),
    }


@register.inclusion_tag("assessments/open_data/_surroundings.html", takes_context=True)
def surroundings(
    context: RequestContext, project: Project, place: shapely.Geometry | None = None, button: bool = True
) -> dict[str, object]:
    """Around `place`. Without one, around whatever is found in the page's search box, or else all of the work."""
    run = services.latest_fetch(project, near=place)
    can_fetch = button and not project.archived_at and services.is_on()
    has_work = can_fetch and (place is not None or bool(work_of(project)))
    return {
        "project": project,
        "run": run,
        "has_highway": run and place is None and Highway.objects.active_in(project).exists(),
        "can_fetch": can_fetch,
        "geometry": "" if place is None else to_wkt(place),
        "around": "the work" if has_work else "the last place fetched" if run else "the place that you find",
        "radius_m": run.options["radius_m"] if run else services.USUAL_RADIUS_M,
        "next": _page(context),
    }


def _page(context: RequestContext) -> str:
    request = context.request
    return getattr(getattr(request, "htmx", None), "current_url_abs_path", None) or request.get_full_path()
