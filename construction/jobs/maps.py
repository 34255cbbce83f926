"""A job's buildings, coloured by what is to be done for each."""

from django.urls import reverse

from assessments.maps.layers import GRADES, Feature, Layer, Map
from assessments.projects.models import Project
from assessments.receivers.footprints import footprints
from assessments.receivers.models import Receiver
from assessments.site import backdrop
from construction.activities.models import Activity
from construction.jobs.answer import Answer
from construction.jobs.surroundings import has_buildings
from construction.methods.responses import Response

TITLE = "The job and its neighbours"
_CLEAR_WITHIN_M = 600
"""Farther buildings that need nothing are left grey, as most of a large contract's are."""


def job_map(project: Project, activity: Activity | None, answer: Answer | None, with_backdrop: bool) -> Map:
    """The streets and buildings are fetched only when the page does not have them yet."""
    work = [Feature(activity.work_area.geometry)] if activity and activity.work_area else []
    layers = [*(_answer_layers(answer) if answer else []), Layer("The work", backdrop.WORK, work, fit=True)]
    if with_backdrop:
        return backdrop.over_backdrop(project, TITLE, layers, receivers=not (answer or has_buildings(project)))
    return Map(TITLE, layers)


def _answer_layers(answer: Answer) -> list[Layer]:
    activity = answer.activity
    located = Receiver.objects.filter(project=activity.project, x__isnull=False)
    places = {pk: (x, y) for pk, x, y in located.values_list("pk", "x", "y")} | footprints(activity.project)
    panels = reverse("jobs:buildings", args=[activity.project_id, activity.pk])
    features: dict[Response, list[Feature]] = {response: [] for response in Response}
    for effect in answer.effects:
        if (pk := effect.receiver_id) in places and (effect.response or (effect.distance_m or 0) <= _CLEAR_WITHIN_M):
            features[effect.response].append(
                Feature(places[pk], f"receivers-{pk}", effect.label, panel=f"{panels}{pk}/")
            )
    barriers = [Feature(each.shape, detail=f"{each.height_m:g} m high") for each in answer.result.work.barriers]
    return [
        *(Layer(step.label, GRADES[step], features[step], fit=step >= Response.LETTER) for step in Response),
        Layer("Temporary barrier", backdrop.PROPOSED_BARRIER, barriers),
    ]
