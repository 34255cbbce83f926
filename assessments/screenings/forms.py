from typing import Any

from django import forms

from assessments.calculator_kit.forms import YesNoField
from assessments.methods.tier2 import QUESTIONS, Surroundings
from assessments.registers.forms import PlainForm, RecordForm
from assessments.screenings.models import MitigationOption, Tier1Screening
from assessments.screenings.wording import GROUP_TITLES, map_fact


class TypedOptionForm(PlainForm):
    option = forms.CharField(label="Name of the route option", max_length=200)
    length_m = forms.FloatField(label="Length of the works (m)")
    ppfs = forms.IntegerField(label="PPFs within 200 m", min_value=0, max_value=1_000_000)
    nearest_ppf_m = forms.FloatField(label="Distance to the nearest PPF (m)", required=False)


class Tier1Form(RecordForm):
    sets_project_risk = forms.BooleanField(
        label="Use this as the project's risk",
        required=False,
        help_text="For the option that will be built. High risk calls for an acoustics specialist and peer review.",
    )

    class Meta:
        model = Tier1Screening
        fields = ["rating", "risk", "reason"]
        help_texts = {"reason": "Say why you agree with the suggestion, or what you know that it does not."}


class Tier2Form(PlainForm):
    notes = forms.CharField(
        required=False, widget=forms.Textarea, help_text="Anything that a later reader should know."
    )

    sections = {
        **{
            title: tuple(name for name, question in QUESTIONS.items() if question.first_group == first_group)
            for first_group, title in GROUP_TITLES.items()
        },
        "Anything else": ("notes",),
    }

    def __init__(self, *args: Any, surroundings: Surroundings, **kwargs: Any) -> None:
        settled = surroundings.settled_answers()
        super().__init__(*args, initial=settled, **kwargs)
        for name, question in QUESTIONS.items():
            self.fields[name] = YesNoField(
                label=question.text,
                choices=[("true", "Yes"), ("false", "No")],
                coerce="true".__eq__,
                widget=forms.RadioSelect,
                help_text=map_fact(name, surroundings) + (" Answered for you from that." if name in settled else ""),
                error_messages={"required": "Choose yes or no."},
            )

    @property
    def answers(self) -> dict[str, bool]:
        return {name: self.cleaned_data[name] for name in QUESTIONS}


class MitigationOptionForm(RecordForm):
    class Meta:
        model = MitigationOption
        fields = ["description", "cost", "value_for_money"]
