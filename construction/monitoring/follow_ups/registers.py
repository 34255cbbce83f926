import django_filters

from assessments.records.columns import Column
from assessments.registers.filters import RecordFilter
from assessments.registers.forms import RecordForm
from assessments.registers.register import Register
from construction.monitoring.models import FollowUp

_STATUS = Column("Status", lambda follow_up: follow_up.status, tone=lambda follow_up: follow_up.tone)


class FollowUpForm(RecordForm):
    class Meta:
        model = FollowUp
        fields = ["owner", "due_on", "cause", "action", "closed_on"]


class FollowUpFilter(RecordFilter):
    status = django_filters.ChoiceFilter(
        label="Status",
        choices=[("open", "Open"), ("closed", "Closed")],
        method=lambda rows, name, value: rows.filter(closed_on__isnull=value == "open"),
    )


class FollowUps(Register):
    model = FollowUp
    form = FollowUpForm
    columns = ["title", _STATUS, "finding", "owner", "due_on"]
    detail_columns = ["title", _STATUS, "finding", "created_at", *FollowUpForm.Meta.fields]
    search = ["title", "cause", "action"]
    filters = FollowUpFilter
    without = ["add"]
    intro = "A measurement that is over a limit opens one of these. Record the cause and what was done, then close it."
    list_template = "construction/monitoring/follow_ups.html"
    detail_template = "construction/monitoring/follow_up.html"
