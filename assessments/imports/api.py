from typing import Any, cast

from django.db.models import QuerySet
from django.http import Http404, HttpResponse, HttpResponseBase
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import mixins, parsers, permissions, serializers, status, viewsets
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from assessments.accounts.models import User
from assessments.accounts.roles import TEAM
from assessments.imports import services
from assessments.imports.blank import blank_template, template_columns
from assessments.imports.models import Upload
from assessments.imports.originals import original_file
from assessments.imports.serializers import (
    NewUploadSerializer,
    Plain,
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


class _ListQuery(serializers.Serializer[object]):
    project = serializers.IntegerField(required=False, min_value=1, max_value=2**63 - 1)
    kind = serializers.CharField(required=False)


def _valid(serializer: type[Plain], data: object, request: Request) -> dict[str, Any]:
    asked = serializer(data=data, context={"request": request})
    asked.is_valid(raise_exception=True)
    return asked.validated_data


def _user(request: Request) -> User:
    """Every route here needs someone to be signed in."""
    return cast(User, request.user)


class UploadViewSet(mixins.ListModelMixin, mixins.DestroyModelMixin, viewsets.GenericViewSet):
    """POST a file for its preview, PATCH answers to its questions, then confirm. DELETE drops one that is not saved."""

    permission_classes = [permissions.IsAuthenticated]
    parser_classes = [parsers.JSONParser, parsers.MultiPartParser]
    lookup_value_regex = r"\d{1,18}"
    queryset = Upload.objects.none()
    serializer_class = UploadSerializer

    def get_queryset(self) -> QuerySet[Upload]:
        if getattr(self, "swagger_fake_view", False):
            return self.queryset
        query = {} if self.detail else _valid(_ListQuery, self.request.query_params, self.request)
        user = _user(self.request)
        return Upload.objects.visible_to(user).filter(**query)

    def check_object_permissions(self, request: Request, obj: Upload) -> None:
        services.check_allowed(_user(request), obj.project, obj.importer, writing=request.method not in READING_METHODS)

    def _described(self, upload: Upload, code: int = status.HTTP_200_OK) -> Response:
        user = _user(self.request)
        preview = None if upload.confirmed_at else plain_preview(services.preview(upload, user))
        return Response({**UploadSerializer(upload).data, "preview": preview}, status=code)

    @extend_schema(parameters=[_ListQuery])
    def list(self, request: Request, *args: object, **kwargs: object) -> Response:
        return super().list(request, *args, **kwargs)

    @extend_schema(request=NewUploadSerializer, responses={201: UploadDetailSerializer})
    def create(self, request: Request) -> Response:
        # The caller's role comes first, so that someone who may not upload is told so and nothing else.
        named = request.data.get("project") if hasattr(request.data, "get") else None
        field = NewUploadSerializer(context={"request": request}).fields["project"]
        try:
            if project := field.run_validation(named or None):
                require(_user(request), project, TEAM, writing=True)
        except serializers.ValidationError as error:
            raise serializers.ValidationError({"project": error.detail}) from None
        asked = _valid(NewUploadSerializer, request.data, request)
        file = asked["file"] if "file" in asked else services.pasted(asked["text"])
        upload = services.start(_user(request), project, importers()[asked["kind"]], file, asked.get("target"))
        return self._described(upload, status.HTTP_201_CREATED)

    @extend_schema(responses=UploadDetailSerializer)
    def retrieve(self, request: Request, pk: str) -> Response:
        return self._described(self.get_object())

    @extend_schema(request=UploadChoicesSerializer, responses=UploadDetailSerializer)
    def partial_update(self, request: Request, pk: str) -> Response:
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
    def confirm(self, request: Request, pk: str) -> Response:
        """Save every row, or answer 400 and save none."""
        upload = self.get_object()
        asked = _valid(UploadAnswersSerializer, request.data, request)
        answers, review = asked.get("answers", {}), upload.importer.review
        if review and asked["accept_suggestions"]:
            answers = review.accepting(answers)
        services.confirm(upload, _user(request), answers)
        return self._described(upload)

    @extend_schema(responses=FILE)
    @action(detail=True)
    def original(self, request: Request, pk: str) -> HttpResponseBase:
        """The file as it was uploaded."""
        return original_file(self.get_object())


class UploadKindViewSet(viewsets.GenericViewSet):
    """The kinds of file that can be uploaded, and their columns."""

    permission_classes = [permissions.IsAuthenticated]
    serializer_class = UploadKindSerializer
    lookup_field = "kind"
    filter_backends = ()

    def list(self, request: Request) -> Response:
        kinds: Any = [*importers().values()]
        return self.get_paginated_response(self.get_serializer(self.paginate_queryset(kinds), many=True).data)

    @extend_schema(responses=FILE, parameters=[OpenApiParameter("kind", str, OpenApiParameter.PATH)])
    @action(detail=True)
    def template(self, request: Request, kind: str) -> HttpResponse:
        """A blank spreadsheet to fill in."""
        if kind not in importers() or not template_columns(importers()[kind]):
            raise Http404
        return blank_template(importers()[kind])


ROUTES = {"uploads": UploadViewSet, "upload-kinds": UploadKindViewSet}
