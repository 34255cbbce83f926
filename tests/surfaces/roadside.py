"""A straight chipseal road with houses beside it, for the surface choice and reseal tests."""

from itertools import pairwise

import shapely

from assessments.receivers.models import Receiver
from surfaces.scenarios.models import RoadSection, Scenario

EAST, NORTH = 1_780_000, 5_480_000
PRICES = {"base_rate_per_m2": 4, "house_price": 500_000}


def line(start_m, end_m, offset_m=0):
    return shapely.LineString([(EAST + start_m, NORTH + offset_m), (EAST + end_m, NORTH + offset_m)])


def chipseal_road(project, houses=((300, 25), (340, 40), (900, 60)), cuts=(0, 1200), surface="2CHIP 3/5", **scenario):
    made = Scenario.objects.create(
        project=project, name="Do-minimum", **{"kind": "do-minimum", "road_type": "altered"} | scenario
    )
    for number, ends in enumerate(pairwise(cuts), start=1):
        traffic = {"aadt": 15_000, "speed_kmh": 70, "heavy_pct": 8, "surface": surface}
        RoadSection.objects.create(
            project=project, scenario=made, name=f"Part {number}", geometry=line(*ends), **traffic
        )
    for number, (along_m, back_m) in enumerate(houses, start=1):
        Receiver.objects.create(project=project, label=f"{number} Kōwhai Road", x=EAST + along_m, y=NORTH + back_m)
    return made
