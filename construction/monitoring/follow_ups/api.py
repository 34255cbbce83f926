from rest_framework import serializers

from assessments.registers.serializers import RecordSerializer
from assessments.registers.viewsets import ArchiveMixin, ExportMixin, ReadOnlyRecordViewSet, UpdateMixin
from construction.monitoring.follow_ups.registers import FollowUpForm, FollowUps
from construction.monitoring.models import FollowUp


class MonitoringFollowUpSerializer(RecordSerializer):
    status = serializers.CharField(read_only=True)

    class Meta:
        model = FollowUp
        fields = ["noise_sheet", "vibration_sheet", "log", "title", "finding", "status", *FollowUpForm.Meta.fields]


class FollowUpViewSet(UpdateMixin, ArchiveMixin, ExportMixin, ReadOnlyRecordViewSet):
    """Opened by exceedances. To close one, give its `cause`, `action` and `closed_on`."""

    queryset = FollowUp.objects.all()
    serializer_class = MonitoringFollowUpSerializer
    filterset_fields = {"closed_on": ["isnull"]}
    register = FollowUps()
