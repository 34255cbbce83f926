"""The register as a spreadsheet, with no complainant's identity unless it is asked for."""

from functools import partial

from django.db.models import QuerySet
from django.http import HttpResponse

from assessments.documents.responses import download
from assessments.documents.spreadsheets import workbook
from assessments.records.columns import Column, columns_of, sheet
from construction.complaints import privacy
from construction.complaints.forms import ComplaintForm
from construction.complaints.models import Complaint

_PERSONAL = (*privacy.IDENTIFYING, "address", "receiver")
_LEADING = [
    Column("Number", lambda complaint: complaint.pk),
    Column("Project", lambda complaint: complaint.project.name),
    Column("Region", lambda complaint: complaint.project.region),
    Column("Status", lambda complaint: complaint.status.capitalize()),
]
# Headed and worded so that the file uploads again.
_FOR_UPLOAD: dict[str, list[Column | str]] = {
    "call_back": [
        Column("Call back", lambda complaint: complaint.call_back != Complaint.CallBack.NONE),
        Column("Even at night", lambda complaint: complaint.call_back == Complaint.CallBack.ANY_TIME),
    ],
    "cause": [Column("Cause found", lambda complaint: complaint.get_cause_display())],
}


def _anonymous(name: str) -> Column | str:
    if name == "address":
        return Column("Street", lambda complaint: privacy.street_of(complaint.address))
    if name in privacy.FREE_TEXT:
        return Column(columns_of(Complaint, [name])[0].heading, partial(privacy.without_identity, field=name))
    return name


def spreadsheet(rows: QuerySet[Complaint], personal: bool = False) -> HttpResponse:
    fields = [name for name in ComplaintForm.Meta.fields if personal or name == "address" or name not in _PERSONAL]
    chosen = [column for name in fields for column in _FOR_UPLOAD.get(name, [name if personal else _anonymous(name)])]
    columns = columns_of(Complaint, [*_LEADING, *chosen, "hours_to_close"])
    found = rows.select_related("project", "receiver", "activity").iterator(2000)
    name = "Complaints with personal details" if personal else "Complaints"
    return download(workbook([sheet("Complaints", columns, found)]), f"{name}.xlsx")
