"""Bulk data for the whole-system benchmarks. `Installation.call` runs these inside an installation."""

import copy
import random
from datetime import timedelta

import shapely
from django.db import connection, transaction
from django.test import Client
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from assessments.accounts.models import User
from assessments.methods.calendar import REGIONS
from assessments.projects.models import Membership, Project
from assessments.receivers.models import Receiver
from assessments.site.models import Alignment, Building
from construction.activities.models import Activity
from construction.complaints.models import Complaint, Procedure
from construction.schedules.models import Schedule
from roadnoise.demo import town
from surfaces.scenarios.models import RoadSection, Scenario
from tests.benchmarks import crtn_scenes

PROJECT = {"kind": "construction", "setting": "urban"}


@transaction.atomic
def add_corridor():
    """20 km of road with 10,000 buildings and 20,000 receivers on two floors. Gives its scenario's id."""
    scene = crtn_scenes.corridor(20_000, 10_000, 20_000, bend_m=60)
    project = Project.objects.create(name="Long corridor", region="Canterbury", **PROJECT)
    Building.objects.bulk_create(
        Building(project=project, geometry=shapely.Polygon(house["outline"]), height_m=house["height_m"])
        for house in scene["buildings"]
    )
    Receiver.objects.bulk_create(
        Receiver(project=project, label=f"{number} Long Road", x=at["x"], y=at["y"], floors=2)
        for number, at in enumerate(scene["receivers"], 1)
    )
    line = shapely.LineString(scene["roads"][0]["line"])
    Alignment.objects.create(project=project, name="Corridor", geometry=line, preferred=True)
    scenario = Scenario.objects.create(
        project=project, road_type="altered", name="Existing", search_radius_m=crtn_scenes.RADIUS_M
    )
    traffic = {"aadt": 20_000, "speed_kmh": 90, "heavy_pct": 10, "surface": "Grade 3/5"}
    RoadSection.objects.create(project=project, scenario=scenario, name="Corridor", geometry=line, **traffic)
    return scenario.pk


def grow(projects, receivers, complaints):
    _add_rows(projects, receivers, complaints)
    with connection.cursor() as cursor:
        # As PostgreSQL would have done by itself over the years that these rows stand for.
        cursor.execute("VACUUM ANALYZE" if connection.vendor == "postgresql" else "ANALYZE")


@transaction.atomic
def _add_rows(projects, receivers, complaints):
    """Adds rows until there are this many. The demo's project gets its share, and its guests join one in 25."""
    guests = Membership.objects.filter(project=Project.objects.earliest("pk"))
    schedules = list(Schedule.objects.filter(project=Project.objects.earliest("pk"), revision=1))
    for number in range(Project.objects.count(), projects):
        project = Project.objects.create(name=f"Project {number}", region=REGIONS[number % len(REGIONS)], **PROJECT)
        _copy_schedules(schedules, project)
        for guest in guests if number % 25 == 0 else ():
            Membership.objects.create(project=project, user_id=guest.user_id, role=guest.role)
    ids, chance = list(Project.objects.order_by("pk").values_list("pk", flat=True)), random.Random(projects)
    Receiver.objects.bulk_create(_receivers(ids, receivers - Receiver.objects.count(), chance), batch_size=2000)
    Complaint.objects.bulk_create(_complaints(ids, complaints - Complaint.objects.count(), chance), batch_size=2000)


def query_counts(email, paths):
    client = Client(HTTP_HOST="localhost")
    client.force_login(User.objects.get(email=email))
    counts = {}
    for path in paths:
        # One visit may redo a prediction that the new receivers have made stale, and the next remember its keys.
        client.get(path)
        client.get(path)
        connection.queries_log.clear()
        with CaptureQueriesContext(connection) as queries:
            client.get(path)
        counts[path] = len(queries)
    return counts


def _copy_schedules(schedules, project):
    def copied(record, **changes):
        record = copy.copy(record)
        record.pk, record._state.adding, record.project = None, True, project
        for name, value in changes.items():
            setattr(record, name, value)
        return type(record).objects.bulk_create([record])[0]

    for schedule in schedules:
        activity = copied(Activity.objects.get(pk=schedule.activity_id), work_area=None)
        copied(schedule, activity=activity, series=copied(schedule.series))


def _receivers(ids, count, chance):
    for number in range(count):
        x, y = town.place(chance.uniform(0, 1500), chance.choice([-1, 1]) * chance.uniform(20, 400))
        yield Receiver(project_id=ids[number % len(ids)], label=f"{number} Kōwhai Street", x=x, y=y)


def _complaints(ids, count, chance):
    """Five years of them. All but one in fifty are closed."""
    allowances, now = Procedure.of(ids[0]).allowances, timezone.now()
    for number in range(count):
        received = now - timedelta(days=chance.uniform(3, 1825))
        complaint = Complaint(
            project_id=ids[number % len(ids)],
            received_at=received,
            closed_at=None if chance.random() < 0.02 else received + timedelta(hours=chance.uniform(1, 72)),
            name=f"Resident {number}",
            address=f"{number % 300} Kōwhai Street",
            description="Banging and reversing beepers kept the household awake until two in the morning.",
        )
        complaint.work_out(allowances)
        yield complaint
