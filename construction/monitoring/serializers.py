"""What the API routes of sheets and logs share."""

from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from assessments.registers.serializers import RecordSerializer
from construction.methods.monitoring.verdicts import Verdict
from construction.monitoring.registers import judge_again


def _code(verdict: Verdict) -> str:
    return verdict.name.lower().replace("_", "-")


class VerdictField(serializers.ChoiceField):
    def __init__(self, **options: Any) -> None:
        super().__init__([_code(verdict) for verdict in Verdict], **options)

    def to_representation(self, value: str | int) -> str:
        return _code(Verdict(int(value)))


class FindingSerializer(serializers.Serializer):
    verdict = VerdictField()
    sentence = serializers.CharField()


class PartSerializer(RecordSerializer):
    def persist(self, record: Any) -> Any:
        record.parent.check_editable()
        return super().persist(record)


class JudgeMixin:
    @extend_schema(request=None)
    @action(detail=True, methods=["post"])
    def judge(self: Any, request: Request, pk: str) -> Response:
        """Judge it again, against the limits and programme as they now stand."""
        judge_again(self.get_object())
        return Response(self.get_serializer(self.get_object()).data)
