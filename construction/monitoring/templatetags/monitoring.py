from typing import Any

from django import template

register = template.Library()


@register.simple_tag
def upload_form(upload: Any, answers: dict[str, Any]) -> Any:
    from construction.monitoring.logs.review import log_form

    return log_form(upload, answers or None)
