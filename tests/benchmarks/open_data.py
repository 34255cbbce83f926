"""Fetching a town from the stand-ins, and showing it: python -m tests.benchmarks.open_data [BUILDINGS]

Each building has an address and a height. The stand-ins run in this process, so their time is counted too.
"""

import math
import sys
import tempfile
import threading

import numpy as np

from tests.benchmarks.surface_sites import start_django, timed
from tests.places import EAST, NORTH, box, line

PLOT_M = 30


def fill(stand_in, count):
    from tests.open_data import server, town

    across = math.ceil(math.sqrt(count))
    side, layers = across * PLOT_M, town.layers()
    layers[server.BUILDINGS], layers[server.ADDRESSES] = [], []
    layers[server.ROADS] = [
        (line((0, y + 5), (side, y + 5)), {"road_id": y, "full_road_name": f"Street {y}"}) for y in range(0, side, 60)
    ]
    east, north = np.meshgrid(np.arange(side), np.arange(side))
    ground = 40 + 8 * np.sin(east / 200) * np.cos(north / 150) + np.random.default_rng(1).normal(0, 0.03, east.shape)
    surface = ground.copy()
    for number in range(count):
        x, y = (PLOT_M * each + 12 for each in divmod(number, across))
        outline = box(x, y, x + 14, y + 10).difference(box(x, y, x + 4, y + 3))
        layers[server.BUILDINGS].append((outline, {"building_id": number}))
        layers[server.ADDRESSES].append(town.address(x + 7, y + 5, number + 1))
        surface[side - y - 10 : side - y, x : x + 14] += 4.5
    stand_in.layers = layers
    stand_in.put_heights(server.GROUND, EAST, NORTH + side, ground)
    stand_in.put_heights(server.SURFACE, EAST, NORTH + side, surface)
    return box(0, 0, side, side)


def show_workspace(project, user):
    from django.conf import settings
    from django.core.wsgi import get_wsgi_application
    from django.test import Client
    from django.urls import reverse
    from playwright.sync_api import sync_playwright
    from werkzeug.serving import make_server

    from tests.browser import FLAGS, find_chromium
    from tests.open_data.server import QuietHandler

    site = make_server("127.0.0.1", 0, get_wsgi_application(), threaded=True, request_handler=QuietHandler)
    threading.Thread(target=site.serve_forever, daemon=True).start()
    client, url = Client(), f"http://127.0.0.1:{site.port}"
    client.force_login(user)
    cookie = {"name": settings.SESSION_COOKIE_NAME, "value": client.cookies[settings.SESSION_COOKIE_NAME].value}
    address = url + reverse("site:page", args=[project.pk])
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=find_chromium(), args=FLAGS).new_page()
        page.context.add_cookies([cookie | {"url": url}])
        page.goto(url)
        for visit in ("first", "second"):
            with timed(f"The workspace, {visit} visit, target 2 s"):
                page.goto(address, wait_until="commit")
                page.wait_for_selector("[data-map-state=ready]")
                page.evaluate("new Promise(requestAnimationFrame)")


def main(count=5000):
    start_django(crtn=False)
    from django.conf import settings

    from assessments.accounts.models import User
    from assessments.open_data.services import start_fetch
    from assessments.projects.models import Project
    from tests.open_data.server import StandIn

    project = Project.objects.create(name="Benchmark", kind="construction", region="Wellington", setting="urban")
    user = User.objects.create_user("staff@example.test", is_agency=True)
    with tempfile.TemporaryDirectory() as folder, StandIn(folder) as stand_in:
        settings.OPEN_DATA, settings.OPEN_DATA_URLS = "on", stand_in.urls
        area = fill(stand_in, count)
        for title in (f"{count:,} buildings fetched and saved, target 20 s", "Fetched again"):
            with timed(title):
                run = start_fetch(project, area, user, radius_m=0)
            print("   ", run.error or run.summary["message"], *run.summary.get("warnings", []))
        show_workspace(project, user)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
