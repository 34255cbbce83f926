"""The buildings round a job, and the method that they allow."""

from django.core.files.base import File
from django.db import transaction

from assessments.accounts.models import User
from assessments.imports import services as imports
from assessments.imports.spec import importers
from assessments.projects.models import Project
from assessments.receivers.models import Receiver
from assessments.receivers.services import receivers_from_buildings
from assessments.site.models import Building
from construction.activities.models import Activity
from construction.activities.selectors import programme
from construction.advice.models import ResponseRules


def has_buildings(project: Project) -> bool:
    return Building.objects.active_in(project).exists()


def choose_method(activity: Activity) -> None:
    """Buildings screen the work once both are on the map. It changes the activity without saving it."""
    if activity.work_area and has_buildings(activity.project):
        activity.use_site_screening = True


def face_the_work(activity: Activity, by: User) -> None:
    """Give the buildings round a job their receivers, unless that would move those that other jobs rely on."""
    project, area = activity.project, activity.work_area
    if area is None or not has_buildings(project):
        return
    reach_m = max(ResponseRules.of(project).notice_within_m, 100)
    west, south, east, north = area.shape.buffer(reach_m).bounds
    near = Receiver.objects.active_in(project).filter(x__range=(west, east), y__range=(south, north))
    if not near.exists() or not programme(project).exclude(pk=activity.pk).exists():
        receivers_from_buildings(project, by, within_m=reach_m)


def add_buildings(project: Project, activity: Activity | None, file: File, by: User) -> None:
    """Save a file of building outlines. Raises `InputError` if it cannot be read without questions."""
    imports.confirm(imports.start(by, project, importers()["buildings"], file), by)
    if activity and activity.work_area:
        with transaction.atomic():
            receivers_from_buildings(project, by, within_m=max(ResponseRules.of(project).notice_within_m, 100))
            choose_method(activity)
            activity.save()
