from typing import Any

from django.core.exceptions import ValidationError
from drf_spectacular.utils import extend_schema
from rest_framework import serializers, viewsets
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from assessments.errors import InputError
from assessments.maps.models import Basemap
from assessments.maps.views import BasemapForm
from assessments.records.api import Administrators


class BasemapSerializer(serializers.ModelSerializer):
    class Meta:
        model = Basemap
        fields = BasemapForm.Meta.fields

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        held = {name: getattr(self.instance, name) for name in BasemapForm.Meta.fields}
        try:
            Basemap(**held | attrs).clean()
        except ValidationError as error:
            raise InputError(error.message_dict) from None
        return attrs


class MapSettingsViewSet(viewsets.ViewSet):
    permission_classes = [Administrators]

    @extend_schema(request=BasemapSerializer, responses=BasemapSerializer)
    @action(detail=False, methods=["get", "patch"])
    def background(self, request: Request) -> Response:
        """The tile layer behind every map."""
        if request.method != "PATCH":
            return Response(BasemapSerializer(Basemap.chosen()).data)
        changed = BasemapSerializer(Basemap.chosen(), request.data, partial=True)
        changed.is_valid(raise_exception=True)
        changed.save()
        return Response(changed.data)


ROUTES = {"maps": MapSettingsViewSet}
