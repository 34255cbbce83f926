from django import template

from surfaces.methods import wording

register = template.Library()
register.filter("signed", wording.signed)
register.filter("dollars", wording.dollars)
