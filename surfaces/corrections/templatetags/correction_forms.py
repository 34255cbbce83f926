from django import template

from surfaces.corrections.imports import SetDetailsForm

register = template.Library()


@register.simple_tag
def set_details_form(answers: dict[str, object]) -> SetDetailsForm:
    """Unbound, because the upload's page lists the errors itself."""
    return SetDetailsForm(initial=answers or {})
