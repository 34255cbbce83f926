from typing import Any

from django.http import HttpResponse
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import permissions, serializers, viewsets
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from assessments.receivers.models import Receiver
from assessments.records.api import FILE, caller
from assessments.registers.serializers import LikelyDateTimeField, LinkField, RecordSerializer
from assessments.registers.viewsets import RecordViewSet
from construction.activities.models import Activity
from construction.methods.neighbours import notify_by
from construction.neighbours import services
from construction.neighbours.exports import address_workbook
from construction.neighbours.forms import CommunicationForm, LetterForm
from construction.neighbours.models import Communication, Letter
from construction.neighbours.registers import Communications, Letters, letters_pdf


class LetterSerializer(RecordSerializer):
    class Meta:
        model = Letter
        fields = LetterForm.Meta.fields


class LetterDeliverySerializer(serializers.Serializer):
    delivered_at = LikelyDateTimeField()
    delivered_by = serializers.CharField(max_length=300)
    missed = serializers.ListField(
        child=LinkField(queryset=Receiver.objects.all()), required=False, help_text="Receivers that did not get one."
    )


class LettersRecordedSerializer(serializers.Serializer):
    recorded = serializers.IntegerField(help_text="New entries in the communications register.")


class LetterViewSet(RecordViewSet):
    """The wording of a letter to an activity's neighbours."""

    queryset = Letter.objects.all()
    serializer_class = LetterSerializer
    filterset_fields = ["activity"]
    register = Letters()

    @extend_schema(responses=FILE, parameters=[OpenApiParameter("only_untold", bool), OpenApiParameter("part", int)])
    @action(detail=True)
    def pdf(self, request: Request, pk: str) -> HttpResponse:
        """The address list, then a letter for each address. More than 500 come in parts, numbered from 1."""
        return letters_pdf(self.get_object(), request.query_params)

    @extend_schema(request=LetterDeliverySerializer, responses=LettersRecordedSerializer)
    @action(detail=True, methods=["post"])
    def deliver(self, request: Request, pk: str) -> Response:
        """Record a letter drop. Addresses already recorded for these dates are not entered twice."""
        letter = self.get_object()
        asked = LetterDeliverySerializer(data=request.data, context=self.get_serializer_context())
        asked.is_valid(raise_exception=True)
        return Response({"recorded": services.record_delivery(letter, caller(request), **asked.validated_data)})


class CommunicationSerializer(RecordSerializer):
    class Meta:
        model = Communication
        fields = [*CommunicationForm.Meta.fields, "letter"]


class CommunicationViewSet(RecordViewSet):
    """Letters delivered, visits, calls and offers of relocation."""

    queryset = Communication.objects.all()
    serializer_class = CommunicationSerializer
    filterset_fields = ["kind", "outcome", "activity", "receiver"]
    register = Communications()


class NeighbourSerializer(serializers.Serializer):
    receiver = serializers.IntegerField(source="effect.receiver_id")
    address = serializers.CharField(source="effect.label")
    distance_m = serializers.FloatField(source="effect.distance_m", allow_null=True)
    level_db = serializers.IntegerField(source="effect.level_db", allow_null=True)
    limit_db = serializers.FloatField(source="effect.limit_db", allow_null=True)
    reasons = serializers.ListField(child=serializers.CharField())
    told_at = serializers.DateTimeField(allow_null=True)
    standing = serializers.CharField()


class WhoToTellSerializer(serializers.Serializer):
    activity = serializers.IntegerField()
    notify_by = serializers.DateField()
    neighbours = NeighbourSerializer(many=True)


class WhoToTellViewSet(viewsets.GenericViewSet):
    """Who to tell about an activity, by that activity's id."""

    permission_classes = [permissions.IsAuthenticated]
    lookup_value_regex = r"\d{1,18}"
    queryset = Activity.objects.none()
    serializer_class = WhoToTellSerializer

    def get_queryset(self) -> Any:
        user = caller(self.request)
        return Activity.objects.visible_to(user).active().filter(variant_of=None)

    def retrieve(self, request: Request, pk: str) -> Response:
        activity = self.get_object()
        due, everyone = notify_by(services.first_shift(activity)), services.recipients(activity)
        return Response(self.get_serializer({"activity": activity.pk, "notify_by": due, "neighbours": everyone}).data)

    @extend_schema(responses=FILE)
    @action(detail=True)
    def export(self, request: Request, pk: str) -> HttpResponse:
        """The same, as an Excel workbook."""
        return address_workbook(self.get_object())


ROUTES = {"letters": LetterViewSet, "communications": CommunicationViewSet, "who-to-tell": WhoToTellViewSet}
