"""Moving a complaint from receipt to closure."""

from django.utils import timezone
from simple_history.utils import bulk_create_with_history

from assessments import mail
from assessments.accounts.models import User
from assessments.accounts.roles import STAFF, TEAM, Roles
from assessments.project_setup.people import emails_of
from assessments.projects.models import Project
from construction.complaints.addresses import AddressBook
from construction.complaints.models import STEP_TIMES, Complaint, Procedure


def save(complaint: Complaint, step: str = "") -> Complaint:
    """Saves it and tells the people who must act. `step`, and any newly written up, is dated now if it has no time."""
    before = Complaint.objects.filter(pk=complaint.pk).first() if complaint.pk else None
    for text, moment in STEP_TIMES.items():
        newly_written = getattr(complaint, text) and not (before and getattr(before, text))
        if (newly_written or text == step) and not getattr(complaint, moment):
            setattr(complaint, moment, max(timezone.now(), complaint.received_at))
    moved = before is None or (complaint.address != before.address and complaint.receiver_id == before.receiver_id)
    if complaint.address and moved and (before or not complaint.receiver_id):
        complaint.receiver_id = AddressBook(complaint.project).receiver_at(complaint.address)
    complaint.save()
    if before is None:
        _tell(TEAM, complaint, "was received")
    elif complaint.escalated_at and not before.escalated_at:
        _tell(STAFF, complaint, "has been escalated")
    return complaint


def reopen(complaint: Complaint) -> None:
    """The earlier closure stays in the history."""
    complaint.check_editable()
    complaint.closure, complaint.closed_at = "", None
    complaint.save()


def add_many(project: Project, complaints: list[Complaint], by: User | None) -> None:
    """Adds past complaints as they stand: no step is dated for them, and nobody is emailed."""
    allowances, book = Procedure.of(project.pk).allowances, AddressBook(project)
    for complaint in complaints:
        complaint.project = project
        complaint.receiver_id = complaint.receiver_id or book.receiver_at(complaint.address)
        complaint.work_out(allowances)
    bulk_create_with_history(complaints, Complaint, batch_size=500, default_user=by)


def revise_many(project: Project, complaints: list[Complaint]) -> None:
    """Saves changes from a register as they stand, as `add_many` does. Staff must still accept what hides one."""
    book, addresses = AddressBook(project), dict(Complaint.objects.filter(project=project).values_list("pk", "address"))
    for complaint in complaints:
        if complaint.address != addresses[complaint.pk]:
            complaint.receiver_id = book.receiver_at(complaint.address) or complaint.receiver_id
        complaint.save()


def save_procedure(procedure: Procedure) -> Procedure:
    """Open complaints take the new times."""
    procedure.save()
    still_open = list(Complaint.objects.filter(project=procedure.project, closed_at=None))
    for complaint in still_open:
        complaint.work_out(procedure.allowances)
    Complaint.objects.bulk_update(still_open, ["due_at"], batch_size=500)
    return procedure


def _tell(roles: Roles, complaint: Complaint, news: str) -> None:
    # No details: an email cannot be redacted later.
    subject = f"{complaint} {news}: {complaint.project}"
    mail.send(
        emails_of(complaint.project, roles),
        subject,
        f"{subject}\n\n{mail.full_url(complaint.get_absolute_url())}",
        about=complaint,
    )
