from typing import Any

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect
from django.urls import URLPattern, URLResolver, path
from django.views.decorators.http import require_POST

from assessments.accounts.roles import STAFF
from assessments.methods import tier2
from assessments.projects.access import Request, chosen_in_query, find, project_view
from assessments.records.columns import Column
from assessments.screenings import services
from assessments.screenings.forms import MitigationOptionForm, Tier2Form
from assessments.screenings.measuring import surroundings_of
from assessments.screenings.models import MitigationOption, Tier2Screening
from assessments.screenings.registers import Screenings
from assessments.screenings.wording import answers_by_group
from assessments.site.models import WorkArea

_RESULT = Column(
    "Result",
    lambda screening: "Tier 3 required" if screening.tier3_required else "Tier 3 not required",
    tone=lambda screening: "warn" if screening.tier3_required else "good",
)


def _answer_column(name: str) -> Column:
    return Column(tier2.QUESTIONS[name].text, lambda screening: screening.answers[name])


class Tier2Screenings(Screenings):
    model = Tier2Screening
    columns = ["covers", _RESULT, "assessor", "created_at"]
    detail_columns = [*columns, *map(_answer_column, tier2.QUESTIONS), "notes"]
    intro = (
        "Fifteen yes-or-no questions on whether construction noise and vibration need a detailed (Tier 3) assessment."
    )
    empty = "Add the receivers and work areas first if you can, and the distances are filled in for you."
    list_template = "assessments/screenings/tier2_list.html"
    detail_template = "assessments/screenings/tier2_detail.html"

    def urls(self, *extra: URLPattern) -> URLResolver:
        staff = project_view(STAFF)
        return super().urls(
            path("<int:pk>/options/", staff(require_POST(self.add_option)), name="add-option"),
            path("options/<int:pk>/remove/", staff(require_POST(self.remove_option)), name="remove-option"),
        )

    def list_context(self, request: Request, rows: Any) -> dict[str, Any]:
        return {"work_areas": WorkArea.objects.active().filter(project=request.project).only("name")}

    def detail_context(self, request: Request, record: Any) -> dict[str, Any]:
        return super().detail_context(request, record) | {
            "groups": answers_by_group(record.answers, record.measured),
            "form": MitigationOptionForm(),
        }

    def add_page(self, request: Request) -> HttpResponse:
        """The questions, then the answers to check, then the record."""
        work_area = chosen_in_query(request, WorkArea, "work_area")
        surroundings = surroundings_of(request.project, work_area)
        form = Tier2Form(request.POST if request.method == "POST" else None, surroundings=surroundings)
        context = {"form": form, "work_area": work_area}
        if form.attempt(lambda: services.check_against_map(surroundings, form.answers, form.cleaned_data["notes"])):
            if "record" in request.POST:
                notes = form.cleaned_data["notes"]
                return redirect(services.record_tier2(request.project, request.user, form.answers, work_area, notes))
            if "change" not in request.POST:
                groups = answers_by_group(form.answers, surroundings)
                return self.show(request, "assessments/screenings/tier2_check.html", groups=groups, **context)
        return self.show(request, "assessments/screenings/tier2_form.html", **context)

    def add_option(self, request: Request, pk: int) -> HttpResponse:
        screening = find(request, Tier2Screening, pk)
        form = MitigationOptionForm(
            request.POST, instance=MitigationOption(screening=screening), project=request.project
        )
        if form.attempt(form.save):
            return redirect(f"{screening.get_absolute_url()}#mitigation")
        context = self.detail_context(request, screening) | {"form": form}
        return self.show(request, self.detail_template, record=screening, **context)

    def remove_option(self, request: Request, pk: int) -> HttpResponse:
        option = find(request, MitigationOption, pk)
        option.archive()
        messages.success(request, f"Removed “{option}”.")
        return redirect(option.screening)
