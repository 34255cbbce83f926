"""How long Chromium takes to show the site map with 5,000 buildings, from asking for the page to the painted map.

.venv/bin/pytest tests/benchmarks/site_map.py -q -s
"""

import statistics
import time

import shapely
from django.urls import reverse

from assessments.receivers.models import Receiver
from assessments.site.models import Building, Street
from tests.places import EAST, NORTH, line

BUILDINGS = 5_000
A_ROW = 100
PAINTED = "() => new Promise((done) => requestAnimationFrame(() => setTimeout(done)))"
HOUSE = [(0, 0), (14, 0), (14, 6), (9, 6), (9, 11), (2, 11), (2, 8), (0, 8)]


def test_site_map(visit, staff, project):
    places = [(EAST + 22 * (n % A_ROW), NORTH + 40 * (n // A_ROW)) for n in range(BUILDINGS)]
    outlines = [shapely.Polygon([(x + east, y + north) for east, north in HOUSE]) for x, y in places]
    buildings = Building.objects.bulk_create(Building(project=project, geometry=outline) for outline in outlines)
    Receiver.objects.bulk_create(
        Receiver(project=project, label=f"{n % A_ROW + 1} Street {n // A_ROW}", x=x, y=y, building=building)
        for n, (building, (x, y)) in enumerate(zip(buildings, places, strict=True))
    )
    Street.objects.bulk_create(
        Street(project=project, name=f"Street {row}", geometry=line((0, 40 * row - 12), (22 * A_ROW, 40 * row - 12)))
        for row in range(BUILDINGS // A_ROW)
    )
    seconds = []
    for _ in range(6):
        page = visit(staff)
        start = time.perf_counter()
        page.goto(reverse("site:page", args=[project.pk]))
        page.wait_for_function("() => document.querySelector('[data-map-state=ready]')")
        page.evaluate(PAINTED)
        seconds.append(time.perf_counter() - start)
        assert page.evaluate("document.querySelector('[data-map]').view.shapes.length") > BUILDINGS
        page.close()
    print(f"\nServer's first request: {seconds[0]:.2f} s. Median of five more: {statistics.median(seconds[1:]):.2f} s")
