import django_filters
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect

from assessments.accounts.roles import TEAM
from assessments.errors import InputError
from assessments.issuing.models import Revision
from assessments.issuing.registers import REFERENCE, STATUS, ReviewRegister
from assessments.issuing.workflow import Status
from assessments.methods.wording import day, days
from assessments.projects.access import Request, chosen_in_query
from assessments.records.columns import Column
from assessments.records.models import RecordQuerySet
from assessments.registers.filters import RecordFilter
from assessments.registers.forms import RecordForm
from assessments.registers.register import Context, Register
from construction.activities.models import Activity
from construction.activities.selectors import programme
from construction.schedules import services
from construction.schedules.forms import (
    CouncilResponseForm,
    DraftScheduleForm,
    NightRequestForm,
    ScheduleForm,
    ScheduleRulesForm,
)
from construction.schedules.models import CouncilResponse, NightRequest, Schedule, ScheduleRules
from construction.schedules.need import outdated_schedules
from construction.schedules.selectors import for_listing, with_response


def _council(schedule: Schedule) -> tuple[str, str]:
    """Where it stands with council, and the tone for that."""
    if outcome := vars(schedule)["council_outcome"]:  # From `with_response`
        response = CouncilResponse(outcome=outcome)
        return response.get_outcome_display(), response.tone
    if schedule.is_frozen:
        return ("Issued late", "warn") if schedule.late else ("No response recorded", "")
    return (
        (f"Late: was due {day(schedule.council_due)}", "bad")
        if schedule.late
        else (f"Due {day(schedule.council_due)}", "")
    )


_COUNCIL = Column("Council", lambda row: _council(row)[0], tone=lambda row: _council(row)[1])
_DATES = Column("Dates", lambda row: days(row.start_date, row.end_date))


class ScheduleFilter(RecordFilter):
    status = django_filters.ChoiceFilter(choices=Status.choices, label="Status", empty_label="All but superseded")


class Schedules(ReviewRegister):
    model = Schedule
    form = ScheduleForm
    columns = [Column("Schedule", lambda row: row.title), REFERENCE, _DATES, STATUS, _COUNCIL]
    detail_columns = [
        Column("Project", lambda row: row.project.name),
        REFERENCE,
        "title",
        STATUS,
        "location",
        "start_date",
        "end_date",
        "hours",
        "summary",
        "council_due",
        "issued_at",
        "issued_by",
        Column("Late", lambda row: row.late),
        _COUNCIL,
        "specialist",
        "mitigation",
        "communication",
        "monitoring",
    ]
    related = [*ReviewRegister.related, "project"]
    search = ["title", "location", "content__addresses"]
    filters = ScheduleFilter
    intro = "A schedule tells council how one noisy job will be managed, before it starts."
    empty = "Draft one from an activity: its dates, neighbours, plan and predictions are filled in for you."
    list_template = "construction/schedules/list.html"
    detail_template = "construction/schedules/detail.html"

    def rows(self, request: Request) -> RecordQuerySet[Schedule]:
        return with_response(super().rows(request))

    def listed(self, rows: RecordQuerySet[Schedule]) -> RecordQuerySet[Schedule]:
        return for_listing(rows)

    def add_page(self, request: Request) -> HttpResponse:
        form = DraftScheduleForm(request.POST if request.method == "POST" else None, project=request.project)
        # Not `form.attempt`, whose transaction would hold up every other writer while the predictions are made.
        try:
            if form.is_valid():
                return redirect(services.draft_schedule(form.cleaned_data["activity"], request.user))
        except InputError as error:
            form.add_error("activity", error.messages)
        has_work = programme(request.project).exists()
        return self.show(request, "construction/schedules/draft.html", form=form, has_work=has_work)

    def list_context(self, request: Request, rows: RecordQuerySet[Schedule]) -> Context:
        return {"outdated": outdated_schedules(request.project)} if request.role in TEAM else {}

    def detail_context(self, request: Request, record: Revision) -> Context:
        responses = CouncilResponse.objects.active().filter(schedule=record.pk)
        return super().detail_context(request, record) | {"responses": responses}


class Rules(Register):
    """Only for its spreadsheet: a project's one set of rules has a page of its own."""

    model = ScheduleRules
    detail_columns = ["project", *ScheduleRulesForm.Meta.fields]
    related = ["project"]


class CouncilResponses(Register):
    model = CouncilResponse
    form = CouncilResponseForm
    columns = ["schedule", "outcome", "received_on", "officer"]
    related = ["schedule__series"]
    intro = "What council said about each issued schedule, as recorded by agency staff."
    empty = "Record one from the page of an issued schedule."
    list_template = "construction/schedules/list.html"
    detail_template = "construction/schedules/response.html"

    def save(self, request: Request, form: RecordForm) -> CouncilResponse:
        is_new, response = form.instance.pk is None, form.save()
        if is_new:
            services.announce_response(response)
        return response


_ANSWER = Column("Answer", lambda row: row.answer, tone=lambda row: row.tone)


class NightRequests(Register):
    model = NightRequest
    form = NightRequestForm
    columns = ["activity", Column("Dates", lambda row: row.activity.dates_in_words), "reason", _ANSWER]
    detail_columns = [
        *NightRequestForm.Meta.fields,
        _ANSWER,
        "finding",
        "prediction",
        Column("Asked", lambda row: row.created_at),
    ]
    related = ["activity"]
    search = ["activity__name"]
    intro = "Say why work must be done at night, and learn at once whether it needs a schedule."
    empty = "Enter the activity and its plant list first, then make the request."
    list_template = "construction/schedules/list.html"
    detail_template = "construction/schedules/night_request.html"
    form_template = "construction/schedules/night_request_form.html"

    def add_page(self, request: Request) -> HttpResponse:
        activity = chosen_in_query(request, Activity, "activity")
        initial = {"activity": activity, "explanation": activity.night_reason} if activity else None
        return self._form_page(request, None, initial)

    def save(self, request: Request, form: RecordForm) -> NightRequest:
        return services.assess_request(form.save(commit=False), request.user)

    def detail_context(self, request: Request, record: NightRequest) -> Context:
        return {
            "stale": services.stale_reason(record),
            "rules": ScheduleRules.of(request.project),
            "schedule": Schedule(activity=record.activity).duplicate_of(),
        }

    def predict(self, request: Request, pk: int) -> HttpResponse:
        record = get_object_or_404(self.rows(request), pk=pk)
        record.check_editable()
        return redirect(services.assess_request(record, request.user))
