"""The buildings round a job, and the method that they allow."""

import shapely
from django.core.files.base import File
from django.db import transaction

from assessments.accounts.models import User
from assessments.imports import services as imports
from assessments.imports.spec import importers
from assessments.open_data import services as open_data
from assessments.projects.models import Project
from assessments.receivers.housing import Housing
from assessments.receivers.services import SHED_AREA_M2
from assessments.runs.models import Run
from assessments.site.models import Building
from construction.activities.models import Activity
from construction.activities.selectors import programme
from construction.advice.models import ResponseRules

_FETCHED_WITHIN_M = 1000


def has_buildings(project: Project) -> bool:
    return Building.objects.active_in(project).exists()


def reach_m(project: Project) -> int:
    """How far from the work a building could need a notice or a letter."""
    rules = ResponseRules.of(project)
    return max(rules.notice_within_m, rules.letter_within_m, 100)


def bring_in(project: Project, place: shapely.Geometry, by: User, again: bool = False) -> Run | None:
    """Start fetching what is round a place, if open data is on. One that failed is repeated only when asked."""
    if not again and (last := fetch_for(project, place)) and not (last.is_active or last.is_complete):
        return None
    return open_data.ensure_surroundings(project, place, by, min(reach_m(project), _FETCHED_WITHIN_M))


def fetch_for(project: Project, place: shapely.Geometry | None) -> Run | None:
    return None if place is None else open_data.latest_fetch(project, near=place)


def choose_method(activity: Activity) -> None:
    """Detailed, once the work is on the map and the buildings are too, or will be. It does not save the activity."""
    if activity.work_area is None:
        activity.method = "guide"
    elif activity.method != "detailed" and (has_buildings(activity.project) or open_data.is_on()):
        activity.use_site_screening, activity.method = True, "detailed"


@transaction.atomic
def face_the_work(activity: Activity, by: User) -> None:
    """Give a receiver to each building that could need a notice. Those that other jobs rely on are not moved."""
    project, area = activity.project, activity.work_area
    if area is None or not (buildings := list(Building.objects.active_in(project))):
        return
    housing = Housing(project, buildings)
    near = shapely.dwithin(housing.outlines, area.shape, reach_m(project))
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
