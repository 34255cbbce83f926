import django_filters as filters
from django.db.models import Q, QuerySet
from django.utils import timezone

from assessments.methods.calendar import REGIONS
from assessments.projects.models import Project
from assessments.registers.filters import RecordFilter
from construction.complaints.models import Complaint

_STATUSES = {
    "open": "Not yet closed",
    "overdue": "Overdue",
    "escalated": "Escalated",
    "closed": "Closed",
    "to-accept": "Waiting for staff to accept",
}


class ComplaintFilter(RecordFilter):
    status = filters.ChoiceFilter(
        label="Status", choices=list(_STATUSES.items()), method="with_status", empty_label="Any"
    )
    subject = filters.ChoiceFilter(label="About", choices=Complaint.Subject.choices, empty_label="Any")
    cause = filters.ChoiceFilter(label="Cause", choices=Complaint.Cause.choices, empty_label="Any")
    since = filters.DateFilter("received_on", "gte", label="From")
    until = filters.DateFilter("received_on", "lte", label="To")

    def with_status(self, rows: QuerySet[Complaint], name: str, status: str) -> QuerySet[Complaint]:
        return rows.filter(
            {
                "open": Q(due_at__isnull=False),
                "overdue": Q(due_at__lt=timezone.now()),
                "escalated": Q(due_at__isnull=False, escalated_at__isnull=False),
                "closed": Q(hours_to_close__isnull=False),
                "to-accept": Q(to_accept__gt=""),
            }[status]
        )


class NationalFilter(ComplaintFilter):
    region = filters.ChoiceFilter(
        label="Region", choices=[(name, name) for name in REGIONS], method="in_region", empty_label="Any"
    )

    def in_region(self, rows: QuerySet[Complaint], name: str, region: str) -> QuerySet[Complaint]:
        return rows.filter(project__in=Project.objects.filter(region=region))
