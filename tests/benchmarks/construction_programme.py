"""Construction predictions at scale, through the database and the pages.

python -m tests.benchmarks.construction_programme [unscreened | screened]
"""

import os
import resource
import subprocess
import sys
import time
from datetime import date, timedelta
from datetime import time as clock
from statistics import median

import django
import numpy as np
import shapely

EAST, NORTH, LENGTH_M = 1_560_000, 5_170_000, 20_000
SHIFTS = [(clock(7), clock(18)), (clock(20), clock(5)), (clock(8), clock(16))]


def set_up():
    os.environ["DJANGO_SETTINGS_MODULE"] = "tests.settings"
    os.environ.pop("DATABASE_URL", None)
    django.setup()
    from django.test.utils import setup_test_environment

    from roadnoise.cli.starting import migrate

    setup_test_environment()
    migrate()


def add_neighbours(project, random, screened):
    """5,000 single-storey homes within 200 m of the road. When screened, each has its house, with 50 hoardings."""
    from assessments.receivers.models import Receiver
    from assessments.site.models import Barrier, Building

    xs = EAST + random.uniform(0, LENGTH_M, 5000)
    sides = random.choice([-1, 1], len(xs))
    ys = NORTH + sides * random.uniform(20, 200, len(xs))
    Receiver.objects.bulk_create(
        Receiver(project=project, label=f"{n} Long Road", x=x, y=y) for n, (x, y) in enumerate(zip(xs, ys, strict=True))
    )
    if screened:
        houses = shapely.box(xs - 6, ys + sides, xs + 6, ys + 10 * sides)
        Building.objects.bulk_create(Building(project=project, geometry=house, height_m=5) for house in houses)
        lines = (
            shapely.LineString([(x, NORTH + 12), (x + 150, NORTH + 12)]) for x in range(EAST, EAST + LENGTH_M, 400)
        )
        Barrier.objects.bulk_create(
            Barrier(project=project, name="Hoarding", kind="hoarding", geometry=line, height_m=3) for line in lines
        )


def add_activities(project, random, count, screened):
    """Two-month activities spread over two years. When screened, each machine has a position and four vibrate."""
    from assessments.site.models import WorkArea
    from construction.activities.models import Activity
    from construction.plant.models import PlantItem

    stretch_m, plant = LENGTH_M / count, []
    for number in range(count):
        west, start = EAST + number * stretch_m, date(2027, 1, 1) + timedelta(days=int(random.integers(670)))
        shape = shapely.box(west, NORTH - 8, west + stretch_m, NORTH + 8)
        activity = Activity.objects.create(
            project=project,
            name=f"Activity {number}",
            work_area=WorkArea.objects.create(project=project, name=str(number), geometry=shape),
            start_date=start,
            end_date=start + timedelta(days=60),
            weekdays=[0, 1, 2, 3, 4, 5],
            shift_start=SHIFTS[number % 3][0],
            shift_end=SHIFTS[number % 3][1],
            use_site_screening=screened,
        )
        for machine in range(12):
            level_db = round(random.uniform(70, 88), 1)
            fields = {"name": f"Machine {machine}", "kind": "other", "lp10_db": level_db, "lafmax10_db": level_db + 8}
            if screened:
                fields |= {"x": west + random.uniform(0, stretch_m), "y": NORTH + random.uniform(-8, 8)}
                if machine < 4:
                    fields |= {"vibration_source": "measured", "ppv_10m_mm_s": 1 + machine, "frequency_hz": 20}
            elif machine < 4:
                fields |= {"motion": "slow", "traverse_m": 30}
            elif machine < 6:
                fields |= {"motion": "fast", "vehicles_per_hour": 20, "speed_kmh": 30}
            plant.append(PlantItem(project=project, activity=activity, **fields))
    PlantItem.objects.bulk_create(plant)
    return activity


def timed(action):
    wall, cpu = time.perf_counter(), time.process_time()
    result = action()
    return result, time.perf_counter() - wall, time.process_time() - cpu


def report_run(name, project, target):
    from construction.predictions import services

    run, wall, cpu = timed(lambda: services.start(project))
    assert run.is_complete, run.error
    peak_mb = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (1024**2 if sys.platform == "darwin" else 1024)
    found = f"{run.summary['recalculated']} recalculated, {run.summary['over']:,} receivers over"
    print(f"{name}: {wall:.2f} s ({cpu:.2f} s of CPU), {peak_mb:.0f} MB, {found}; target {target}")


def report_pages(project, activity, target):
    from django.test import Client
    from django.urls import reverse

    from assessments.accounts.models import User

    client = Client()
    client.force_login(User.objects.create_user("staff@agency.test", "a benchmark password", is_agency=True))
    pages = {"overview": [], "activity": [activity.pk], "map": [], "activity-map": [activity.pk]}
    for name, arguments in pages.items():
        address = reverse(f"predictions:{name}", args=[project.pk, *arguments])
        responses, walls, cpus = zip(*(timed(lambda to=address: client.get(to)) for _ in range(5)), strict=True)
        assert all(response.status_code == 200 for response in responses)
        note = "; fetched once the page is showing" if "map" in name else target
        print(f"  {name} page: median {1000 * median(walls):.0f} ms ({1000 * median(cpus):.0f} ms of CPU){note}")


def build(screened):
    from tests.conftest import make_project

    project, random = make_project(end_date=date(2028, 12, 31)), np.random.default_rng(1)
    add_neighbours(project, random, screened)
    return project, add_activities(project, random, 200 if screened else 40, screened)


def unscreened():
    project, activity = build(screened=False)
    report_run("5,000 receivers × 40 activities × 12 machines", project, "5 s and 500 MB")
    report_pages(project, activity, "; target 300 ms")


def screened():
    project, activity = build(screened=True)
    report_run("Two years, 200 activities, 5,000 receivers, screening and vibration", project, "30 s and 1 GB")
    activity.plant.update(quantity=2)
    report_run("After changing one activity", project, "2 s")
    report_pages(project, activity, "")


if __name__ == "__main__":
    if len(sys.argv) > 1:
        set_up()
        {"unscreened": unscreened, "screened": screened}[sys.argv[1]]()
    else:
        # A process each, so that neither's peak memory counts against the other.
        for name in ("unscreened", "screened"):
            subprocess.run([sys.executable, "-m", __spec__.name, name], check=True)
