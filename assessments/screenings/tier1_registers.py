from typing import Any

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect

from assessments.maps.layers import Feature, Layer, Map, Style
from assessments.methods import tier1
from assessments.methods.premises import PPF_MEANING
from assessments.projects.access import Request, chosen_in_query
from assessments.receivers.models import Receiver
from assessments.screenings import services
from assessments.screenings.documents import tier1_facts
from assessments.screenings.forms import Tier1Form, TypedOptionForm
from assessments.screenings.measuring import OptionFacts, option_facts
from assessments.screenings.models import Tier1Screening
from assessments.screenings.registers import Screenings
from assessments.site.backdrop import over_backdrop
from assessments.site.models import Alignment

_OPTION_COLOURS = ["#0b4f5c", "#b45309", "#6d28d9", "#166534", "#be185d"]


class Tier1Screenings(Screenings):
    model = Tier1Screening
    form = Tier1Form
    columns = ["option", "rating", "risk", "assessor", "created_at"]
    detail_columns = [*columns, "length_m", "ppfs", "nearest_ppf_m", "suggested_rating", "reason"]
    intro = (
        "A first look at the noise and vibration from building each route option, from its length and the PPFs within "
        f"200 m of its centre line. {PPF_MEANING}"
    )
    list_template = "assessments/screenings/tier1_list.html"
    detail_template = "assessments/screenings/tier1_detail.html"

    def list_context(self, request: Request, rows: Any) -> dict[str, Any]:
        options = services.route_options(request.project)
        return {
            "options": [(option, tier1.RATINGS[option.facts.suggestion.rating]) for option in options],
            "map": _map(request, [option.alignment for option in options if option.alignment]),
            "has_receivers": Receiver.objects.active_in(request.project).exists(),
            "rule": tier1.RULE,
        }

    def detail_context(self, request: Request, record: Any) -> dict[str, Any]:
        return super().detail_context(request, record) | {"findings": tier1_facts(record), "rule": tier1.RULE}

    def add_page(self, request: Request) -> HttpResponse:
        """Rates the alignment in the query string, or else the figures typed into it."""
        screening = Tier1Screening(alignment=chosen_in_query(request, Alignment, "alignment"))
        if screening.alignment:
            return self._rate(request, screening, option_facts(screening.alignment))
        typed = TypedOptionForm(request.GET or None)
        if facts := typed.attempt(lambda: services.typed_facts(**typed.cleaned_data)):
            return self._rate(request, Tier1Screening(**typed.cleaned_data), facts)
        return self.show(request, "assessments/screenings/tier1_typed.html", form=typed)

    def _rate(self, request: Request, screening: Tier1Screening, facts: OptionFacts) -> HttpResponse:
        is_chosen = screening.alignment.preferred if screening.alignment else False
        form = Tier1Form(
            request.POST if request.method == "POST" else None,
            instance=screening,
            initial={**facts.suggestion._asdict(), "sets_project_risk": is_chosen or not request.project.risk},
            project=request.project,
        )
        if form.attempt(lambda: services.record_tier1(screening, request.user, form.cleaned_data["sets_project_risk"])):
            messages.success(request, f"Recorded the rating of {screening.option}.")
            return redirect("tier1:list", request.project.pk)
        return self.show(
            request,
            "assessments/screenings/tier1_form.html",
            form=form,
            name=screening.alignment or screening.option,
            facts=facts,
            suggested=tier1.RATINGS[facts.suggestion.rating],
            rule=tier1.RULE,
        )


def _map(request: Request, alignments: list[Alignment]) -> Map | None:
    if not alignments:
        return None
    layers = []
    for index, alignment in enumerate(alignments):
        colour = _OPTION_COLOURS[index % len(_OPTION_COLOURS)]
        reach = alignment.shape.buffer(tier1.SEARCH_RADIUS_M).boundary
        layers += [
            Layer(alignment.name, Style(colour, weight=4), [Feature(alignment.shape, label=alignment.name)]),
            Layer(f"200 m from {alignment.name}", Style(colour, weight=1.5, dashed=True), [Feature(reach)], fit=True),
        ]
    return over_backdrop(request.project, "Route options and the PPFs near them", layers, receivers=True)
