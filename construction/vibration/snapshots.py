"""Reads from the database everything that a vibration result depends on, as JSON."""

from collections.abc import Iterable
from typing import Any

import shapely
from pydantic import TypeAdapter

from assessments.methods.premises import criteria_use
from assessments.projects.models import Project
from assessments.receivers.models import Receiver
from assessments.site.models import Service
from construction.activities.models import Activity
from construction.methods.prediction.frozen import occupancy_of
from construction.methods.vibration.checks import Building, Rules
from construction.methods.vibration.site import Job, Placed, Premises
from construction.methods.vibration.sources import Ground, field_names
from construction.plant.models import PlantItem
from construction.vibration.models import GroundConditions, VibrationCriteria

RULES, JOB, PREMISES = TypeAdapter(Rules), TypeAdapter(Job), TypeAdapter(tuple[Premises, ...])

PLACE_COLUMNS = ("id", "label", "x", "y", "distance_m")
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


def shared_inputs(project: Project) -> dict[str, Any]:
    """What all of a project's activities share."""
    rows = list(Receiver.objects.active().filter(project=project).values_list(*PLACE_COLUMNS, *_KIND_COLUMNS))
    kinds: dict[tuple[Any, ...], int] = {}
    index = [kinds.setdefault(row[len(PLACE_COLUMNS) :], len(kinds)) for row in rows]
    premises = tuple(premises_of(Receiver(**dict(zip(_KIND_COLUMNS, kind, strict=True)))) for kind in kinds)
    return {
        "rules": RULES.dump_python(rules_of(project), mode="json"),
        "premises": PREMISES.dump_python(premises, mode="json"),
        "receivers": {"index": index} | {name: [row[at] for row in rows] for at, name in enumerate(PLACE_COLUMNS)},
        "services": [[each.pk, str(each), each.geometry] for each in Service.objects.active().filter(project=project)],
    }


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


def inputs(activity: Activity, items: Iterable[PlantItem] | None = None) -> dict[str, Any] | None:
    """One activity's own part, or None if nothing in it shakes the ground. `items` stands in for its plant."""
    plant = activity.current_plant() if items is None else items
    shaking = [item for item in plant if item.vibration_source or item.machine().lacks_data]
    if not shaking:
        return None
    area = activity.work_area.shape if activity.work_area else None
    return JOB.dump_python(Job(activity.shifts(), tuple(placed(item, area) for item in shaking)), mode="json")


def placed(item: PlantItem, work_area: Any) -> Placed:
    described = field_names(item.vibration_source) if item.vibration_source else []
    names = ("name", "kind", "quantity", "vibration_source", "vibration_reference", *described)
    place = work_area if (own := item.place) is None else own
    wkt = None if place is None else shapely.to_wkt(place, rounding_precision=3)
    return Placed(item.pk, {name: getattr(item, name) for name in names}, wkt, item.setback_m)
