"""The detailed method for 25 rows of plant on 400 m of road, among 2,000 houses on hills.

python -m tests.benchmarks.detailed_job [--ten-times]

`--ten-times` repeats it for ten times the length of work and of town.
"""

import resource
import sys
from datetime import date, time

import numpy as np
import shapely

from tests.benchmarks.construction_programme import set_up, timed
from tests.construction.jobs.town import PLANT_LIST
from tests.construction.methods.iso9613.towns import PLANS, turned
from tests.places import EAST, NORTH, line

CELL_M = 2


def houses(times):
    """Oblong and L-shaped, on sections of 24 m by 30 m, in 20 rows each side of the road."""
    random = np.random.default_rng(1)
    centres = [
        (24 * column - 600 * times, side * (25 + 30 * row))
        for column in range(50 * times)
        for row in range(20)
        for side in (1, -1)
    ]
    return [
        shapely.Polygon(
            turned(PLANS[number % 2], random.normal(0, 0.2)) + random.uniform(-3, 3, 2) + centre + (EAST, NORTH)
        )
        for number, centre in enumerate(centres)
    ]


def hills(times):
    from assessments.methods.terrain import Grid

    x, y = np.meshgrid(np.arange(-650 * times, 650 * times, CELL_M), np.arange(650, -650, -CELL_M))
    heights = 40 + 8 * np.sin(x / 240) + 5 * np.sin(y / 140 + x / 400)
    return Grid(EAST - 650 * times, NORTH + 650, CELL_M, heights.astype(np.float32))


def build(times):
    from django.core.files.base import ContentFile

    from assessments.imports import services as imports
    from assessments.receivers.services import receivers_from_buildings
    from assessments.site.models import Building, WorkArea
    from assessments.site.terrain import save_terrain
    from construction.activities.models import Activity
    from construction.jobs import plant_lists
    from tests.conftest import make_member, make_project

    project = make_project(name=f"{times} times")
    user = make_member(project, "contractor", f"contractor{times}@roading.test")
    Building.objects.bulk_create(Building(project=project, geometry=house) for house in houses(times))
    save_terrain(project, "Hills", hills(times))
    area = WorkArea.objects.create(project=project, name="Road", geometry=line((-200 * times, 0), (200 * times, 0)))
    nights = {
        "start_date": date(2027, 3, 1),
        "end_date": date(2027, 3, 3),
        "shift_start": time(21),
        "shift_end": time(5),
    }
    job = Activity.objects.create(project=project, name="Resurfacing", work_area=area, method="detailed", **nights)
    receivers_from_buildings(project, user)
    review = plant_lists.start(job, ContentFile(PLANT_LIST.encode(), "plant.csv"), user)
    imports.confirm(review.upload, user, {"accept_suggestions": True})
    return job


def measure(times):
    from construction.methods.prediction.detailed import kept
    from construction.predictions import services

    job = build(times)
    machine = job.plant.first()

    def report(name):
        run, wall, cpu = timed(lambda: services.run_now(job.project))
        assert run.summary["recalculated"] == 1
        print(f"  {name}: {wall:.2f} s ({cpu:.2f} s of CPU)", flush=True)
        machine.quantity += 1
        machine.save()
        return wall

    print(f"{400 * times:,} m of work, {job.project.receivers.count():,} receivers")
    first = report("First result (for 400 m, target 10 s)")
    report("A change of plant (target 1 s)")
    kept.forget()
    report("A change of plant, after a restart")
    print(f"  Peak memory: {resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024:.0f} MB (target 1,024)")
    return first


def main():
    from roadnoise.catalogues import CALCULATORS

    set_up()
    CALCULATORS["iso9613"].run(CALCULATORS["iso9613"].example)  # Compiles the kernel, if that is not yet done.
    first = measure(1)
    if "--ten-times" in sys.argv:
        print(f"Ten times the size takes {measure(10) / first:.1f} times as long (target 12)")


if __name__ == "__main__":
    main()
