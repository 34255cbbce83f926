import pytest

from assessments.receivers.models import Receiver
from assessments.site.models import Barrier
from surfaces.methods import noise_map
from surfaces.mitigation import services
from surfaces.mitigation.models import Appraisal
from surfaces.scenarios.models import RoadSection, Scenario
from surfaces.scenarios.services import copy_scenario
from tests.places import at, line

HOMES = {"1 North Road": (0, 40), "3 North Road": (30, 40), "2 South Road": (0, -40), "The farm": (700, 20)}
PRICES = {"base_rate_per_m2": 5, "barrier_rate_per_m2": 400, "house_price": 500_000, "discount_pct": 0}


@pytest.fixture(autouse=True)
def coarse_contours(monkeypatch):
    monkeypatch.setattr(noise_map, "GRID_POINTS", 1_000)


@pytest.fixture
def minimum(project):
    """The straight road that `by_hand` works out, with twice do-nothing's traffic."""
    nothing = Scenario.objects.create(project=project, road_type="altered", name="Do-nothing", kind="do-nothing")
    traffic = {"aadt": 5_000, "speed_kmh": 80, "heavy_pct": 10, "surface": "Grade 3/5"}
    RoadSection.objects.create(
        project=project, scenario=nothing, name="Highway", geometry=line((-1000, 0), (1000, 0)), **traffic
    )
    for label, place in HOMES.items():
        Receiver.objects.create(project=project, label=label, **at(*place))
    return copy_scenario(nothing, None, name="Do-minimum", kind="do-minimum", traffic_change_pct=100)


@pytest.fixture
def wall(project):
    shape = line((-60, 8), (90, 8))
    return Barrier.objects.create(project=project, name="North wall", geometry=shape, height_m=3, status="proposed")


@pytest.fixture
def appraisal(project, minimum, wall, staff):
    copy_scenario(minimum, staff, name="Asphalt", surface="SMA-10")
    copy_scenario(minimum, staff, name="Wall", barriers=[wall])
    made = Appraisal.objects.create(project=project, do_minimum=minimum, do_nothing=minimum.copied_from, **PRICES)
    services.update(made, staff)
    return made
