"""What pages, the API and other features ask of open data."""

import shapely
from django.db.models import QuerySet

from assessments.accounts.models import User
from assessments.errors import InputError
from assessments.maps.fields import to_wkt
from assessments.maps.models import OpenDataSwitch
from assessments.open_data import catalogue, highways
from assessments.open_data.arcgis import FeatureLayer
from assessments.open_data.carriageways import carriageways
from assessments.open_data.places import Place
from assessments.open_data.runs import OPEN_DATA, area_of
from assessments.open_data.searching import locate, search
from assessments.open_data.web import Client
from assessments.projects.models import Project
from assessments.receivers.housing import work_of
from assessments.records.models import Conflict
from assessments.runs import services as runs
from assessments.runs.models import ACTIVE, Run

__all__ = ["locate", "search"]

USUAL_RADIUS_M = 300
LARGEST_AREA_KM2 = 50
LONGEST_SPAN_KM = 60
_HIGHWAYS_WITHIN_M = 5000


def is_on() -> bool:
    return OpenDataSwitch.is_on()


def start_fetch(project: Project, place: shapely.Geometry, user: User | None, radius_m: float = USUAL_RADIUS_M) -> Run:
    """Queue a run that saves whatever is within `radius_m` of `place`."""
    if not is_on():
        raise Conflict(catalogue.SWITCHED_OFF)
    place = place.simplify(0.5)
    west, south, east, north = place.bounds
    if max(east - west, north - south) > LONGEST_SPAN_KM * 1000:
        raise InputError({"geometry": f"That is more than {LONGEST_SPAN_KM} km across. Fetch it in parts."})
    if (area_km2 := place.buffer(radius_m).area / 1e6) > LARGEST_AREA_KM2:
        limit = f"That is {area_km2:,.1f} km², and the limit is {LARGEST_AREA_KM2} km² at a time."
        raise InputError({"radius_m": f"{limit} Choose a shorter distance, or fetch it in parts."})
    if not area_km2:
        raise InputError({"radius_m": "Give a distance around the point or line, such as 300."})
    options = {"geometry": to_wkt(place), "radius_m": float(radius_m)}
    return runs.start(project, OPEN_DATA, project, user=user, options=options)


def ensure_surroundings(
    project: Project, place: shapely.Geometry, user: User | None, radius_m: float = USUAL_RADIUS_M
) -> Run | None:
    """The run that is bringing them in, or None if they are here already or open data is off."""
    if not is_on():
        return None
    # A little less, so that nudging the work does not fetch it all again.
    wanted = place.buffer(0.9 * radius_m)
    if fetched_area(project).covers(wanted):
        return None
    under_way = (run for run in _fetches(project).filter(status__in=ACTIVE) if area_of(**run.options).covers(wanted))
    return next(under_way, None) or start_fetch(project, place, user, radius_m)


def usual_place(project: Project) -> shapely.Geometry | None:
    """All of the project's work, or else the place that was last fetched."""
    if work := work_of(project):
        return work[0] if len(work) == 1 else shapely.GeometryCollection(work)
    latest = latest_fetch(project)
    return shapely.from_wkt(latest.options["geometry"]) if latest else None


def fetched_area(project: Project) -> shapely.Geometry:
    """Outside this, the map holds only what people have put there."""
    done = _fetches(project).filter(status=Run.Status.COMPLETE).values_list("options", flat=True)
    return shapely.union_all([area_of(**options) for options in done])


def latest_fetch(project: Project, near: shapely.Geometry | None = None) -> Run | None:
    """With `near`, only one that concerns that place, so that one job does not show another's."""
    fetches = _fetches(project)
    if near is None:
        return fetches.first()
    return next((run for run in fetches if area_of(**run.options).intersects(near)), None)


def stretch_between(start: shapely.Point, end: shapely.Point) -> Place:
    """Along the highway's centre line. Raises `ServiceError` if NZTA does not answer."""
    with Client.for_a_page() as client:
        return highways.stretch(FeatureLayer(client, catalogue.reachable()["carriageways"]), start, end)


def highways_near(point: shapely.Point) -> list[Place]:
    """To click on. Raises `ServiceError` if NZTA does not answer."""
    with Client.for_a_page() as client:
        layer = FeatureLayer(client, catalogue.reachable()["carriageways"])
        found = carriageways(layer.around(point.buffer(_HIGHWAYS_WITHIN_M).envelope))
    return [Place(f"{each.highway_name}, {each.road_name}", "highway", each.line.simplify(1)) for each in found]


def _fetches(project: Project) -> QuerySet[Run]:
    return Run.objects.filter(project=project, kind=OPEN_DATA.name)
