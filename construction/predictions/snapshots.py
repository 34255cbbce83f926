"""A project's records as a prediction's inputs, with keys that change exactly when those inputs do."""

from collections.abc import Iterable
from functools import cached_property
from typing import Any

from django.db.models import Prefetch, Q

from assessments.methods.premises import criteria_use
from assessments.projects.models import Project
from assessments.receivers.models import Receiver
from assessments.runs.encoding import digest
from assessments.site.backdrop import current
from assessments.site.models import Barrier, Building, Terrain
from assessments.site.terrain import grid_of
from construction.activities.models import Activity
from construction.methods.prediction import METHOD_VERSION
from construction.methods.prediction.frozen import Json
from construction.plant.models import PlantItem
from construction.predictions.criteria import criteria_json
from construction.vibration import services as vibration

_WHERE = ("x", "y", "distance_m", "floors", "height_m")
_WHEN = ("occupied_days", "occupied_from", "occupied_to")
_AS_STORED = ("id", "name", "lp10_db", "lafmax10_db", "motion", "quantity", "on_time_pct", "screening_db", "setback_m")


def _plant_json(item: PlantItem) -> Json:
    place = item.haul_route.geometry if item.haul_route else None
    if item.x is not None and item.y is not None:
        place = f"POINT ({item.x} {item.y})"
    return (
        {name: getattr(item, name) for name in _AS_STORED}
        | {name: getattr(item, name) or 0 for name in ("traverse_m", "vehicles_per_hour", "speed_kmh")}
        | {"height_m": item.source_height_m, "source": item.level_source, "place": place}
    )


def work_json(activity: Activity, items: Iterable[PlantItem] | None = None) -> Json:
    shifts = vars(activity.shifts())
    items = activity.current_plant() if items is None else items
    return {
        "id": activity.pk,
        "name": activity.name,
        "variant_of": activity.variant_of_id,
        "shifts": shifts | {name: shifts[name].isoformat() for name in ("start_date", "end_date", "starts", "ends")},
        "plant": [_plant_json(item) for item in items if item.lp10_db is not None],
        "place": activity.work_area.geometry if activity.work_area else None,
        "moves_along": activity.moves_along,
        "use_site_screening": activity.use_site_screening,
        "barriers": activity.barriers,
    }


def receivers_json(receivers: Any) -> Json:
    names = ("id", "label", "use", "is_ppf", *_WHERE, *_WHEN)
    rows = list(receivers.order_by("id").values_list(*names))
    columns = {name: [row[position] for row in rows] for position, name in enumerate(names)}
    uses = zip(columns.pop("use"), columns.pop("is_ppf"), strict=True)
    columns["residential"] = [criteria_use(use, is_ppf) == "residential" for use, is_ppf in uses]
    for name in ("occupied_from", "occupied_to"):
        columns[name] = [moment.isoformat() if moment else "" for moment in columns[name]]
    return {"ids": columns.pop("id"), "labels": columns.pop("label"), **columns}


class Snapshot:
    """A project as it stands. Each part is read when it is first needed, and only once."""

    def __init__(self, project: Project) -> None:
        self.project = project
        self._shaking: dict[int, Json | None] = {}

    @cached_property
    def activities(self) -> dict[int, Activity]:
        """Variants too."""
        plant = Prefetch("plant", PlantItem.objects.active().select_related("haul_route"))
        found = current(Activity, self.project).select_related("work_area").prefetch_related(plant)
        for activity in found:
            activity.project = self.project
        return {activity.pk: activity for activity in found}

    @cached_property
    def works(self) -> dict[int, Json]:
        return {pk: work_json(activity) for pk, activity in self.activities.items()}

    @cached_property
    def receivers(self) -> Json:
        return receivers_json(current(Receiver, self.project))

    @cached_property
    def criteria(self) -> Json:
        return criteria_json(self.project)

    @property
    def standing_barriers(self) -> Any:
        """Those that stand during the works: a proposed wall or bund counts only if it is built early."""
        standing = Q(status=Barrier.Status.EXISTING) | Q(kind=Barrier.Kind.HOARDING) | Q(built_early=True)
        return current(Barrier, self.project).filter(standing)

    @cached_property
    def screens(self) -> list[Any]:
        sources = (self.standing_barriers, current(Building, self.project))
        return [row for rows in sources for row in rows.order_by("id").values_list("geometry", "height_m", "name")]

    @cached_property
    def terrain(self) -> Terrain | None:
        return current(Terrain, self.project).first()

    def surroundings(self, wanted: bool = True) -> Json:
        """The screens and terrain, which are bulky and matter only to screened work."""
        if not wanted:
            return {}
        return {"screens": self.screens, "terrain": self.terrain and vars(grid_of(self.terrain))}

    @cached_property
    def vibration(self) -> Json:
        return vibration.shared_inputs(self.project)

    def shaking(self, pk: int) -> Json | None:
        """An activity's own inputs for vibration, or None if nothing in it shakes the ground."""
        if pk not in self._shaking:
            self._shaking[pk] = vibration.inputs(self.activities[pk])
        return self._shaking[pk]

    @cached_property
    def _shared_keys(self) -> Json:
        return {
            "places": digest([METHOD_VERSION, *(self.receivers[name] for name in ("ids", *_WHERE))]),
            "limits": digest([self.criteria, *(self.receivers[name] for name in ("labels", "residential", *_WHEN))]),
        }

    @cached_property
    def _screens_key(self) -> str:
        return digest(self.screens)

    @cached_property
    def _vibration_key(self) -> str:
        return digest(self.vibration)

    @cached_property
    def _work_keys(self) -> dict[int, str]:
        return {pk: digest(work | {"name": ""}) for pk, work in self.works.items()}

    def keys(self, pk: int) -> dict[str, str]:
        """For an activity's own fields, its noise levels, its vibration, and all that it is judged on."""
        work, shaking = self.works[pk], self.shaking(pk)
        screens = work["use_site_screening"] and self._screens_key
        terrain = is_screened(work) and self.terrain and self.terrain.pk
        keys = {
            "own": digest([self._work_keys[pk], shaking]),
            "levels": digest([self._work_keys[pk], self._shared_keys["places"], screens, terrain]),
            "vibration": digest([shaking, self._vibration_key]) if shaking else "",
        }
        return keys | {"inputs": digest([keys, self._shared_keys["limits"]])}

    @cached_property
    def programme_key(self) -> str:
        """The other activities matter too, because they set how long each receiver is affected."""
        return digest(sorted(key for pk, key in self._work_keys.items() if not self.works[pk]["variant_of"]))


def is_screened(work: Json) -> bool:
    return bool(work["use_site_screening"] or work["barriers"])
