"""Check a job: 25 rows of plant on a 400 m stretch among 2,000 houses, timed from a change to the page's answer.

python -m tests.benchmarks.check_a_job
"""

from datetime import timedelta
from statistics import median

from tests.benchmarks.construction_programme import set_up, timed
from tests.construction.jobs.town import PLANT_LIST, houses
from tests.places import EAST, NORTH

REPEATS = 3


def stretch(east_m):
    return f"{EAST - 200 + east_m}, {NORTH}\n{EAST + 200 + east_m}, {NORTH}"


def build():
    from django.core.files.base import ContentFile
    from django.test import Client
    from django.utils import timezone

    from assessments.imports import services as imports
    from assessments.receivers.services import receivers_from_buildings
    from assessments.site.models import Building
    from construction.jobs import plant_lists
    from tests.conftest import make_member, make_project
    from tests.construction.jobs.conftest import Page

    project, client, first = make_project(), Client(), timezone.localdate() + timedelta(days=30)
    client.force_login(user := make_member(project, "contractor", "contractor@roading.test"))
    Building.objects.bulk_create(Building(project=project, geometry=house) for house in houses(50, 20))
    page = Page(client, project)
    page.save(geometry=stretch(0), moves_along="on", start_date=str(first), end_date=str(first + timedelta(days=2)))
    receivers_from_buildings(project, user)
    review = plant_lists.start(page.job, ContentFile(PLANT_LIST.encode(), "plant.csv"), user)
    imports.confirm(review.upload, user, {"accept_suggestions": True})
    return page


def report(name, action, expected="A schedule is needed"):
    pages, walls, cpus = zip(*(timed(lambda turn=turn: action(turn)) for turn in range(REPEATS)), strict=True)
    assert all(expected in page for page in pages), pages[0]
    print(f"{name}: median {median(walls):.2f} s ({median(cpus):.2f} s of CPU), slowest {max(walls):.2f} s")


def main():
    set_up()
    page = build()
    _, wall, _ = timed(lambda: page.post("refresh"))
    job = page.job
    print(f"{job.project.receivers.count():,} receivers, {job.plant.count()} items. The first answer: {wall:.2f} s")
    print("The target for a change is 1 s.")
    mill = job.plant.first()
    report("Other hours", lambda turn: page.save(shift_end=f"04:{10 * turn:02}"))
    report("More of a machine", lambda turn: page.post("machine", mill.pk, quantity=2 + turn))
    report("The stretch moved", lambda turn: page.save(geometry=stretch(5 + 5 * turn)))
    report("Opening the page", lambda turn: page.client.get(page.url("check")).text)
    offers, wall, cpu = timed(lambda: page.post("options"))
    print(f"Then {offers.count('checkbox')} commitments, which follow the answer: {wall:.2f} s ({cpu:.2f} s of CPU)")


if __name__ == "__main__":
    main()
