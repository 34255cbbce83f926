"""The API routes that every reviewed document has."""

from collections.abc import Callable

from django.http import HttpResponse
from drf_spectacular.utils import extend_schema
from rest_framework import serializers, status
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from assessments.accounts.roles import TEAM
from assessments.issuing import services, workflow
from assessments.issuing.changes import changed_inputs, differences, resubmission
from assessments.issuing.models import ReviewStep, Revision
from assessments.issuing.registers import file_response
from assessments.records.api import FILE, caller
from assessments.records.models import RecordQuerySet
from assessments.registers.serializers import FieldChangeSerializer, RecordSerializer
from assessments.registers.viewsets import ArchiveMixin, ExportMixin, ReadOnlyRecordViewSet, UpdateMixin

REVISION_FIELDS = ["reference", "revision", "status", "issued_at", "closed_at", "closed_reason", "pdf_sha256"]


class RevisionSerializer(RecordSerializer):
    reference = serializers.CharField(read_only=True)


class ReviewMoveSerializer(serializers.Serializer):
    comment = serializers.CharField(
        required=False, allow_blank=True, max_length=10_000, help_text="Needed to return or withdraw."
    )
    specialist = serializers.CharField(
        required=False, allow_blank=True, max_length=200, help_text="When issuing: names the acoustics specialist."
    )
    version = serializers.IntegerField(required=False, help_text="The version that you read. 409 if it has moved on.")


class ReviewStepSerializer(serializers.ModelSerializer):
    by = serializers.CharField()

    class Meta:
        model = ReviewStep
        fields = ["revision", "action", "comment", "by", "at"]


class ChecklistItemSerializer(serializers.Serializer):
    label = serializers.CharField()  # type: ignore[assignment]
    done = serializers.BooleanField()
    advice = serializers.CharField()
    required = serializers.BooleanField(help_text="It cannot be issued without this.")  # type: ignore[assignment]


class ReviewChoiceSerializer(serializers.Serializer):
    kind = serializers.CharField()
    what = serializers.CharField()
    by = serializers.ListField(child=serializers.CharField())
    on = serializers.DateField(allow_null=True)
    without = serializers.CharField(help_text="The result without it. Blank where that cannot be worked out.")
    changes_answer = serializers.BooleanField(help_text="Without it, more are over or the worst is further over.")
    receivers = serializers.ListField(child=serializers.CharField())


class ResubmissionSerializer(serializers.Serializer):
    returned = ReviewStepSerializer(source="step")
    changes = FieldChangeSerializer(many=True)


class ReviewStateSerializer(serializers.Serializer):
    rests_on = ReviewChoiceSerializer(many=True, allow_null=True, help_text="Each choice that lowers the result.")
    resubmission = ResubmissionSerializer(allow_null=True, help_text="What has changed since it was last returned.")
    checklist = ChecklistItemSerializer(many=True)
    steps = ReviewStepSerializer(many=True)


class RevisionChangesSerializer(serializers.Serializer):
    stale = serializers.BooleanField(help_text="The project has changed since this revision read it.")
    changed_inputs = serializers.ListField(child=serializers.CharField())
    since_previous_revision = FieldChangeSerializer(many=True)


def _move_action(step: workflow.Move) -> Callable[..., Response]:
    def view(self: "RevisionViewSet", request: Request, pk: str) -> Response:
        revision, asked = self.get_object(), ReviewMoveSerializer(data=request.data)
        asked.is_valid(raise_exception=True)
        moved = services.move(revision, step, caller(request), **asked.validated_data)
        return Response(self.get_serializer(moved).data)

    view.__name__, view.__doc__ = f"{step.name}_revision", f"{step.label}. {step.effect}"
    routed = action(detail=True, methods=["post"], url_path=step.name, url_name=step.name)(view)
    return extend_schema(request=ReviewMoveSerializer)(routed)


class RevisionViewSet(UpdateMixin, ArchiveMixin, ExportMixin, ReadOnlyRecordViewSet):
    action_roles = {"review": TEAM} | {f"{step.name}_revision": step.roles for step in workflow.MOVES}

    submit_revision = _move_action(workflow.SUBMIT)
    approve_revision = _move_action(workflow.APPROVE)
    issue_revision = _move_action(workflow.ISSUE)
    return_revision = _move_action(workflow.RETURN)
    recall_revision = _move_action(workflow.RECALL)
    withdraw_revision = _move_action(workflow.WITHDRAW)

    def get_queryset(self) -> RecordQuerySet:
        rows = super().get_queryset()
        if getattr(self, "swagger_fake_view", False) or self.detail or self.request.query_params.get("status"):
            return rows
        return rows.exclude(status=workflow.Status.SUPERSEDED)

    def drafted(self, revision: Revision) -> Response:
        return Response(self.get_serializer(revision).data, status=status.HTTP_201_CREATED)

    @extend_schema(responses=FILE)
    @action(detail=True)
    def pdf(self, request: Request, pk: str) -> HttpResponse:
        """The PDF. Once issued, it is the same bytes every time."""
        return file_response(self.get_object(), "pdf")

    @extend_schema(responses=FILE)
    @action(detail=True)
    def docx(self, request: Request, pk: str) -> HttpResponse:
        """The Word file. Once issued, it is the same bytes every time."""
        return file_response(self.get_object(), "docx")

    @extend_schema(request=None)
    @action(detail=True, methods=["post"])
    def refresh(self, request: Request, pk: str) -> Response:
        """Update a draft from the project. Edited text is kept."""
        return Response(self.get_serializer(services.refresh(self.get_object(), caller(request))).data)

    @extend_schema(request=None)
    @action(detail=True, methods=["post"])
    def revise(self, request: Request, pk: str) -> Response:
        """Start the next revision as a draft, or get the one already started."""
        return Response(self.get_serializer(services.revise(self.get_object(), caller(request))).data)

    @extend_schema(responses=RevisionChangesSerializer)
    @action(detail=True)
    def changes(self, request: Request, pk: str) -> Response:
        """What differs from the revision before, and whether the project has changed since."""
        revision = self.get_object()
        stale = changed_inputs(revision)
        found = {"stale": bool(stale), "changed_inputs": stale, "since_previous_revision": differences(revision)}
        return Response(RevisionChangesSerializer(found).data)

    @extend_schema(responses=ReviewStateSerializer)
    @action(detail=True)
    def review(self, request: Request, pk: str) -> Response:
        """What the result rests on, what is still missing, and each step so far with its comments."""
        revision = self.get_object()
        found: dict[str, object] = {
            "checklist": services.checklist(revision),
            "steps": revision.series.steps.select_related("by"),
        }
        found |= {"rests_on": services.rests_on(revision), "resubmission": resubmission(revision)}
        return Response(ReviewStateSerializer(found).data)
