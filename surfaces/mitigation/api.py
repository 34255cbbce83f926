from drf_spectacular.utils import extend_schema
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.serializers import BaseSerializer, Serializer

from assessments.issuing.viewsets import RevisionViewSet
from assessments.records.api import caller
from assessments.registers.serializers import Values
from assessments.registers.viewsets import ArchiveMixin, ReadOnlyRecordViewSet, RecordViewSet, UpdateMixin
from surfaces.mitigation import registers, serializers, services, treatments, wording
from surfaces.mitigation.findings import Findings
from surfaces.mitigation.models import Appraisal, AreaOption, AssessmentArea, BuildingTreatment, RoadReport
from surfaces.scenarios.wording import verdict


def _asked(view: ReadOnlyRecordViewSet, serializer: type[Serializer]) -> Values:
    asked = serializer(data=view.request.data, context=view.get_serializer_context())
    asked.is_valid(raise_exception=True)
    return asked.validated_data


def _result(appraisal: Appraisal) -> Response:
    found = Findings(Appraisal.objects.get(pk=appraisal.pk))
    standard = verdict(found.applicability) if found.applicability else None
    said = (wording.recommendation(found), wording.outcome(found), wording.treatment(found.category_c))
    told = {
        "behind": found.behind,
        "applies": found.applicability.applies if found.applicability else None,
        "answer": [*([f"{standard.title}. {standard.reasons}"] if standard else []), *filter(None, said)],
        "areas": found.areas,
        "in_no_area": [ppf.id for ppf in found.in_no_area],
        "works": found.schedule,
        "cost": found.cost,
        "treatments": treatments.offers(found),
    }
    return Response(serializers.AppraisalResultSerializer(told).data)


class AppraisalViewSet(RecordViewSet[Appraisal]):
    """The choice of the best practicable option for a do-minimum scenario. Making one proposes its areas."""

    queryset = Appraisal.objects.all()
    serializer_class = serializers.AppraisalSerializer
    register = registers.Appraisals()

    def perform_create(self, serializer: BaseSerializer[Appraisal]) -> None:
        appraisal = serializer.save()
        services.update(appraisal, caller(self.request))
        appraisal.refresh_from_db()

    perform_update = perform_create

    @extend_schema(responses=serializers.AppraisalResultSerializer)
    @action(detail=True)
    def result(self, request: Request, pk: str) -> Response:
        """Each area's options with their effects and costs, what is chosen, and the buildings to treat."""
        return _result(self.get_object())

    @extend_schema(request=None, responses=serializers.AppraisalResultSerializer)
    @action(detail=True, methods=["post"])
    def calculate(self, request: Request, pk: str) -> Response:
        """Bring in new options, rebuild the preferred scenario, and start whatever is out of date."""
        services.update(appraisal := self.get_object(), caller(request))
        return _result(appraisal)

    @extend_schema(request=None, responses=serializers.AppraisalResultSerializer)
    @action(detail=True, methods=["post"])
    def propose(self, request: Request, pk: str) -> Response:
        """Add an area for each cluster of PPFs that are over Category A and in none yet."""
        services.propose_areas(appraisal := self.get_object(), caller(request))
        return _result(appraisal)

    @extend_schema(request=serializers.TreatmentOffersSerializer, responses=serializers.AppraisalResultSerializer)
    @action(detail=True, methods=["post"])
    def offer(self, request: Request, pk: str) -> Response:
        """Record that treatment was offered for Category C buildings."""
        appraisal = self.get_object()
        services.record_offers(appraisal, **_asked(self, serializers.TreatmentOffersSerializer))
        return _result(appraisal)


class AssessmentAreaViewSet(RecordViewSet[AssessmentArea]):
    """Groups of PPFs for which mitigation is chosen together."""

    queryset = AssessmentArea.objects.all()
    serializer_class = serializers.AssessmentAreaSerializer
    register = registers.Areas()

    def perform_create(self, serializer: BaseSerializer[AssessmentArea]) -> None:
        services.update(serializer.save().appraisal, caller(self.request))

    perform_update = perform_create

    @extend_schema(request=serializers.ChooseOptionSerializer)
    @action(detail=True, methods=["post"])
    def choose(self, request: Request, pk: str) -> Response:
        """Record the best practicable option, which becomes part of the preferred scenario."""
        area = self.get_object()
        services.choose(area, caller(request), **_asked(self, serializers.ChooseOptionSerializer))
        return Response(self.get_serializer(area).data)


class AreaOptionViewSet(UpdateMixin[AreaOption], ArchiveMixin[AreaOption]):
    """The part of each mitigation scenario that serves an area. Score one with PATCH, or leave it out with DELETE."""

    queryset = AreaOption.objects.all()
    serializer_class = serializers.AreaOptionSerializer


class BuildingTreatmentViewSet(RecordViewSet[BuildingTreatment]):
    """Offers to treat Category C buildings, followed to completion."""

    queryset = BuildingTreatment.objects.all()
    serializer_class = serializers.BuildingTreatmentSerializer
    register = registers.Treatments()


class RoadReportViewSet(RevisionViewSet):
    """Road-traffic noise assessments. The list leaves out superseded revisions unless `status` asks for them."""

    queryset = RoadReport.objects.select_related("series", "content")
    serializer_class = serializers.RoadReportSerializer
    register = registers.RoadReports()
    filterset_fields = ["status"]

    @extend_schema(request=serializers.DraftRoadReportSerializer)
    def create(self, request: Request) -> Response:
        """Draft it from an appraisal. If that already has one, its latest revision is returned."""
        self.project_in_body()
        appraisal = _asked(self, serializers.DraftRoadReportSerializer)["appraisal"]
        return self.drafted(services.draft_report(appraisal, caller(request)))

    @extend_schema(request=serializers.SignOffSerializer)
    @action(detail=True, methods=["post"])
    def sign(self, request: Request, pk: str) -> Response:
        """Record a specialist's sign-off, without which it cannot be issued."""
        report = self.get_object()
        signed = services.sign_off(report, caller(request), **_asked(self, serializers.SignOffSerializer))
        return Response(self.get_serializer(signed).data)


ROUTES = {
    "appraisals": AppraisalViewSet,
    "assessment-areas": AssessmentAreaViewSet,
    "area-options": AreaOptionViewSet,
    "building-treatments": BuildingTreatmentViewSet,
    "road-reports": RoadReportViewSet,
}
