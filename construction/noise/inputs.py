"""A project's records as the inputs of the noise methods."""

from collections.abc import Iterable

import shapely
from django.db.models import Prefetch, Q, QuerySet

from assessments.methods.premises import criteria_use
from assessments.projects.models import Project
from assessments.receivers.models import Receiver
from assessments.site.models import Barrier, Building, Terrain
from assessments.site.terrain import best_terrain, grid_of
from construction.activities.models import Activity
from construction.activities.selectors import scope_of, typed_for_one_job
from construction.methods.noise import Plant, maximum_margin_db
from construction.methods.prediction.detailed.outdoors import Outdoors
from construction.methods.prediction.inputs import Crew, ReceiverColumns, Work
from construction.methods.prediction.screening import Screen
from construction.methods.snapshot import Planned, Snapshot
from construction.methods.storable import shape_of
from construction.noise import stored
from construction.noise.criteria import criteria_of, rules_of
from construction.noise.models import NoiseRules
from construction.noise.outdoors import outdoors_of
from construction.plant import models
from construction.plant.models import PlantItem


def plant_of(item: PlantItem, lp10_db: float, crew: int | None) -> Plant:
    place = item.place
    return Plant(
        name=item.name,
        lp10_db=lp10_db,
        motion=item.motion,  # type: ignore[arg-type]
        quantity=item.quantity,
        on_time_pct=item.on_time_pct,
        traverse_m=item.traverse_m or 0,
        vehicles_per_hour=item.vehicles_per_hour or 0,
        speed_kmh=item.speed_kmh or 0,
        lafmax10_db=item.lafmax10_db,
        screening_db=item.screening_db,
        height_m=item.source_height_m,
        place=None if place is None else shape_of(place.wkt),
        setback_m=item.setback_m,
        source=item.level_source,
        id=item.pk,
        crew=crew,
        stand_in=item.stand_in,
        type=item.type_slug,
        maximum_margin_db=maximum_margin_db(item.is_impact),
        octaves_db=tuple(item.octaves_db) if item.octaves_db else None,
    )


def work_of(
    activity: Activity,
    items: Iterable[PlantItem] | None = None,
    crews: Iterable[models.Crew] | None = None,
    typed: set[int] | None = None,
    rules: NoiseRules | None = None,
) -> Work:
    """`items` and `crews` stand in for its own. Changes to any of them need not have been saved."""
    items = activity.current_plant() if items is None else items
    crews = activity.crews.all() if crews is None else crews
    gangs = {
        each.pk: Crew(each.pk, each.name, each.starts, each.ends, each.alongside, each.with_every_crew)
        for each in crews
        if each.archived_at is None
    }
    plant = tuple(
        plant_of(item, item.lp10_db, item.crew_id if item.crew_id in gangs else None)
        for item in items
        if item.is_working and item.lp10_db is not None
    )
    is_detailed = (
        bool(activity.work_area) and ((rules or rules_of(activity.project)).method or activity.method) == "detailed"
    )
    return Work(
        name=activity.name,
        shifts=activity.shifts(),
        plant=plant,
        place=shape_of(activity.work_area.geometry) if activity.work_area else None,
        moves_along=activity.moves_along,
        use_site_screening=activity.use_site_screening or is_detailed,
        barriers=tuple(Screen(shapely.LineString(each["line"]), each["height_m"]) for each in activity.barriers),
        id=activity.pk,
        variant_of=activity.variant_of_id,
        scope=scope_of(activity, typed),
        crews=tuple(crew for crew in gangs.values() if any(each.crew == crew.id for each in plant)),
        method="detailed" if is_detailed else "guide",
    )


def receiver_columns(receivers: QuerySet[Receiver]) -> ReceiverColumns:
    names = ("id", "label", "x", "y", "distance_m", "floors", "height_m", "use", "is_ppf")
    hours = ("occupied_days", "occupied_from", "occupied_to")
    rows = list(receivers.order_by("id").values_list(*names, *hours))
    ids, labels, x, y, distance_m, floors, height_m, uses, is_ppf, days, *times = (
        [row[position] for row in rows] for position in range(len(names) + len(hours))
    )
    residential = [criteria_use(*each) == "residential" for each in zip(uses, is_ppf, strict=True)]
    starts, ends = ([moment.isoformat() if moment else "" for moment in column] for column in times)
    return ReceiverColumns(ids, labels, x, y, distance_m, floors, height_m, residential, days, starts, ends)


def standing_barriers(project: Project) -> QuerySet[Barrier]:
    """Those that stand during the works: a proposed wall or bund counts only if it is built early."""
    standing = Q(status=Barrier.Status.EXISTING) | Q(kind=Barrier.Kind.HOARDING) | Q(built_early=True)
    return Barrier.objects.active_in(project).filter(standing)


def activities_with_plant(project: Project) -> dict[int, Activity]:
    """Variants too."""
    plant = Prefetch("plant", PlantItem.objects.active().select_related("haul_route"))
    found = Activity.objects.active_in(project).select_related("work_area").prefetch_related(plant, "crews")
    for activity in found:
        activity.project = project
    return {activity.pk: activity for activity in found}


def noise_snapshot(
    project: Project,
    activities: Iterable[Activity],
    receivers: QuerySet[Receiver],
    with_grids: bool = True,
    for_trials: bool = False,
) -> Snapshot:
    """A snapshot with no vibration. A trial may add screening, so it needs the surroundings of every activity."""
    typed, rules = typed_for_one_job(project), rules_of(project)
    works = [work_of(activity, typed=typed, rules=rules) for activity in activities]
    screened = [work for work in works if for_trials or work.is_screened]
    terrains = list(Terrain.objects.active_in(project)) if screened else []
    under = {work.id: best_terrain(terrains, work.place.bounds if work.place else None) for work in screened}
    screens = (standing_barriers(project), Building.objects.active_in(project)) if screened else ()
    return Snapshot(
        receiver_columns(receivers),
        criteria_of(project),
        tuple(Planned(work, terrain_id=terrain.pk if (terrain := under.get(work.id)) else None) for work in works),
        tuple(row for each in screens for row in each.order_by("id").values_list("geometry", "height_m", "name")),
        {terrain.pk: grid_of(terrain) for terrain in terrains if with_grids and terrain in under.values()},
        outdoors=outdoors_of(project, rules) if any(work.is_detailed for work in works) else Outdoors(),
        paths=stored.paths(project.pk),
    )
