"""The list of calculators, and the standard page for those without their own."""

from collections.abc import Mapping

from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render
from django.urls import URLResolver, include, path, reverse

from assessments.calculator_kit.forms import CalculatorForm
from assessments.calculator_kit.spec import AnyCalculator, Output
from assessments.projects.access import Request, signed_in

_TOPICS = {"construction": "Construction and maintenance", "assessments": "Screening", "surfaces": "Road in use"}


def routes(calculators: Mapping[str, AnyCalculator]) -> list[URLResolver]:
    @signed_in
    def calculator_list(request: Request) -> HttpResponse:
        topics: dict[str, list[tuple[AnyCalculator, str]]] = {topic: [] for topic in _TOPICS.values()}
        for name, calculator in sorted(calculators.items(), key=lambda item: item[1].title):
            if calculator.page is not None:
                url = reverse(calculator.page) if calculator.page else reverse("calculators:page", args=[name])
                topics[_TOPICS[calculator.input.__module__.split(".")[0]]].append((calculator, url))
        return render(request, "assessments/calculator_kit/list.html", {"topics": topics})

    @signed_in
    def calculator_page(request: Request, name: str) -> HttpResponse:
        if name not in calculators or (calculator := calculators[name]).page is None:
            raise Http404
        if calculator.page:
            return redirect(calculator.page)
        form = CalculatorForm(calculator, request.GET)
        return render(request, "assessments/calculator_kit/page.html", page_context(form, form.calculate()))

    pages = [path("", calculator_list, name="list"), path("<slug:name>/", calculator_page, name="page")]
    return [path("calculators/", include((pages, "calculators")))]


def page_context(form: CalculatorForm, result: Output | None) -> dict[str, object]:
    """What `assessments/calculator_kit/page.html` shows, for pages that extend it."""
    titled = type(result).model_fields.items() if result else ()
    figures = [(field.title, getattr(result, name)) for name, field in titled if field.title]
    answer = form.calculator.answer(result) if result and form.calculator.answer else ""
    return {"calculator": form.calculator, "form": form, "result": result, "figures": figures, "answer": answer}
