from typing import Any

from django import forms

from construction.attachments.forms import AttachingForm, FilesField
from construction.quality.models import SURVEY_TOPICS, ConditionSurvey, Inspection, Training


class ConditionSurveyForm(AttachingForm):
    files = FilesField("Report, sketches and photos")
    sections = {
        "What was found": ("condition", "damage", "damage_description", "new_damage", "repairs", "files"),
        "Verification": ("surveyor_verified_on", "owner_verified_on"),
    }

    class Meta:
        model = ConditionSurvey
        fields = [
            *("receiver", "address", "stage", "surveyed_on", "surveyor"),
            *("condition", "damage", "damage_description", "new_damage", "repairs"),
            *("surveyor_verified_on", "owner_verified_on"),
        ]


class TrainingForm(AttachingForm):
    topics = forms.MultipleChoiceField(
        label="Topics covered",
        choices=SURVEY_TOPICS,
        widget=forms.CheckboxSelectMultiple,
        required=False,
        help_text="Anyone who does noise surveys needs all of these.",
    )
    files = FilesField("Certificate or attendance sheet")

    class Meta:
        model = Training
        fields = ["person", "employer", "kind", "trained_on", "trainer", "topics", "refresher_due_on", "notes"]


class InspectionForm(AttachingForm):
    sections = {
        "Once it is done": ("done_on", "inspector", "outcome", "findings", "files"),
        "Actions": ("actions", "actions_due_on", "actions_closed_on"),
    }

    class Meta:
        model = Inspection
        fields = [
            *("kind", "scope", "activity", "planned_on", "done_on", "inspector", "outcome", "findings"),
            *("actions", "actions_due_on", "actions_closed_on"),
        ]

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        activities: Any = self.fields["activity"]
        activities.queryset = activities.queryset.filter(variant_of=None)
