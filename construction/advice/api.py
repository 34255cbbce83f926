from typing import Any

from django.shortcuts import get_object_or_404
from drf_spectacular.utils import OpenApiParameter, extend_schema, extend_schema_view
from pydantic import BaseModel
from rest_framework import permissions, serializers, status, viewsets
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from assessments.accounts.roles import TEAM
from assessments.projects.access import READING_METHODS, require
from assessments.runs.api import RunSerializer
from construction.activities.api import ActivitySerializer
from construction.activities.models import Activity
from construction.advice import services
from construction.advice.practice import good_practice
from construction.advice.response_rules import ResponseRulesViewSet
from construction.methods.advice.report import Advice

_ACTIVITY = extend_schema(parameters=[OpenApiParameter("id", int, "path", description="The activity's id.")])


class ActivityAdvice(BaseModel):
    """`run`, `sentence` and `advice` are null until a search has finished on the activity as it now stands."""

    run: int | None
    sentence: str | None
    advice: Advice | None
    good_practice: list[str]


class AdviceChoiceSerializer(serializers.Serializer):
    run = serializers.IntegerField()
    option = serializers.IntegerField(help_text="Its position in `advice.options`, from 0.")


@extend_schema_view(retrieve=_ACTIVITY, search=_ACTIVITY, apply=_ACTIVITY)
class AdviceViewSet(viewsets.ViewSet):
    """What would fix an activity, by the activity's id."""

    permission_classes = [permissions.IsAuthenticated]
    lookup_value_regex = r"\d{1,18}"

    def _activity(self, request: Any, pk: str) -> Activity:
        activity = get_object_or_404(Activity.objects.visible_to(request.user), pk=pk)
        require(request.user, activity.project, TEAM, writing=request.method not in READING_METHODS)
        return activity

    @extend_schema(responses=ActivityAdvice)
    def retrieve(self, request: Request, pk: str) -> Response:
        activity = self._activity(request, pk)
        run = services.current_run(activity)
        advice = services.advice_in(run, activity) if run else None
        answer = ActivityAdvice(
            run=run.pk if run else None,
            sentence=advice.sentence if advice else None,
            advice=advice,
            good_practice=good_practice([activity]),
        )
        return Response(answer.model_dump(mode="json"))

    @extend_schema(request=None, responses={202: RunSerializer})
    @action(detail=True, methods=["post"])
    def search(self, request: Any, pk: str) -> Response:
        """Start looking for fixes."""
        run = services.start(self._activity(request, pk), request.user)
        return Response(RunSerializer(run).data, status=status.HTTP_202_ACCEPTED)

    @extend_schema(request=AdviceChoiceSerializer, responses={201: ActivitySerializer})
    @action(detail=True, methods=["post"])
    def apply(self, request: Any, pk: str) -> Response:
        """Save an option as a variant of the activity, and start its prediction."""
        activity, choice = self._activity(request, pk), AdviceChoiceSerializer(data=request.data)
        choice.is_valid(raise_exception=True)
        variant = services.apply(activity, choice.validated_data["run"], choice.validated_data["option"], request.user)
        return Response(ActivitySerializer(variant, context={"request": request}).data, status=status.HTTP_201_CREATED)


ROUTES = {"advice": AdviceViewSet, "response-rules": ResponseRulesViewSet}
