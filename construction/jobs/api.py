"""All that the page does, but for plant and crews, which have routes of their own."""

from dataclasses import replace
from datetime import date

from django.shortcuts import get_object_or_404
from drf_spectacular.utils import OpenApiParameter, extend_schema, extend_schema_view
from pydantic import BaseModel
from rest_framework import permissions, serializers, status, viewsets
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from assessments.accounts.roles import TEAM
from assessments.maps.fields import GeometryField
from assessments.projects.access import READING_METHODS, require
from assessments.projects.models import Project
from assessments.records.api import caller
from assessments.registers.serializers import FiniteFloatField, LinkField, validated
from construction.activities.models import Activity
from construction.advice import commitments
from construction.advice.commitments import Offer
from construction.jobs import drafting, services
from construction.jobs.answer import Answer, answer_for, holiday_warnings, still_needed
from construction.jobs.copying import copy_job
from construction.jobs.details import Details, save_job, start_job
from construction.schedules.api import ScheduleSerializer
from construction.schedules.models import NightRequest

_ACTIVITY = extend_schema(parameters=[OpenApiParameter("id", int, "path", description="The activity's id.")])


class JobNeighbour(BaseModel):
    receiver: int
    label: str
    response: str
    """notice, letter, visit or relocation."""
    level_db: int | None
    limit_db: float | None
    loud_dates: tuple[date, ...]


class JobAnswer(BaseModel):
    headline: str
    schedule_needed: bool | None
    reason: str
    council_due: date
    is_late: bool
    notify_by: date
    neighbours: list[JobNeighbour]
    """Those who must be told, worst first."""
    warnings: list[str]


class CheckedJob(BaseModel):
    """`answer` and `offers` are null until they have been worked out for the job as it now stands."""

    id: int
    project: int
    name: str
    still_needed: list[str]
    answer: JobAnswer | None
    offers: list[Offer] | None


def _answer(answer: Answer) -> JobAnswer:
    return JobAnswer(
        headline=answer.headline,
        schedule_needed=answer.need.needed,
        reason=answer.reason,
        council_due=answer.council_due,
        is_late=answer.is_late,
        notify_by=answer.notify_by,
        neighbours=[
            JobNeighbour(
                receiver=each.receiver_id,
                label=each.label,
                response=each.response.name.lower(),
                level_db=each.level_db,
                limit_db=each.limit_db,
                loud_dates=each.loud_dates,
            )
            for each in answer.effects
            if each.response
        ],
        warnings=list(dict.fromkeys([*holiday_warnings(answer.activity), *answer.warnings, *answer.result.warnings])),
    )


class JobDetailsSerializer(serializers.Serializer):
    name = serializers.CharField(max_length=200, required=False, allow_blank=True)
    geometry = serializers.CharField(required=False, allow_blank=True, help_text="A point, line or area, as NZTM WKT.")
    place_name = serializers.CharField(max_length=200, required=False, help_text="Names a new `geometry`.")
    nearest_m = FiniteFloatField(
        min_value=1, max_value=5000, required=False, allow_null=True, help_text="The distance to the nearest home."
    )
    moves_along = serializers.BooleanField(required=False, help_text="For a line. The default is true.")
    start_date = serializers.DateField(required=False)
    end_date = serializers.DateField(required=False)
    weekdays = serializers.ListField(
        child=serializers.IntegerField(min_value=0, max_value=6), allow_empty=False, max_length=7, required=False
    )
    shift_start = serializers.TimeField(required=False, help_text="The default is 20:00.")
    shift_end = serializers.TimeField(required=False, help_text="The default is 05:00.")
    works_public_holidays = serializers.BooleanField(required=False)

    def validate_geometry(self, geometry: str) -> str:
        return str(GeometryField(blank=True).clean(geometry, None))


class _JobProjectSerializer(serializers.Serializer):
    project = LinkField(queryset=Project.objects.all())


class NewJobSerializer(_JobProjectSerializer, JobDetailsSerializer):
    start_date = serializers.DateField()


class DecisionSerializer(serializers.Serializer):
    option = serializers.CharField(max_length=100, help_text="The `key` of one of the job's `offers`.")
    adopted = serializers.BooleanField()
    reason = serializers.CharField(max_length=300, default="", allow_blank=True, help_text="Why it is not adopted.")


def _essay() -> serializers.CharField:
    return serializers.CharField(max_length=10_000, default="", allow_blank=True)


class JobReasonsSerializer(serializers.Serializer):
    description = _essay()
    place_name = serializers.CharField(max_length=200, default="", help_text="For a place marked for this job.")
    reason = serializers.ChoiceField(NightRequest.Reason.choices, default="", help_text="Needed for night work.")
    explanation = _essay()
    options = _essay()
    feasibility = _essay()
    stakeholders = _essay()


@extend_schema_view(**dict.fromkeys(("retrieve", "partial_update", "check", "decide", "copy", "draft"), _ACTIVITY))
class JobViewSet(viewsets.ViewSet):
    """Checking a job, by its activity's id. `projects/ID/open-data/` brings in the buildings round one."""

    permission_classes = [permissions.IsAuthenticated]
    lookup_value_regex = r"\d{1,18}"

    def _job(self, pk: str | int) -> Activity:
        user = caller(self.request)
        activity = get_object_or_404(Activity.objects.visible_to(user), pk=pk)
        require(user, activity.project, TEAM, writing=self.request.method not in READING_METHODS)
        return services.current_job(activity)

    def _checked(self, pk: str | int, code: int = status.HTTP_200_OK, with_offers: bool = False) -> Response:
        activity = self._job(pk)
        if self.request.method not in READING_METHODS:
            services.predict(activity, caller(self.request))
        needed = still_needed(activity)
        answer = None if needed else answer_for(activity)
        offers = None
        if answer and answer.result.stale_reason:
            answer = None
        elif answer:
            offers = commitments.offers(activity) if with_offers else commitments.stored_offers(activity)
        job = CheckedJob(
            id=activity.pk,
            project=activity.project_id,
            name=activity.name,
            still_needed=needed,
            answer=_answer(answer) if answer else None,
            offers=offers,
        )
        return Response(job.model_dump(mode="json"), code)

    @extend_schema(request=NewJobSerializer, responses={201: CheckedJob})
    def create(self, request: Request) -> Response:
        project = validated(_JobProjectSerializer, request.data, request)["project"]
        require(caller(request), project, TEAM, writing=True)
        given = validated(NewJobSerializer, request.data, request)
        del given["project"]
        details = Details(**{"end_date": given["start_date"]} | given)
        return self._checked(start_job(project, details, caller(request)).pk, status.HTTP_201_CREATED)

    @extend_schema(responses=CheckedJob)
    def retrieve(self, request: Request, pk: str) -> Response:
        return self._checked(pk)

    @extend_schema(request=JobDetailsSerializer, responses=CheckedJob)
    def partial_update(self, request: Request, pk: str) -> Response:
        """Change the place or the hours, and predict it again."""
        activity = self._job(pk)
        given = validated(JobDetailsSerializer, request.data)
        save_job(activity, replace(Details.of(activity), **given), caller(request))
        return self._checked(pk)

    @extend_schema(request=None, responses=CheckedJob)
    @action(detail=True, methods=["post"])
    def check(self, request: Request, pk: str) -> Response:
        """Work out the answer and the offers."""
        return self._checked(pk, with_offers=True)

    @extend_schema(request=DecisionSerializer, responses=CheckedJob)
    @action(detail=True, methods=["post"])
    def decide(self, request: Request, pk: str) -> Response:
        """Adopt an offer, which changes the job, or withdraw it or rule it out."""
        activity, user = self._job(pk), caller(request)
        given = validated(DecisionSerializer, request.data)
        if given["adopted"]:
            commitments.adopt(activity, given["option"], user)
        else:
            commitments.withdraw(activity, given["option"], user)
            commitments.rule_out(activity, given["option"], given["reason"], user)
        return self._checked(pk, with_offers=True)

    @extend_schema(request=None, responses={201: CheckedJob})
    @action(detail=True, methods=["post"])
    def copy(self, request: Request, pk: str) -> Response:
        """The same job, in the first week after both it and today."""
        return self._checked(copy_job(self._job(pk), caller(request)).pk, status.HTTP_201_CREATED)

    @extend_schema(request=JobReasonsSerializer, responses={201: ScheduleSerializer})
    @action(detail=True, methods=["post"])
    def draft(self, request: Request, pk: str) -> Response:
        """Record the reasons, and draft the schedule. A job that has one already gets that one."""
        activity = self._job(pk)
        given = validated(JobReasonsSerializer, request.data)
        description, place_name = given.pop("description"), given.pop("place_name")
        reasons = drafting.Reasons(description, drafting.NightCase(**given), place_name=place_name)
        schedule = drafting.draft(activity, reasons, caller(request))
        return Response(ScheduleSerializer(schedule, context={"request": request}).data, status.HTTP_201_CREATED)


ROUTES = {"jobs": JobViewSet}
