from django import forms

from assessments.issuing.forms import RevisionForm
from assessments.registers.forms import PlainForm, RecordForm
from construction.activities.models import Activity
from construction.schedules.models import CouncilResponse, NightRequest, Schedule, ScheduleRules


class DraftScheduleForm(PlainForm):
    activity = forms.ModelChoiceField(
        Activity.objects.filter(variant_of=None), help_text="If it already has a schedule, that one opens."
    )


class ScheduleForm(RevisionForm):
    class Meta:
        model = Schedule
        fields = [
            "title",
            "change_note",
            "work",
            "noise",
            "vibration",
            "mitigation",
            "communication",
            "monitoring",
            "specialist",
        ]


class CouncilResponseForm(RecordForm):
    class Meta:
        model = CouncilResponse
        fields = ["schedule", "outcome", "received_on", "officer", "comment"]
        help_texts = {"schedule": "A schedule is listed once it has been issued."}

    def adjust(self) -> None:
        choice = self.fields["schedule"]
        choice.queryset = choice.queryset.select_related("series")  # type: ignore[attr-defined]


class NightRequestForm(RecordForm):
    class Meta:
        model = NightRequest
        fields = ["activity", "reason", "explanation", "options", "feasibility", "stakeholders"]


class ScheduleRulesForm(RecordForm):
    class Meta:
        model = ScheduleRules
        fields = ["trigger_db", "notice_working_days", "agreement"]
