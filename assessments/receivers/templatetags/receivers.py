from collections.abc import Sequence

import shapely
from django import template
from django.template import RequestContext

from assessments.methods.premises import PPF_MEANING
from assessments.projects.models import Project
from assessments.receivers.changes import to_confirm
from assessments.receivers.models import Receiver
from assessments.records.models import RecordQuerySet
from assessments.site.models import USE_CHOICES

register = template.Library()

_MOST_TO_CONFIRM = 12


@register.simple_tag
def ppf_meaning() -> str:
    return PPF_MEANING


@register.inclusion_tag("assessments/receivers/_to_confirm.html", takes_context=True)
def receivers_to_confirm(
    context: RequestContext, project: Project, works: Sequence[shapely.Geometry] = ()
) -> dict[str, object]:
    """With `works`, those nearest to them come first, since those decide the result."""
    doubtful = to_confirm(project).select_related("building")
    return {
        "project": project,
        "next": context.request.get_full_path(),
        "count": 0 if project.archived_at else doubtful.count(),
        "receivers": _nearest(doubtful, works) if works else doubtful[:_MOST_TO_CONFIRM],
        "uses": USE_CHOICES,
    }


def _nearest(receivers: RecordQuerySet[Receiver], works: Sequence[shapely.Geometry]) -> list[Receiver]:
    work = shapely.GeometryCollection(list(works))
    placed = receivers.filter(x__isnull=False).values_list("pk", "x", "y")
    ids = [row[0] for row in sorted(placed, key=lambda row: work.distance(shapely.Point(row[1:])))[:_MOST_TO_CONFIRM]]
    return sorted(receivers.filter(pk__in=ids), key=lambda receiver: ids.index(receiver.pk))
