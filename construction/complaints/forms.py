from datetime import datetime, timedelta
from typing import Any

from django import forms
from django.forms import modelform_factory
from django.utils import timezone

from assessments.registers.forms import RecordForm
from construction.complaints.models import Complaint, Procedure
from construction.complaints.surface_paths import PATHS, STEPS

_CLOCK_SLACK = timedelta(minutes=10)
_WIDGETS = {
    "phone": forms.TextInput({"type": "tel", "autocomplete": "off"}),
    "address": forms.TextInput({"list": "known-addresses", "autocomplete": "off"}),
    "call_back": forms.RadioSelect,
}


class TimedForm(RecordForm):
    """Catches a mistyped date: what is recorded here has already happened."""

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if "activity" in self.fields:
            activities: Any = self.fields["activity"]
            activities.queryset = activities.queryset.filter(variant_of=None)

    def clean(self) -> Any:
        for name in self.changed_data:
            moment = self.cleaned_data.get(name)
            if isinstance(moment, datetime) and moment > timezone.now() + _CLOCK_SLACK:
                self.add_error(name, "That time is in the future.")
        return super().clean()


class LogForm(TimedForm):
    """Only the description is needed, so that a complaint is logged in under a minute."""

    class Meta:
        model = Complaint
        fields = ["description", "address", "subject", "name", "phone", "call_back", "received_at", "immediate_action"]
        widgets = _WIDGETS


class ComplaintForm(TimedForm):
    sections = {
        "The complaint": ("description", "subject", "surface_path", "equipment", "received_at", "heard_at"),
        "Who and where": ("address", "receiver", "name", "phone", "email", "call_back", "external_reference"),
        "Response": ("immediate_action", "immediate_action_at", "called_back_at"),
        "Investigation": (
            *("investigation", "investigation_at", "cause", "activity", "corrective_action", "corrective_action_at"),
        ),
        "Outcome": ("follow_up", "follow_up_at", "escalation", "escalated_at", "closure", "closed_at"),
    }

    class Meta:
        model = Complaint
        fields = [
            *("received_at", "heard_at", "subject", "surface_path", "description", "equipment", "address", "receiver"),
            *("name", "phone", "email", "call_back", "called_back_at", "immediate_action", "immediate_action_at"),
            *("investigation", "investigation_at", "cause", "activity", "corrective_action", "corrective_action_at"),
            *("follow_up", "follow_up_at", "escalation", "escalated_at", "closure", "closed_at", "external_reference"),
        ]
        widgets = _WIDGETS


class StepForm(TimedForm):
    """One step of the response. Its first field is required; a time left blank is now."""

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        next(iter(self.fields.values())).required = True
        for field in self.fields.values():
            if isinstance(field, forms.DateTimeField) and not field.required:
                field.help_text = "Leave it blank for now."


class SurfaceStepsForm(StepForm):
    surface_steps = forms.MultipleChoiceField(label="Steps done", required=False, widget=forms.CheckboxSelectMultiple)

    class Meta:
        model = Complaint
        fields = ["surface_path", "surface_steps"]

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if path := PATHS.get(self.instance.surface_path):
            self.fields["surface_steps"].choices = [(step, STEPS[step]) for step in path.steps]  # type: ignore[attr-defined]
        else:
            del self.fields["surface_steps"]


def _step(*fields: str) -> Any:
    return modelform_factory(Complaint, StepForm, fields)


STEP_FORMS = {
    "immediate_action": ("Record the immediate action", _step("immediate_action", "immediate_action_at")),
    "call_back": ("Record the call back", _step("called_back_at")),
    "investigation": (
        "Record the investigation",
        _step("investigation", "investigation_at", "cause", "activity", "corrective_action", "corrective_action_at"),
    ),
    "follow_up": ("Record the follow-up check", _step("follow_up", "follow_up_at")),
    "escalation": ("Escalate the complaint", _step("escalation")),
    "closure": ("Close the complaint", _step("closure", "cause", "closed_at")),
    "surface": ("Road-surface steps", SurfaceStepsForm),
}


class ProcedureForm(RecordForm):
    class Meta:
        model = Procedure
        fields = ["respond_hours", "investigate_days", "follow_up_days", "close_days", "escalate_to"]
