"""The buildings round a job, and the method that they allow."""

import shapely
from django.core.files.base import File
from django.db import transaction

from assessments.accounts.models import User
from assessments.imports import services as imports
from assessments.imports.spec import importers
from assessments.projects.models import Project
from assessments.receivers.housing import Housing
from assessments.receivers.services import SHED_AREA_M2
from assessments.site.models import Building
from construction.activities.models import Activity
from construction.activities.selectors import programme
from construction.advice.models import ResponseRules


def has_buildings(project: Project) -> bool:
    return Building.objects.active_in(project).exists()


def choose_method(activity: Activity) -> None:
    """Detailed, once the work and the buildings are on the map. It changes the activity without saving it."""
    if activity.work_area and has_buildings(activity.project):
        activity.use_site_screening, activity.method = True, "detailed"


@transaction.atomic
def face_the_work(activity: Activity, by: User) -> None:
    """Give a receiver to each building that could need a notice. Those that other jobs rely on are not moved."""
    project, area = activity.project, activity.work_area
    if area is None or not (buildings := list(Building.objects.active_in(project))):
        return
    rules, housing = ResponseRules.of(project), Housing(project, buildings)
    near = shapely.dwithin(housing.outlines, area.shape, max(rules.notice_within_m, rules.letter_within_m, 100))
    wanted = {index for index in near.nonzero()[0].tolist() if not housing.is_shed(index, SHED_AREA_M2)}
    if programme(project).exclude(pk=activity.pk).exists():
        wanted -= housing.occupants.keys()
    if wanted:
        housing.house(sorted(wanted), [area.shape])
        housing.save(by)


def add_buildings(project: Project, activity: Activity | None, file: File, by: User) -> None:
    """Save a file of building outlines. Raises `InputError` if it cannot be read without questions."""
    imports.confirm(imports.start(by, project, importers()["buildings"], file), by)
    if activity and activity.work_area:
        face_the_work(activity, by)
        choose_method(activity)
        activity.save()
