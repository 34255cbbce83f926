from drf_spectacular.utils import extend_schema
from rest_framework import exceptions, parsers, permissions, viewsets
from rest_framework.request import Request
from rest_framework.response import Response

from assessments.parsing.result import BLOCKING
from assessments.registers.viewsets import CreateMixin, ReadOnlyRecordViewSet, UpdateMixin
from construction.vibration import serializers
from construction.vibration.forms import read_history
from construction.vibration.models import GroundConditions, VibrationCriteria


class GroundViewSet(CreateMixin, UpdateMixin, ReadOnlyRecordViewSet):
    """A project's soil and FWD test. Each project has at most one."""

    queryset = GroundConditions.objects.all()
    serializer_class = serializers.GroundConditionsSerializer


class CriteriaViewSet(CreateMixin, UpdateMixin, ReadOnlyRecordViewSet):
    """A project's vibration limits, where they differ from the guide's. Each project has at most one."""

    queryset = VibrationCriteria.objects.all()
    serializer_class = serializers.VibrationCriteriaSerializer


class FwdHistoryViewSet(viewsets.GenericViewSet):
    permission_classes = [permissions.IsAuthenticated]
    parser_classes = [parsers.MultiPartParser]
    serializer_class = serializers.FwdHistorySerializer

    @extend_schema(responses={200: serializers.FwdSensorsSerializer})
    def create(self, request: Request) -> Response:
        """Each sensor's ppv from a displacement history, for the calculator or the ground conditions. Saves nothing."""
        asked = self.get_serializer(data=request.data)
        asked.is_valid(raise_exception=True)
        reading = read_history(asked.validated_data["file"])
        if not reading.ok:
            raise exceptions.ValidationError(
                {"file": [str(each) for each in reading.problems if each.level in BLOCKING]}
            )
        return Response(reading.summary | {"notes": [str(problem) for problem in reading.problems]})


ROUTES = {
    "ground-conditions": GroundViewSet,
    "vibration-criteria": CriteriaViewSet,
    "fwd-histories": FwdHistoryViewSet,
}
