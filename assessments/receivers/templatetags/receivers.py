from django import template
from django.template import RequestContext

from assessments.methods.premises import PPF_MEANING
from assessments.projects.models import Project
from assessments.receivers.changes import to_confirm
from assessments.site.models import USE_CHOICES

register = template.Library()

_MOST_TO_CONFIRM = 12


@register.simple_tag
def ppf_meaning() -> str:
    return PPF_MEANING


@register.inclusion_tag("assessments/receivers/_to_confirm.html", takes_context=True)
def receivers_to_confirm(context: RequestContext, project: Project) -> dict[str, object]:
    doubtful = to_confirm(project)
    return {
        "project": project,
        "next": context.request.get_full_path(),
        "count": 0 if project.archived_at else doubtful.count(),
        "receivers": doubtful.select_related("building")[:_MOST_TO_CONFIRM],
        "uses": USE_CHOICES,
    }
