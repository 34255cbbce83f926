"""A project's complaint register."""

from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render
from django.urls import URLPattern, URLResolver, path
from django.utils import timezone
from django.views.decorators.http import require_POST

from assessments.accounts.roles import STAFF, TEAM
from assessments.projects.access import Request, find, project_view
from assessments.receivers.models import Receiver
from assessments.records.columns import Column
from assessments.registers.accepting import accept_route
from assessments.registers.forms import RecordForm
from assessments.registers.register import Context, Register
from construction.complaints import exports, privacy, services, surface_paths
from construction.complaints.circumstances import circumstances_of
from construction.complaints.filters import ComplaintFilter
from construction.complaints.forms import STEP_FORMS, ComplaintForm, LogForm
from construction.complaints.models import Complaint, Procedure
from construction.complaints.procedure import procedure_page

_TONES = {"open": "info", "overdue": "bad", "escalated": "warn", "closed": "good"}
_MOST_SUGGESTED_ADDRESSES = 2000

STATUS = Column("Status", lambda row: row.status.capitalize(), tone=lambda row: _TONES[row.status])
_RECEIVER = Column(
    "Levels are for", lambda row: row.receiver if row.receiver and row.receiver.label != row.address else ""
)


class Complaints(Register):
    model = Complaint
    form = ComplaintForm
    columns = ["received_at", STATUS, "address", "description", "cause", "due_at"]
    detail_columns = [
        *("received_at", "heard_at", "subject", "description", "equipment", "address", _RECEIVER),
        *("name", "phone", "email", "call_back", "external_reference", "redacted_at"),
    ]
    search = ["description", "address", "name"]
    filters = ComplaintFilter
    empty = "Log each one as it comes in, or upload a register that you already keep."
    list_template = "construction/complaints/list.html"
    detail_template = "construction/complaints/detail.html"

    def urls(self, *extra: URLPattern) -> URLResolver:
        team = project_view(TEAM)
        return super().urls(
            path("procedure/", project_view(TEAM, write=STAFF)(procedure_page), name="procedure"),
            path("<int:pk>/steps/<slug:step>/", team(step_page), name="step"),
            path("<int:pk>/reopen/", team(require_POST(reopen)), name="reopen"),
            accept_route(Complaint),
            path("<int:pk>/redact/", project_view(STAFF)(redact_page), name="redact"),
        )

    def add_page(self, request: Request) -> HttpResponse:
        form = LogForm(request.POST if request.method == "POST" else None, project=request.project)
        if complaint := form.attempt(lambda: self.save(request, form)):
            messages.success(request, "Logged the complaint.")
            return redirect(complaint)
        labels = Receiver.objects.active().filter(project=request.project).values_list("label", flat=True)
        return self.show(
            request, "construction/complaints/log.html", form=form, addresses=labels[:_MOST_SUGGESTED_ADDRESSES]
        )

    def save(self, request: Request, form: RecordForm) -> Complaint:
        return services.save(form.save(commit=False))

    def export(self, request: Request) -> HttpResponse:
        return exports.spreadsheet(self.chosen_rows(request)[0], personal=request.GET.get("personal") in ("1", "true"))

    def detail_context(self, request: Request, record: Complaint) -> Context:
        procedure = Procedure.of(record.project_id)
        path_taken = surface_paths.PATHS.get(record.surface_path)
        return {
            "status_tone": _TONES[record.status],
            "stages": record.stages(procedure.allowances),
            "procedure": procedure,
            "circumstances": None if record.subject == Complaint.Subject.ROAD_SURFACE else circumstances_of(record),
            "surface_steps": [
                (surface_paths.STEPS[step], step in record.surface_steps)
                for step in (path_taken.steps if path_taken else ())
            ],
            "surface_source": surface_paths.SOURCE,
        }


def step_page(request: Request, pk: int, step: str) -> HttpResponse:
    if step not in STEP_FORMS:
        raise Http404
    title, form_class = STEP_FORMS[step]
    complaint = find(request, Complaint, pk)
    complaint.check_editable()
    initial = {"called_back_at": complaint.called_back_at or timezone.now()}
    posted = request.POST if request.method == "POST" else None
    form = form_class(posted, instance=complaint, initial=initial, project=request.project)
    if form.attempt(lambda: services.save(form.save(commit=False), step)):
        return redirect(complaint)
    return render(request, "construction/complaints/step.html", {"form": form, "record": complaint, "title": title})


def reopen(request: Request, pk: int) -> HttpResponse:
    complaint = find(request, Complaint, pk)
    services.reopen(complaint)
    return redirect(complaint)


def redact_page(request: Request, pk: int) -> HttpResponse:
    complaint = find(request, Complaint, pk)
    if request.method != "POST":
        return render(request, "construction/complaints/redact.html", {"record": complaint})
    privacy.redact(complaint)
    messages.success(request, "Removed the complainant's details, from the history too.")
    return redirect(complaint)
