from django_filters import rest_framework as filters
from drf_spectacular.utils import extend_schema
from rest_framework import permissions, serializers, viewsets
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from assessments.mail.models import Email, EmailQuerySet, Status
from assessments.people import emails
from assessments.records.api import AgencyStaff, caller


class EmailSerializer(serializers.ModelSerializer[Email]):
    class Meta:
        model = Email
        fields = read_only_fields = (
            *("id", "project", "about_type", "about_id", "recipient", "subject"),
            *("status", "attempts", "error", "created_at", "sent_at"),
        )


class EmailFilter(filters.FilterSet):
    project = filters.NumberFilter("project_id", min_value=1, max_value=2**63 - 1, decimal_places=0)
    about_type = filters.CharFilter(help_text="The kind of record, such as schedules.schedule.")
    about_id = filters.NumberFilter(min_value=1, max_value=2**63 - 1, decimal_places=0)
    status = filters.ChoiceFilter(choices=Status.choices)


class EmailViewSet(viewsets.ReadOnlyModelViewSet[Email]):
    """Who was emailed, and what failed. Contractors see those about their projects' records."""

    permission_classes = [permissions.IsAuthenticated]
    serializer_class = EmailSerializer
    filterset_class = EmailFilter
    lookup_value_regex = r"\d{1,18}"

    def get_queryset(self) -> EmailQuerySet:
        if getattr(self, "swagger_fake_view", False):
            return Email.objects.none()
        return emails.visible_to(caller(self.request))

    @extend_schema(request=None)
    @action(detail=True, methods=["post"], permission_classes=[AgencyStaff])
    def retry(self, request: Request, pk: str) -> Response:
        """Send one that failed again."""
        emails.retry(email := self.get_object())
        return Response(EmailSerializer(email).data)

    @extend_schema(request=None)
    @action(detail=True, methods=["post"], permission_classes=[AgencyStaff])
    def dismiss(self, request: Request, pk: str) -> Response:
        """Give up on one that failed, and take it off staff's list."""
        emails.dismiss(email := self.get_object())
        return Response(EmailSerializer(email).data)
