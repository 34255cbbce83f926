"""Five activities: one finished, two under way together, and two to come."""

from datetime import date, time, timedelta
from typing import Any

from assessments.site.models import WorkArea
from construction.activities.models import Activity
from construction.plant.ready_made import add_ready_made
from construction.plant.services import add_plant, save_measured_plant
from roadnoise.demo import Demo

ORDER = 30


def build(demo: Demo) -> None:
    areas = {area.name: area for area in WorkArea.objects.filter(project=demo.project)}
    _site_clearance(demo, areas)
    _earthworks(demo, areas)
    _drainage(demo, areas)
    _mill_and_pave(demo, areas)
    _piling(demo, areas)
    demo.made.activities = {activity.name: activity for activity in Activity.objects.filter(project=demo.project)}


def _monday(demo: Demo, weeks: int) -> date:
    return demo.today + timedelta(days=7 * weeks - demo.today.weekday())


def _add(demo: Demo, name: str, area: WorkArea, first_week: int, weeks: int, **fields: Any) -> Activity:
    start = _monday(demo, first_week)
    usual = {"start_date": start, "end_date": start + timedelta(days=7 * weeks - 3), "works_public_holidays": False}
    return Activity.objects.create(project=demo.project, name=name, work_area=area, **usual | fields)


def _site_clearance(demo: Demo, areas: dict[str, WorkArea]) -> None:
    description = "Felling the shelter belt and stripping topsoil on the eastern approach."
    activity = _add(demo, "Site clearance", areas["Eastern approach earthworks"], -11, 3, description=description)
    add_plant(activity, "5 t excavator")
    add_plant(activity, "Chainsaw", on_time_pct=30)
    add_plant(activity, "Loader")


def _earthworks(demo: Demo, areas: dict[str, WorkArea]) -> None:
    description = "Cut and fill for the eastern approach, with spoil trucked to the compound."
    activity = _add(demo, "Bulk earthworks", areas["Eastern approach earthworks"], -7, 14, description=description)
    add_plant(activity, "20 t excavator", quantity=2)
    add_plant(activity, "Grader", motion="slow", traverse_m=80)
    add_plant(activity, "14 t vibratory roller", motion="slow", traverse_m=60)
    haul = {"motion": "fast", "vehicles_per_hour": 24, "speed_kmh": 20, "haul_route": areas["Haul route"]}
    add_plant(activity, "Tip trucks", **haul)


def _drainage(demo: Demo, areas: dict[str, WorkArea]) -> None:
    description = "Trenching for stormwater pipes, and new kerbs, alongside the earthworks."
    activity = _add(demo, "Drainage and kerbs", areas["Eastern approach earthworks"], -2, 6, description=description)
    add_plant(activity, "5 t excavator")
    add_plant(activity, "Wall saw", on_time_pct=40)
    add_plant(activity, "Concrete pump")


def _mill_and_pave(demo: Demo, areas: dict[str, WorkArea]) -> None:
    sunday = _monday(demo, 3) - timedelta(days=1)
    activity = _add(
        demo,
        "Night mill and pave",
        areas["Town centre resurfacing"],
        3,
        2,
        description="Milling off the old surface through the town centre and laying new asphalt, a stretch each night.",
        start_date=sunday,
        end_date=sunday + timedelta(days=11),
        weekdays=[0, 1, 2, 3, 6],
        shift_start=time(20),
        shift_end=time(5),
        moves_along=True,
        method="detailed",
        night_reason="A lane closure by day would queue traffic through the town, and no detour could carry it.",
    )
    save_measured_plant(
        demo.project,
        by=demo.contractor,
        name="Lighting tower",
        laeq_db=62,
        lafmax_db=65,
        measured_on=demo.today - timedelta(days=20),
        notes="Invented demo figures.",
    )
    add_ready_made(activity, "mill-and-pave", demo.contractor)


def _piling(demo: Demo, areas: dict[str, WorkArea]) -> None:
    description = "Driving steel piles for the new bridge abutments, behind a sheet-piled cofferdam."
    activity = _add(demo, "Bridge piling", areas["Bridge piling"], 5, 4, description=description)
    hammer = {"vibration_source": "percussive-piling", "energy_j": 35_000, "toe_depth_m": 8, "kp": 3}
    level = {"lp10_db": 94, "lafmax10_db": 104, "level_source": "Invented demo figure"}
    add_plant(activity, "Impact piling hammer", on_time_pct=50, source_height_m=6, **level, **hammer)
    add_plant(activity, "Vibratory sheet piling", source_height_m=6)
    add_plant(activity, "Crawler crane")
    add_plant(activity, "Power pack")
