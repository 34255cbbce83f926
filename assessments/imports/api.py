from typing import Any

from django.http import Http404, HttpResponse, HttpResponseBase
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import mixins, parsers, permissions, serializers, status, viewsets
from rest_framework.decorators import action
from rest_framework.response import Response

from assessments.accounts.roles import TEAM
from assessments.imports import services
from assessments.imports.blank import blank_template, template_columns
from assessments.imports.models import Upload
from assessments.imports.originals import original_file
from assessments.imports.serializers import (
    NewUploadSerializer,
    UploadAnswersSerializer,
    UploadChoicesSerializer,
    UploadDetailSerializer,
    UploadKindSerializer,
    UploadSerializer,
    plain_preview,
)
from assessments.imports.spec import importers
from assessments.projects.access import READING_METHODS, require
from assessments.records.api import FILE


class _ListQuery(serializers.Serializer[Any]):
    project = serializers.IntegerField(required=False, min_value=1, max_value=2**63 - 1)
    kind = serializers.CharField(required=False)


def _valid(serializer: Any, data: Any, request: Any, **options: Any) -> dict[str, Any]:
    asked = serializer(data=data, context={"request": request}, **options)
    asked.is_valid(raise_exception=True)
    return asked.validated_data


class UploadViewSet(mixins.ListModelMixin, mixins.DestroyModelMixin, viewsets.GenericViewSet):
    """POST a file for its preview, PATCH answers to its questions, then confirm. DELETE drops one that is not saved."""

    permission_classes = [permissions.IsAuthenticated]
    parser_classes = [parsers.JSONParser, parsers.MultiPartParser]
    lookup_value_regex = r"\d{1,18}"
    queryset = Upload.objects.none()
    serializer_class = UploadSerializer

    def get_queryset(self) -> Any:
        if getattr(self, "swagger_fake_view", False):
            return self.queryset
        query = {} if self.detail else _valid(_ListQuery, self.request.query_params, self.request)
        user: Any = self.request.user
        return Upload.objects.visible_to(user).filter(**query)

    def check_object_permissions(self, request: Any, obj: Upload) -> None:
        services.check_allowed(request.user, obj.project, obj.importer, writing=request.method not in READING_METHODS)

    def _described(self, upload: Upload, code: int = status.HTTP_200_OK) -> Response:
        user: Any = self.request.user
        preview = None if upload.confirmed_at else plain_preview(services.preview(upload, user))
        return Response({**UploadSerializer(upload).data, "preview": preview}, status=code)

    @extend_schema(parameters=[_ListQuery])
    def list(self, request: Any, *args: Any, **kwargs: Any) -> Response:
        return super().list(request, *args, **kwargs)

    @extend_schema(request=NewUploadSerializer, responses={201: UploadDetailSerializer})
    def create(self, request: Any) -> Response:
        # The caller's role comes first, so that someone who may not upload is told so and nothing else.
        named = request.data.get("project") if hasattr(request.data, "get") else None
        field = NewUploadSerializer(context={"request": request}).fields["project"]
        try:
            if project := field.run_validation(named or None):
                require(request.user, project, TEAM, writing=True)
        except serializers.ValidationError as error:
            raise serializers.ValidationError({"project": error.detail}) from None
        asked = _valid(NewUploadSerializer, request.data, request)
        file = asked["file"] if "file" in asked else services.pasted(asked["text"])
        upload = services.start(request.user, project, importers()[asked["kind"]], file, asked.get("target"))
        return self._described(upload, status.HTTP_201_CREATED)

    @extend_schema(responses=UploadDetailSerializer)
    def retrieve(self, request: Any, pk: str) -> Response:
        return self._described(self.get_object())

    @extend_schema(request=UploadChoicesSerializer, responses=UploadDetailSerializer)
    def partial_update(self, request: Any, pk: str) -> Response:
        upload = self.get_object()
        answers = _valid(UploadChoicesSerializer, request.data, request)
        if answers.pop("start_again", False):
            services.forget_answers(upload)
        services.answer(upload, **answers)
        return self._described(upload)

    def perform_destroy(self, instance: Upload) -> None:
        services.cancel(instance)

    @extend_schema(request=UploadAnswersSerializer, responses=UploadDetailSerializer)
    @action(detail=True, methods=["post"])
    def confirm(self, request: Any, pk: str) -> Response:
        """Save every row, or answer 400 and save none."""
        upload = self.get_object()
        asked = _valid(UploadAnswersSerializer, request.data, request)
        answers, review = asked.get("answers", {}), upload.importer.review
        if review and asked["accept_suggestions"]:
            answers = review.accepting(answers)
        services.confirm(upload, request.user, answers)
        return self._described(upload)

    @extend_schema(responses=FILE)
    @action(detail=True)
    def original(self, request: Any, pk: str) -> HttpResponseBase:
        """The file as it was uploaded."""
        return original_file(self.get_object())


class UploadKindViewSet(viewsets.GenericViewSet):
    """The kinds of file that can be uploaded, and their columns."""

    permission_classes = [permissions.IsAuthenticated]
    serializer_class = UploadKindSerializer
    lookup_field = "kind"
    filter_backends: list[Any] = []

    def list(self, request: Any) -> Response:
        kinds: Any = [*importers().values()]
        return self.get_paginated_response(self.get_serializer(self.paginate_queryset(kinds), many=True).data)

    @extend_schema(responses=FILE, parameters=[OpenApiParameter("kind", str, OpenApiParameter.PATH)])
    @action(detail=True)
    def template(self, request: Any, kind: str) -> HttpResponse:
        """A blank spreadsheet to fill in."""
        if kind not in importers() or not template_columns(importers()[kind]):
            raise Http404
        return blank_template(importers()[kind])


ROUTES = {"uploads": UploadViewSet, "upload-kinds": UploadKindViewSet}
