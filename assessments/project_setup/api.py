from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import mixins, serializers, status
from rest_framework.response import Response

from assessments.accounts.roles import EVERYONE, STAFF, TEAM
from assessments.project_setup import people
from assessments.project_setup.forms import PROJECT_FIELDS, ConditionForm, ContactForm
from assessments.project_setup.registers import Conditions, Contacts
from assessments.projects.access import READING_METHODS, require
from assessments.projects.models import Condition, Contact, Invitation, Membership, Project
from assessments.records.api import AgencyStaff
from assessments.registers.serializers import RecordSerializer
from assessments.registers.viewsets import (
    ArchiveMixin,
    ReadOnlyRecordViewSet,
    RecordViewSet,
    UpdateMixin,
)


class ProjectSerializer(RecordSerializer):
    class Meta:
        model = Project
        fields = PROJECT_FIELDS


class ProjectViewSet(mixins.CreateModelMixin, UpdateMixin, ArchiveMixin, ReadOnlyRecordViewSet):
    """The caller's projects. Only agency staff create or change one."""

    queryset = Project.objects.all()
    serializer_class = ProjectSerializer
    filterset_fields = ["kind", "region"]
    project_field = "pk"

    def get_permissions(self) -> Any:
        return [AgencyStaff()] if self.action == "create" else super().get_permissions()

    def check_object_permissions(self, request: Any, obj: Project) -> None:
        readers = TEAM if self.action == "history" else EVERYONE
        require(request.user, obj, readers if request.method in READING_METHODS else STAFF)


class MembershipSerializer(RecordSerializer):
    email = serializers.EmailField(source="user.email", read_only=True)
    name = serializers.CharField(source="user.name", read_only=True)

    class Meta:
        model = Membership
        fields = ["email", "name", "role"]


class MembershipViewSet(ArchiveMixin, ReadOnlyRecordViewSet):
    """Contractors and council officers in a project. DELETE ends their access at once."""

    queryset = Membership.objects.select_related("user")
    serializer_class = MembershipSerializer


class InvitationSerializer(RecordSerializer):
    class Meta:
        model = Invitation
        fields = ["email", "role", "expires_at"]


class InvitedSerializer(serializers.Serializer):
    link = serializers.CharField(
        allow_null=True, help_text="Shown only now. Null if they had an account and were added."
    )


class InvitationViewSet(mixins.DestroyModelMixin, ReadOnlyRecordViewSet):
    """Invitations not yet accepted. DELETE cancels one."""

    queryset = Invitation.objects.all()
    serializer_class = InvitationSerializer

    @extend_schema(responses={201: InvitedSerializer})
    def create(self, request: Any) -> Response:
        project = self.project_in_body()
        asked = self.get_serializer(data=request.data)
        asked.is_valid(raise_exception=True)
        path = people.invite(project, asked.validated_data["email"], asked.validated_data["role"], request.user)
        return Response({"link": path and request.build_absolute_uri(path)}, status=status.HTTP_201_CREATED)

    def perform_destroy(self, instance: Invitation) -> None:
        instance.archive()


class ContactSerializer(RecordSerializer):
    class Meta:
        model = Contact
        fields = ContactForm.Meta.fields


class ContactViewSet(RecordViewSet):
    """People named in plans, schedules and letters."""

    queryset = Contact.objects.all()
    serializer_class = ContactSerializer
    register = Contacts()


class ConditionSerializer(RecordSerializer):
    class Meta:
        model = Condition
        fields = ConditionForm.Meta.fields


class ConditionViewSet(RecordViewSet):
    """Designation and consent conditions."""

    queryset = Condition.objects.all()
    serializer_class = ConditionSerializer
    register = Conditions()


ROUTES = {
    "projects": ProjectViewSet,
    "memberships": MembershipViewSet,
    "invitations": InvitationViewSet,
    "contacts": ContactViewSet,
    "conditions": ConditionViewSet,
}
