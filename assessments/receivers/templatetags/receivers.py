from django import template

from assessments.methods.premises import PPF_MEANING

register = template.Library()


@register.simple_tag
def ppf_meaning() -> str:
    return PPF_MEANING
