from datetime import timedelta

from assessments.runs import services as runs
from roadnoise.demo import Demo, town
from surfaces.scenarios.models import Measurement, RoadSection, Scenario
from surfaces.scenarios.runs import ROAD_NOISE
from surfaces.scenarios.services import change_sections, copy_scenario

ORDER = 80

_SECTIONS = [
    ("Western approach", 0, 300, 80, "Grade 3/5"),
    ("Town centre", 300, 760, 50, "AC-10"),
    ("Bend and bridge", 760, 1040, 50, "Grade 3/5"),
    ("Eastern approach", 1040, 1500, 80, "Grade 2/4"),
]
_MEASURED = [("33 Main Road", 66.1, False), ("113 Main Road", 70.6, True)]


def build(demo: Demo) -> None:
    project, staff, year = demo.project, demo.staff, demo.today.year + 20
    existing = Scenario.objects.create(
        road_type="altered",
        project=project,
        name="Existing",
        year=demo.today.year,
        soft_ground_pct=60,
        contour_spacing_m=10,
    )
    for name, start_m, end_m, speed, surface in _SECTIONS:
        RoadSection.objects.create(
            project=project,
            scenario=existing,
            name=name,
            geometry=town.highway(start_m, end_m),
            aadt=9_500,
            speed_kmh=speed,
            heavy_pct=11,
            surface=surface,
        )
    nothing = copy_scenario(existing, staff, name="Do-nothing", kind="do-nothing", year=year, traffic_change_pct=24)
    minimum = copy_scenario(nothing, staff, name="Do-minimum", kind="do-minimum")
    change_sections(minimum, minimum.sections.filter(name="Bend and bridge"), speed_kmh=80)
    chipsealed = minimum.sections.exclude(name="Town centre")
    porous = copy_scenario(minimum, staff, name="Porous asphalt", surface="EPA-7 40 mm", sections=chipsealed)
    wall = copy_scenario(minimum, staff, name="Eastern wall", barriers=[demo.made.barriers["Eastern noise wall"]])
    for label, level_db, at_facade in _MEASURED:
        Measurement.objects.create(
            project=project,
            scenario=existing,
            receiver=demo.made.receivers[label],
            level_db=level_db,
            at_facade=at_facade,
            measured_on=demo.today - timedelta(days=120),
            notes="An invented reading.",
        )
    demo.made.scenarios = {scenario.name: scenario for scenario in (existing, nothing, minimum, porous, wall)}
    for scenario in demo.made.scenarios.values():
        runs.run_now(project, ROAD_NOISE, scenario, user=staff)
