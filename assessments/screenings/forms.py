from collections.abc import Mapping

from django import forms
from django.http import QueryDict

from assessments.calculator_kit.forms import YesNoField
from assessments.errors import InputError
from assessments.methods import tier1, tier2
from assessments.projects.models import Project, Risk
from assessments.registers.forms import PlainForm, RecordForm
from assessments.screenings import services
from assessments.screenings.hooks import subjects
from assessments.screenings.measuring import Place, Typed
from assessments.screenings.models import MitigationOption, Part, Tier2Screening
from assessments.screenings.reports import Report
from assessments.screenings.wording import GROUP_TITLES

# Work spreads beyond the line that is drawn for it, so a close call is left to the assessor.
_CLEAR_BY_M = 10


class FiguresForm(PlainForm):
    """Asked only where the map cannot say."""

    option = forms.CharField(label="What to call the work", max_length=200)
    length_m = forms.FloatField(label="Length of the work (m)", min_value=1, max_value=services.LONGEST_WORKS_M)
    ppfs = forms.IntegerField(label="PPFs within 200 m", min_value=0, max_value=1_000_000)
    nearest_ppf_m = forms.FloatField(
        label="Distance to the nearest (m)",
        required=False,
        min_value=0,
        max_value=100_000,
        help_text="From the work to its nearest wall. Leave it blank only if there is none.",
    )

    def __init__(self, data: QueryDict | None, place: Place, is_fetched: bool) -> None:
        initial: dict[str, object] = {"option": place.typed.get("option") or place.project.name}
        if place.measured.ppfs:
            initial |= {"ppfs": place.measured.ppfs, "nearest_ppf_m": place.measured.nearest_ppf_m}
        elif earlier := services.typed_earlier(place):
            initial |= {"ppfs": earlier.ppfs, "nearest_ppf_m": earlier.nearest_ppf_m}
        elif is_fetched:
            initial["ppfs"] = 0
        super().__init__(data, initial=initial)
        if place.works:
            del self.fields["option"], self.fields["length_m"]

    def typed(self) -> Typed:
        given = self.cleaned_data
        typed = Typed(ppfs=given["ppfs"], nearest_ppf_m=given["nearest_ppf_m"])
        if "option" in given:
            typed |= Typed(option=given["option"], length_m=given["length_m"])
        return services.check_typed(typed)


class ScreeningForm(PlainForm):
    """Every part's questions, less those that the place's facts answer."""

    notes = forms.CharField(required=False, widget=forms.Textarea({"rows": 2}))
    rating = forms.TypedChoiceField(choices=tier1.RATINGS, coerce=int)
    risk = forms.ChoiceField(choices=Risk)
    reason = forms.CharField(label="Reason", required=False, widget=forms.Textarea({"rows": 2}))
    sets_project_risk = forms.BooleanField(
        label="Use this as the project's risk", required=False, help_text="For the option that will be built."
    )

    def __init__(self, data: QueryDict | None, place: Place) -> None:
        self.place, self.settled = place, _settled(place.surroundings)
        self.has_tier1 = place.project.kind == Project.Kind.CONSTRUCTION
        self.subjects = subjects() if self.has_tier1 else []
        is_the_project = place.alignment.preferred if place.alignment else not place.work_area
        initial = {"sets_project_risk": is_the_project or not place.project.risk, **place.facts.suggestion._asdict()}
        self.last = Tier2Screening.objects.active_in(place.project).filter(covers=place.name).first()
        super().__init__(data, initial={**initial, **(self.last.answers if self.last else {}), **self.settled})
        for name, question in tier2.QUESTIONS.items():
            self.fields[name] = YesNoField(
                label=question.text,
                choices=[("true", "Yes"), ("false", "No")],
                coerce="true".__eq__,
                widget=forms.RadioSelect,
                error_messages={"required": "Choose yes or no."},
            )
        for subject in self.subjects:
            self.fields |= subject.fields(place)
        if not self.has_tier1:
            for name in ("rating", "risk", "reason", "sets_project_risk"):
                del self.fields[name]

    def open_questions(self) -> dict[str, list[forms.BoundField]]:
        asked = {name: question for name, question in tier2.QUESTIONS.items() if name not in self.settled}
        return {
            title: [self[name] for name, question in asked.items() if question.first_group == first_group]
            for first_group, title in GROUP_TITLES.items()
        }

    def settled_questions(self) -> list[forms.BoundField]:
        return [self[name] for name in tier2.QUESTIONS if name in self.settled]

    def unanswered(self) -> int:
        return sum(self.has_error(name, "required") for name in self.fields)

    def judge(self) -> Report:
        """Saves nothing."""
        given, parts, left_out = self.cleaned_data, list[Part](), []
        answers = {name: given[name] for name in tier2.QUESTIONS}
        if names := tier2.inconsistent(answers):
            said = tier2.QUESTIONS[names[0]].topic
            raise InputError({"near_ppf": f"You answered no to this, but yes to {said}. Change one of them."})
        screening = services.judge_tier2(self.place, answers, given["notes"])
        if self.has_tier1:
            parts.append(services.judge_tier1(self.place, given["rating"], given["risk"], given["reason"]))
        for subject in self.subjects:
            if isinstance(part := subject.judge(self.place, given), str):
                left_out.append(part)
            else:
                parts.append(part)
        screening.left_out = " ".join(left_out)
        return Report(screening, parts)


def _settled(surroundings: tier2.Surroundings) -> Mapping[str, bool]:
    """No map is known to show every historic structure, so the questions that count them are always asked."""

    def is_beyond_doubt(question: tier2.Question) -> bool:
        nearest_m = surroundings.nearest_ppf_m
        is_clear = nearest_m is None or nearest_m > (question.within_m or 0) + _CLEAR_BY_M
        return is_clear and not question.historic_counts

    settled = surroundings.settled_answers()
    return {name: yes for name, yes in settled.items() if yes or is_beyond_doubt(tier2.QUESTIONS[name])}


class MitigationOptionForm(RecordForm):
    class Meta:
        model = MitigationOption
        fields = ["description", "cost", "value_for_money"]
