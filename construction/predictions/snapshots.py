"""A project's records as a prediction's inputs."""

from collections.abc import Collection, Iterable
from functools import cached_property
from typing import Any

from django.db.models import Prefetch

from assessments.methods.premises import criteria_use
from assessments.projects.models import Project
from assessments.receivers.models import Receiver
from assessments.runs.encoding import digest
from assessments.site.terrain import grid_of
from construction.activities.models import Activity
from construction.methods.prediction import METHOD_VERSION
from construction.methods.prediction.frozen import Json
from construction.plant.models import PlantItem
from construction.predictions.keys import Keyed, KeyedWork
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


class Snapshot(Keyed):
    def __init__(self, project: Project, only: Collection[int] | None = None) -> None:
        """`only` narrows it to some of the activities."""
        super().__init__(project)
        self._activities = Activity.objects.active_in(project).filter(**{} if only is None else {"pk__in": only})

    @cached_property
    def activities(self) -> dict[int, Activity]:
        """Variants too."""
        plant = Prefetch("plant", PlantItem.objects.active().select_related("haul_route"))
        found = self._activities.select_related("work_area").prefetch_related(plant)
        for activity in found:
            activity.project = self.project
        return {activity.pk: activity for activity in found}

    @cached_property
    def works(self) -> dict[int, Json]:
        return {pk: work_json(activity) for pk, activity in self.activities.items()}

    @cached_property
    def receivers(self) -> Json:
        return receivers_json(Receiver.objects.active_in(self.project))

    @cached_property
    def screens(self) -> list[Any]:
        fields = ("geometry", "height_m", "name")
        return [row for records in self.screen_records for row in records.order_by("id").values_list(*fields)]

    def surroundings(self, wanted: bool = True) -> Json:
        """The screens and terrain, which are bulky and matter only to screened work."""
        if not wanted:
            return {}
        return {"screens": self.screens, "terrain": self.terrain and vars(grid_of(self.terrain))}

    @cached_property
    def vibration(self) -> Json:
        return vibration.shared_inputs(self.project)

    @cached_property
    def keyed_works(self) -> dict[int, KeyedWork]:
        return {
            pk: KeyedWork(
                digest(work | {"name": ""}),
                is_variant=bool(work["variant_of"]),
                uses_site_screening=work["use_site_screening"],
                is_screened=is_screened(work),
                shaking=vibration.inputs(self.activities[pk]),
            )
            for pk, work in self.works.items()
        }

    @cached_property
    def receiver_keys(self) -> dict[str, str]:
        return {
            "places": digest([METHOD_VERSION, *(self.receivers[name] for name in ("ids", *_WHERE))]),
            "limits": digest([self.criteria, *(self.receivers[name] for name in ("labels", "residential", *_WHEN))]),
        }

    @cached_property
    def screens_key(self) -> str:
        return digest(self.screens)

    @cached_property
    def vibration_key(self) -> str:
        return digest(self.vibration)


def is_screened(work: Json) -> bool:
    return bool(work["use_site_screening"] or work["barriers"])
