from typing import Any

from django import forms
from django.utils import timezone

from assessments.receivers.models import Receiver
from assessments.registers.forms import PlainForm, RecordForm
from construction.neighbours.models import Communication, Letter


class LetterForm(RecordForm):
    sections = {"Contacts": ("letterhead", "site_contact", "agency_contact"), "Who gets it": ("nearby_m",)}

    class Meta:
        model = Letter
        fields = [
            "activity",
            "dated",
            "reason_for_works",
            "reason_for_method",
            "reason_for_hours",
            "measures",
            "letterhead",
            "site_contact",
            "agency_contact",
            "nearby_m",
        ]


class CommunicationForm(RecordForm):
    class Meta:
        model = Communication
        fields = ["kind", "occurred_at", "receiver", "address", "activity", "people", "summary", "outcome"]


class DeliveryForm(PlainForm):
    delivered_at = forms.DateTimeField(label="When they were delivered", initial=timezone.now)
    delivered_by = forms.CharField(label="Who delivered them", max_length=300)
    missed = forms.ModelMultipleChoiceField(
        Receiver.objects.all(),
        label="Tick any that could not be delivered",
        required=False,
        widget=forms.CheckboxSelectMultiple,
    )

    def offer(self, choices: list[tuple[int, str]]) -> None:
        field: Any = self.fields["missed"]
        field.widget.choices = choices
