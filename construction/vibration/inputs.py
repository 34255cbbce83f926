"""A project's records as the inputs of the vibration methods."""

from collections.abc import Iterable

import shapely
from django.db.models import QuerySet

from assessments.methods.premises import criteria_use
from assessments.projects.models import Project
from assessments.receivers.models import Receiver
from assessments.site.models import Service
from construction.activities.models import Activity
from construction.methods.prediction.inputs import Scope
from construction.methods.shifts import occupancy_of
from construction.methods.vibration.checks import Building, Rules
from construction.methods.vibration.fwd import Readings
from construction.methods.vibration.site import FrozenSite, Job, PlaceColumns, Placed, Premises
from construction.methods.vibration.sources import Ground, field_names
from construction.plant.models import PlantItem
from construction.vibration.models import GroundConditions, VibrationCriteria

_PLACE_COLUMNS = ("id", "label", "x", "y", "distance_m")
_KIND_COLUMNS = (
    *("use", "is_ppf", "floors", "foundation", "structure", "resonant_floor"),
    *("occupied_days", "occupied_from", "occupied_to"),
    *("historic", "sensitivity", "sensitive_instruments", "settlement_history"),
)


def rules_of(project: Project) -> Rules:
    ground, criteria = GroundConditions.of(project), VibrationCriteria.of(project)
    return Rules(
        Ground(ground.soil(), ground.fwd_fit(), criteria.exceedance_pct), criteria.criteria(), criteria.storey_rule
    )


def fwd_readings(ground: GroundConditions) -> Readings | None:
    if not (ground.sensor_distances_m and ground.test_energy_j):
        return None
    return Readings(tuple(ground.sensor_distances_m), tuple(ground.sensor_ppv_mm_s), ground.test_energy_j)


def frozen_site(project: Project, receivers: QuerySet[Receiver]) -> FrozenSite:
    """What all of a project's activities share."""
    rows = list(receivers.order_by("id").values_list(*_PLACE_COLUMNS, *_KIND_COLUMNS))
    kinds: dict[tuple[object, ...], int] = {}
    index = [kinds.setdefault(row[len(_PLACE_COLUMNS) :], len(kinds)) for row in rows]
    columns = {name: [row[at] for row in rows] for at, name in enumerate(_PLACE_COLUMNS)}
    return FrozenSite(
        rules_of(project),
        tuple(premises_of(Receiver(**dict(zip(_KIND_COLUMNS, kind, strict=True)))) for kind in kinds),
        PlaceColumns(index=index, **columns),
        tuple((each.pk, str(each), each.geometry) for each in Service.objects.active_in(project)),
        fwd_readings(GroundConditions.of(project)),
    )


def premises_of(receiver: Receiver) -> Premises:
    historic = receiver.historic or receiver.use == "historic"
    usual_class = "commercial" if receiver.use in ("commercial", "industrial") else "dwelling"
    building = Building(
        receiver.foundation,
        receiver.floors,
        receiver.resonant_floor,
        receiver.structure,
        din_class="sensitive" if historic else usual_class,
        is_ppf=criteria_use(receiver.use, bool(receiver.is_ppf)) == "residential",
    )
    concerns = {
        "historic": historic,
        "sensitive": receiver.sensitivity,
        "multi-storey": receiver.floors > 1,
        "instruments": receiver.sensitive_instruments,
        "settlement": receiver.settlement_history,
    }
    hours = (moment.isoformat() if moment else "" for moment in (receiver.occupied_from, receiver.occupied_to))
    occupancy = occupancy_of(receiver.occupied_days, *hours)
    return Premises(building, occupancy, tuple(key for key, holds in concerns.items() if holds))


def job_of(activity: Activity, scope: Scope, items: Iterable[PlantItem] | None = None) -> Job | None:
    """One activity's own part, or None if nothing in it shakes the ground. `items` stands in for its plant."""
    plant = activity.current_plant() if items is None else items
    shaking = [item for item in plant if item.is_working and (item.vibration_source or item.machine().lacks_data)]
    if not shaking:
        return None
    area = activity.work_area.shape if activity.work_area else None
    return Job(activity.shifts(), tuple(placed(item, area) for item in shaking), scope)


def placed(item: PlantItem, work_area: shapely.Geometry | None) -> Placed:
    described = field_names(item.vibration_source) if item.vibration_source else []
    names = ("name", "kind", "quantity", "vibration_source", "vibration_reference", *described)
    place = work_area if (own := item.place) is None else own
    wkt = None if place is None else shapely.to_wkt(place, rounding_precision=3)
    return Placed(item.pk, {name: getattr(item, name) for name in names}, wkt, item.setback_m)
