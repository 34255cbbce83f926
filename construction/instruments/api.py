from django.utils import timezone
from rest_framework import serializers

from assessments.registers.serializers import RecordSerializer
from assessments.registers.viewsets import RecordViewSet
from construction.instruments.forms import CalibrationForm, KitForm
from construction.instruments.models import Calibration, Kit
from construction.instruments.registers import Calibrations, Kits


class KitSerializer(RecordSerializer):
    lapses = serializers.SerializerMethodField(help_text="What is out of calibration today.")

    class Meta:
        model = Kit
        fields = [*KitForm.Meta.fields, "lapses"]

    def get_lapses(self, kit: Kit) -> list[str]:
        return kit.lapses(timezone.localdate())


class CalibrationSerializer(RecordSerializer):
    class Meta:
        model = Calibration
        fields = CalibrationForm.Meta.fields


class KitViewSet(RecordViewSet):
    """Instrument kits."""

    queryset = Kit.objects.prefetch_related("calibrations")
    serializer_class = KitSerializer
    register = Kits()


class CalibrationViewSet(RecordViewSet):
    """Calibration certificates, past and present."""

    queryset = Calibration.objects.all()
    serializer_class = CalibrationSerializer
    filterset_fields = ["kit", "part"]
    register = Calibrations()


ROUTES = {"kits": KitViewSet, "calibrations": CalibrationViewSet}
