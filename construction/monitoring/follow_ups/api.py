from django_filters import rest_framework as django_filters
from rest_framework import serializers

from assessments.accounts.roles import STAFF
from assessments.registers.accepting import AcceptMixin
from assessments.registers.serializers import RecordSerializer
from assessments.registers.viewsets import ArchiveMixin, ExportMixin, ReadOnlyRecordViewSet, UpdateMixin
from construction.monitoring.follow_ups.registers import FollowUpForm, FollowUps
from construction.monitoring.models import FollowUp


class MonitoringFollowUpSerializer(RecordSerializer):
    status = serializers.CharField(read_only=True)

    class Meta:
        model = FollowUp
        fields = [
            "noise_sheet",
            "vibration_sheet",
            "log",
            "title",
            "finding",
            "status",
            "to_accept",
            *FollowUpForm.Meta.fields,
        ]


class _Filter(django_filters.FilterSet):
    to_accept = django_filters.BooleanFilter(
        help_text="Only those waiting for staff to accept, or only the rest.",
        method=lambda rows, name, wanted: rows.exclude(to_accept="") if wanted else rows.filter(to_accept=""),
    )

    class Meta:
        model = FollowUp
        fields = {"closed_on": ["isnull"]}


class FollowUpViewSet(AcceptMixin, UpdateMixin, ArchiveMixin, ExportMixin, ReadOnlyRecordViewSet):
    """Opened by exceedances. To close one, give its `cause`, `action` and `closed_on`."""

    queryset = FollowUp.objects.all()
    serializer_class = MonitoringFollowUpSerializer
    filterset_class = _Filter
    action_roles = {"accept": STAFF}
    register = FollowUps()
