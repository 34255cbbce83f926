"""The client against a server that we did not write. Needs npm: pytest tests/open_data/against_koop.py"""

import os
import subprocess
from pathlib import Path

import pytest

from assessments.open_data import services
from assessments.receivers.models import Receiver
from assessments.site.highways import traffic_near
from tests.open_data import town
from tests.places import EAST, NORTH, geojson, line
from tests.stack.services import Process, free_port, is_listening

PACKAGE = "@koopjs/koop-core@10.4.19"


@pytest.fixture(scope="module")
def koop_url(tmp_path_factory):
    folder, port = tmp_path_factory.mktemp("koop"), free_port()
    subprocess.run(["npm", "install", "--silent", "--ignore-scripts", "--prefix", folder, PACKAGE], check=True)
    for name, rows in town.layers().items():
        numbered = [(shape, {"OBJECTID": number, **own}) for number, (shape, own) in enumerate(rows, 1)]
        (folder / f"{name}.geojson").write_bytes(geojson(*numbered))
    command = ["node", Path(__file__).with_name("koop.cjs"), folder, port]
    koop = Process(command, folder / "log", cwd=folder, env=os.environ | {"NODE_PATH": str(folder / "node_modules")})
    try:
        koop.wait_until(lambda: is_listening(port), "Koop")
        yield f"http://127.0.0.1:{port}/arcgis/rest/services"
    finally:
        koop.kill()


@pytest.fixture(autouse=True)
def koop(db, koop_url, open_data, settings):
    settings.OPEN_DATA_URLS = open_data.urls | {"linz": koop_url, "nzta": koop_url}


def test_a_site_is_fetched_in_pages(project):
    work = line((0, 0), (300, 0))
    run = services.start_fetch(project, work, None)
    assert (run.error, run.summary["warnings"], run.summary["added"]["buildings"]) == ("", [], 25)
    assert Receiver.objects.get(label="1/4 Kōwhai Street, Tauira").households == 3
    assert (traffic_near(project, work).aadt, traffic_near(project, work).speed_kmh) == (12_000, 50)


@pytest.mark.parametrize(
    ("typed", "x", "y"),
    [(town.ADDRESS, 66, 25), ("kowhai st", -30, 125), (town.POSITION, 100, 0), (town.STRETCH, 150, 0)],
)
def test_places_are_found(typed, x, y):
    place = services.locate(typed)
    assert (place.x - EAST, place.y - NORTH) == pytest.approx((x, y), abs=0.05)
