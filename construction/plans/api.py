from drf_spectacular.utils import extend_schema, extend_schema_view
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from assessments.issuing.viewsets import REVISION_FIELDS, RevisionSerializer, RevisionViewSet
from assessments.records.api import caller
from assessments.registers.serializers import RecordSerializer
from assessments.registers.viewsets import RecordViewSet
from construction.plans import services
from construction.plans.forms import AssessmentReportForm, PeerReviewForm, PlanForm
from construction.plans.models import AssessmentReport, PeerReview, Plan
from construction.plans.registers import AssessmentReports, PeerReviews, Plans


class PlanSerializer(RevisionSerializer):
    class Meta:
        model = Plan
        fields = [*REVISION_FIELDS, *PlanForm.Meta.fields]


class AssessmentReportSerializer(RevisionSerializer):
    class Meta:
        model = AssessmentReport
        fields = [*REVISION_FIELDS, *AssessmentReportForm.Meta.fields]


class DraftProjectDocumentSerializer(serializers.Serializer):
    project = serializers.IntegerField()


class ProjectDocumentViewSet(RevisionViewSet):
    filterset_fields = ["status"]

    def create(self, request: Request) -> Response:
        """Draft it from the project. If the project already has one, its latest revision is returned."""
        return self.drafted(services.draft(self.queryset.model, self.project_in_body(), caller(request)))


@extend_schema_view(create=extend_schema(request=DraftProjectDocumentSerializer))
class PlanViewSet(ProjectDocumentViewSet):
    """Management plans (CNVMPs). The list leaves out superseded revisions unless `status` asks for them."""

    queryset = Plan.objects.select_related("series")
    serializer_class = PlanSerializer
    register = Plans()


@extend_schema_view(create=extend_schema(request=DraftProjectDocumentSerializer))
class AssessmentReportViewSet(ProjectDocumentViewSet):
    """Tier 3 construction reports. The list leaves out superseded revisions unless `status` asks for them."""

    queryset = AssessmentReport.objects.select_related("series")
    serializer_class = AssessmentReportSerializer
    register = AssessmentReports()


class PeerReviewSerializer(RecordSerializer):
    class Meta:
        model = PeerReview
        fields = PeerReviewForm.Meta.fields


class PeerReviewViewSet(RecordViewSet):
    """Independent reviews of a plan. Staff record them."""

    queryset = PeerReview.objects.all()
    serializer_class = PeerReviewSerializer
    register = PeerReviews()


ROUTES = {"plans": PlanViewSet, "assessment-reports": AssessmentReportViewSet, "peer-reviews": PeerReviewViewSet}
