import pytest

from assessments.receivers.models import Receiver
from surfaces.methods import noise_map
from surfaces.scenarios.models import RoadSection, Scenario
from tests.places import at, line


@pytest.fixture(autouse=True)
def coarse_contours(monkeypatch):
    monkeypatch.setattr(noise_map, "GRID_POINTS", 3_000)


@pytest.fixture
def scenario(project):
    """A straight 2 km road along y = 0 on hard ground, with a home 40 m to the north."""
    made = Scenario.objects.create(project=project, road_type="altered", name="Do-nothing", kind="do-nothing")
    traffic = {"aadt": 10_000, "speed_kmh": 80, "heavy_pct": 10, "surface": "Grade 3/5"}
    RoadSection.objects.create(
        project=project, scenario=made, name="Highway", geometry=line((-1000, 0), (1000, 0)), **traffic
    )
    Receiver.objects.create(project=project, label="14 Kōwhai Street", **at(0, 40))
    return made
