"""Finding the surface warnings of a scenario or a plan."""

import shapely
from django.db.models import QuerySet

from assessments.maps.layers import as_shapes
from assessments.projects.models import Project
from assessments.receivers.models import Receiver
from surfaces.choice.models import RoadFeature, Treatment
from surfaces.methods import nzs6806
from surfaces.methods.candidates import Row
from surfaces.methods.names import known_surface
from surfaces.methods.snapshot import OUTSIDE, is_in_project
from surfaces.methods.surface_warnings import Homes, Paved, SurfaceWarning, find_warnings
from surfaces.scenarios.models import Scenario


def scenario_warnings(scenario: Scenario) -> list[SurfaceWarning]:
    return _warnings(scenario, paved_sections(scenario))


def plan_warnings(treatment: Treatment, plan: Row) -> list[SurfaceWarning]:
    paved = [
        Paved(part["name"], shapely.LineString(part["line"]), _tidy(part["surface"]))
        for part in plan["sections"]
        if is_in_project(part)
    ]
    return _warnings(treatment.scenario, paved)


def paved_sections(scenario: Scenario) -> list[Paved]:
    return [
        Paved(section.name, section.shape, _tidy(section.surface))
        for section in scenario.sections.active().exclude(road_type=OUTSIDE)
    ]


def _tidy(surface: str) -> str:
    return str(known_surface(surface) or surface or "an unnamed surface")


def _warnings(scenario: Scenario, planned: list[Paved]) -> list[SurfaceWarning]:
    project, unchanged = scenario.project, (Scenario.Kind.EXISTING, Scenario.Kind.DO_NOTHING)
    today = (
        scenario
        if scenario.kind in unchanged
        else Scenario.objects.active_in(project).filter(kind__in=unchanged).first()
    )
    features = [feature.as_feature() for feature in RoadFeature.objects.active_in(project)]
    reach_m = nzs6806.assessment_distance_m(project.setting)
    return find_warnings(planned, paved_sections(today) if today else [], features, _homes(project), reach_m)


def mapped_ppfs(project: Project) -> QuerySet[Receiver]:
    return Receiver.objects.active_in(project).filter(is_ppf=True, x__isnull=False)


def _homes(project: Project) -> Homes:
    rows = list(mapped_ppfs(project).values_list("label", "building__geometry", "x", "y"))
    return Homes([row[0] for row in rows], as_shapes([row[1] or row[2:] for row in rows]))
