from django.core.paginator import Paginator
from django.utils import timezone

from assessments.projects.access import Request
from assessments.records.columns import Column
from assessments.records.models import RecordQuerySet
from assessments.registers.filters import RecordFilter
from assessments.registers.register import Context, Register
from construction.quality.forms import ConditionSurveyForm, InspectionForm, TrainingForm
from construction.quality.models import DAMAGE, SURVEY_TOPICS, ConditionSurvey, Inspection, Training
from construction.quality.selectors import surveys_needed

_NEEDS_A_PAGE = 20
_STATUS_TONES = {"Planned": "info", "Actions open": "warn"}
_BUILDING = Column("Building", lambda survey: survey.place)


class ConditionSurveyFilter(RecordFilter):
    class Meta:
        model = ConditionSurvey
        fields = ["stage", "damage"]


class ConditionSurveys(Register):
    model = ConditionSurvey
    form = ConditionSurveyForm
    columns = [
        _BUILDING,
        "stage",
        "surveyed_on",
        "surveyor",
        Column(
            "Damage",
            lambda survey: DAMAGE[survey.damage] + (", some new" if survey.new_damage else ""),
            tone=lambda survey: "bad" if survey.new_damage else "",
        ),
        Column("Verified by both", lambda survey: survey.verified),
    ]
    related = ["receiver"]
    search = ["address", "receiver__label", "surveyor"]
    filters = ConditionSurveyFilter
    intro = "A building's condition before and after the works shows whether vibration damaged it."
    empty = "Add each one as the surveyor's report comes in."
    list_template = "construction/quality/condition_surveys.html"
    detail_template = "construction/quality/condition_survey.html"

    def list_context(self, request: Request, rows: RecordQuerySet[ConditionSurvey]) -> Context:
        needs = surveys_needed(request.project)
        return {
            "needs": Paginator(needs, _NEEDS_A_PAGE).get_page(request.GET.get("needed")),
            "lacking_before": sum(not need.before for need in needs),
            "lacking_after": sum(not need.after for need in needs),
            "today": timezone.localdate(),
        }

    def detail_context(self, request: Request, record: ConditionSurvey) -> Context:
        same = {"receiver": record.receiver_id} if record.receiver_id else {"address__iexact": record.address}
        others = self.rows(request).active().filter(**same).exclude(pk=record.pk).order_by("surveyed_on")
        return {"others": others}


class TrainingRecords(Register):
    model = Training
    form = TrainingForm
    columns = ["person", "employer", "kind", "trained_on", "trainer", "refresher_due_on"]
    detail_columns = [
        *columns,
        Column("Topics covered", lambda record: [SURVEY_TOPICS[topic] for topic in record.topics]),
        Column("Survey topics still to cover", lambda record: record.missing_topics),
        "notes",
    ]
    search = ["person", "employer", "trainer"]
    intro = "Everyone who manages or measures noise and vibration needs training for it."
    empty = "Record each induction, toolbox talk and course."
    list_template = "construction/quality/list.html"
    detail_template = "construction/attachments/holder.html"


class Inspections(Register):
    model = Inspection
    form = InspectionForm
    columns = [
        "scope",
        "kind",
        "planned_on",
        "done_on",
        Column("Status", lambda row: row.status, tone=lambda row: _STATUS_TONES.get(row.status, "good")),
    ]
    related = ["activity"]
    search = ["scope", "findings", "actions"]
    intro = "Checks that the management plan is being followed. Planned ones and open actions show on your home page."
    empty = "Add those that the management plan promises, with their planned dates."
    list_template = "construction/quality/list.html"
    detail_template = "construction/attachments/holder.html"
