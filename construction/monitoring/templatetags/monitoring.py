from typing import Any

from django import template

from assessments.imports.models import Upload
from assessments.registers.forms import RecordForm

register = template.Library()


@register.simple_tag
def upload_form(upload: Upload, answers: dict[str, Any]) -> RecordForm:
    from construction.monitoring.logs.review import log_form

    return log_form(upload, answers or None)
