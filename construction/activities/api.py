from drf_spectacular.utils import extend_schema
from rest_framework import serializers, status
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from assessments.registers.serializers import RecordSerializer
from assessments.registers.viewsets import RecordViewSet
from construction.activities import services
from construction.activities.forms import ActivityForm
from construction.activities.models import Activity
from construction.activities.registers import Activities


class ActivitySerializer(RecordSerializer):
    weekdays = serializers.ListField(
        child=serializers.IntegerField(min_value=0, max_value=6),
        allow_empty=False,
        max_length=7,
        required=False,
        help_text="The days on which a shift starts, from 0 for Monday to 6 for Sunday. The default is 0 to 4.",
    )
    stage = serializers.CharField(read_only=True)

    class Meta:
        model = Activity
        fields = [*ActivityForm.Meta.fields, "barriers", "nearest_receiver", "variant_of", "stage"]


class NewVariantSerializer(serializers.Serializer):
    name = serializers.CharField(max_length=200, required=False)
    note = serializers.CharField(required=False, allow_blank=True)


class ActivityViewSet(RecordViewSet):
    """Activities and their variants. A variant counts in the programme only once it is adopted."""

    queryset = Activity.objects.all()
    serializer_class = ActivitySerializer
    filterset_fields = ["variant_of"]
    register = Activities()

    @extend_schema(request=NewVariantSerializer, responses={201: ActivitySerializer})
    @action(detail=True, methods=["post"])
    def variant(self, request: Request, pk: str) -> Response:
        """Copy the activity and its plant, to try changes on."""
        activity = self.get_object()
        asked = NewVariantSerializer(data=request.data)
        asked.is_valid(raise_exception=True)
        variant = services.make_variant(activity, by=request.user, **asked.validated_data)  # type: ignore[arg-type]
        return Response(self.get_serializer(variant).data, status=status.HTTP_201_CREATED)

    @extend_schema(request=None)
    @action(detail=True, methods=["post"])
    def adopt(self, request: Request, pk: str) -> Response:
        """Make this variant's original the same as it, and archive the variant. Returns the original."""
        original = services.adopt_variant(self.get_object(), by=request.user)  # type: ignore[arg-type]
        return Response(self.get_serializer(original).data)


ROUTES = {"activities": ActivityViewSet}
