from django.http import HttpResponse
from django.shortcuts import render

from assessments.calculator_kit.views import page_context
from assessments.projects.access import Request, signed_in
from surfaces.calculators.crtn import CrtnInput
from surfaces.cross_section.drawing import draw
from surfaces.cross_section.forms import CrossSectionForm
from surfaces.cross_section.options import options


@signed_in
def cross_section(request: Request) -> HttpResponse:
    form = CrossSectionForm(request.GET)
    result = form.calculate()
    context = page_context(form, result)
    if result:
        given = CrtnInput.model_validate(form.given())
        section = given.section()
        context |= {"section": section, "drawing": draw(section), "options": options(given.traffic(), section)}
    return render(request, "surfaces/cross_section/page.html", context)
