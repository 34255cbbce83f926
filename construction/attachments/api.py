from django.http import HttpResponse
from drf_spectacular.utils import extend_schema
from rest_framework import parsers, serializers, status
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from assessments.errors import InputError
from assessments.records.api import FILE
from assessments.registers.serializers import RecordSerializer
from assessments.registers.viewsets import ArchiveMixin, ExportMixin, ReadOnlyRecordViewSet, UpdateMixin
from construction.attachments import services
from construction.attachments.checking import check_files
from construction.attachments.models import Attachment, holder_models
from construction.attachments.registers import Attachments


class AttachmentSerializer(RecordSerializer):
    class Meta:
        model = Attachment
        fields = ["holder_kind", "holder_id", "name", "caption", "size"]
        read_only_fields = ["holder_kind", "holder_id"]


class NewAttachmentSerializer(serializers.Serializer):
    project = serializers.IntegerField()
    holder_kind = serializers.ChoiceField(sorted(holder_models()))
    holder_id = serializers.IntegerField(min_value=1, max_value=2**63 - 1)
    file = serializers.FileField(help_text="A JPEG, PNG or WebP picture, a PDF, or a Word or Excel file.")
    caption = serializers.CharField(max_length=200, allow_blank=True, default="")


class AttachmentViewSet(UpdateMixin, ArchiveMixin, ExportMixin, ReadOnlyRecordViewSet):
    """Photos, certificates and reports. A file never changes once it is attached; only its caption can."""

    queryset = Attachment.objects.all()
    serializer_class = AttachmentSerializer
    parser_classes = [parsers.JSONParser, parsers.MultiPartParser]
    filterset_fields = ["holder_kind", "holder_id"]
    register = Attachments()

    @extend_schema(request={"multipart/form-data": NewAttachmentSerializer}, responses={201: AttachmentSerializer})
    def create(self, request: Request) -> Response:
        project, sent = self.project_in_body(), NewAttachmentSerializer(data=request.data)
        sent.is_valid(raise_exception=True)
        given = sent.validated_data
        holder = holder_models()[given["holder_kind"]].objects.filter(project=project, pk=given["holder_id"]).first()
        if holder is None:
            raise InputError({"holder_id": "This project has no such record."})
        try:
            files = check_files([given["file"]])
        except InputError as error:
            raise InputError({"file": error.errors["files"]}) from None
        (attachment,) = services.attach(holder, files, given["caption"])
        return Response(self.get_serializer(attachment).data, status=status.HTTP_201_CREATED)

    @extend_schema(responses=FILE)
    @action(detail=True)
    def file(self, request: Request, pk: str) -> HttpResponse:
        """The file as it was attached."""
        return services.original(self.get_object())


ROUTES = {"attachments": AttachmentViewSet}
