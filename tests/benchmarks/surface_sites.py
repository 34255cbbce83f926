"""A throwaway database holding a long chipseal highway through a string of towns."""

import os
import time
from contextlib import contextmanager

import django
import numpy as np
import shapely

EAST, NORTH = 1_780_000, 5_480_000


def start_django(crtn=True):
    os.environ["DJANGO_SETTINGS_MODULE"] = "tests.settings"
    os.environ.pop("DATABASE_URL", None)
    django.setup()
    from django.urls import reverse

    from roadnoise.cli.starting import migrate
    from surfaces.calculators.crtn_scene import CALCULATOR

    migrate()
    reverse("home")  # A running server has already imported every feature.
    if crtn:
        CALCULATOR.run(CALCULATOR.example)  # Compiles the CRTN kernel, or loads it from its cache.


def line(start_m, end_m, offset_m=0):
    along = np.append(np.arange(start_m, end_m, 50), end_m)
    return shapely.LineString(np.column_stack([EAST + along, NORTH + _bend(along) + offset_m]))


def _bend(along_m):
    return 60 * np.sin(along_m / 500)


def highway(length_m, houses):
    """A scenario, with a town every kilometre, and the user who owns it. Every house is a PPF with an outline."""
    from assessments.accounts.models import User
    from assessments.projects.models import Project
    from assessments.receivers.models import Receiver
    from assessments.site.models import Building
    from surfaces.scenarios.models import RoadSection, Scenario

    project = Project.objects.create(name="Benchmark", kind="construction", region="Wellington", setting="rural")
    scenario = Scenario.objects.create(
        project=project, road_type="altered", name="Do-minimum", kind="do-minimum", soft_ground_pct=50
    )
    for start_m in range(0, length_m, 1000):
        traffic = {"aadt": 16_000, "speed_kmh": 90, "heavy_pct": 10, "surface": "Grade 3/5", "width_m": 8}
        section = {"name": f"From {start_m} m", "geometry": line(start_m, start_m + 1000)}
        RoadSection.objects.create(project=project, scenario=scenario, **section, **traffic)
    random = np.random.default_rng(6806)
    lots = np.array(
        [(x, y * side) for x in range(12, length_m, 25) for y in (28, 58, 88, 118, 148) for side in (1, -1)]
    )
    weights = np.exp(-(((lots[:, 0] % 1000 - 500) / 200) ** 2)) + 0.05
    chosen = lots[random.choice(len(lots), houses, replace=False, p=weights / weights.sum())]
    places = [(EAST + x, NORTH + _bend(x) + y) for x, y in chosen + random.uniform(-3, 3, chosen.shape)]
    outlines = [shapely.box(x - 7, y - 5, x + 7, y + 5) for x, y in places]
    Building.objects.bulk_create(Building(project=project, geometry=outline, height_m=4.5) for outline in outlines)
    Receiver.objects.bulk_create(
        Receiver(project=project, label=f"House {n}", x=x, y=y, floors=1 + (n % 8 == 0))
        for n, (x, y) in enumerate(places)
    )
    return scenario, User.objects.create_user("benchmark@example.test", name="Benchmark", is_agency=True)


@contextmanager
def timed(name):
    wall, cpu = time.perf_counter(), time.process_time()
    yield
    print(f"{name}: {time.perf_counter() - wall:.1f} s ({time.process_time() - cpu:.1f} s of CPU)")
