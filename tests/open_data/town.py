"""Tauira, a made-up town, in the metres of `tests.places`.

SH2 runs east along y = 0 as Main Road, from 002-0100/00.00 at x = -1000 to 002-0100/02.00 at x = 1000, and then bends
north. Its limit is 50 km/h for |x| < 500 and 100 km/h beyond. Ten homes face it on each side, from x = 0 to 280: odd
numbers 20 m to the north, even numbers 30 m to the south. The ground is 20 m above the sea, rising 1 in 100 eastwards.
"""

import unicodedata

import numpy as np
import shapely

from tests.open_data import server
from tests.places import EAST, NORTH, box, line

ADDRESS, POSITION, STRETCH = "5 Main Road, Tauira", "002-0100/01.10", "002-0100/01.00 to 002-0100/01.30"
_HALF_SURVEY_M = 700


def point(x, y):
    return shapely.Point(EAST + x, NORTH + y)


def address(x, y, number, road="Main Road", town="Tauira", **more):
    plain = unicodedata.normalize("NFKD", road).encode("ascii", "ignore").decode()
    return point(x, y), {
        "address_id": abs(hash((x, y))) % 10**7,
        "full_address": f"{number} {road}, {town}",
        "address_number": int(str(number).rpartition("/")[2].rstrip("ABC")),
        "full_road_name_ascii": plain,
        "suburb_locality_ascii": town,
        "town_city_ascii": town,
        "address_lifecycle": "Current",
    } | more


def building(number, *bounds, **more):
    return box(*bounds), {"building_id": number, "name": None, "use_": "Unknown"} | more


def carriageway(name, start_m, end_m, *points, **more):
    traffic = {"trafficADTEst": 12_000, "trafficADTCount": 11_500, "loadingPcHeavy": 9, "lanes": 2, "cwayWidth": 9.5}
    return line(*points), {"roadName": name, "carrwayStartM": start_m, "carrwayEndM": end_m} | traffic | more


def speed_limit(limit, *bounds, **more):
    dates = dict.fromkeys(("whenIneffective", "speedLimitZoneEndDate"))
    dates |= {"whenEffective": 1_600_000_000_000, "speedLimitZoneStartDate": -2_209_161_600_000}
    zone = {
        "speedLimitZoneValue": str(limit),
        "speedCategoryName": "Permanent",
        "rcaZoneReferenceName": "State Highways",
    }
    return box(*bounds), zone | dates | more


def layers():
    buildings, addresses = [], []
    for index in range(10):
        x = 30 * index
        buildings += [building(100 + index, x, 20, x + 12, 30), building(200 + index, x, -40, x + 12, -30)]
        addresses += [address(x + 6, 25, 2 * index + 1), address(x + 6, -35, 2 * index + 2)]
    buildings += [
        building(301, 0, 36, 6, 42),  # 1 Main Road's garage
        building(302, -60, 60, -48, 84),  # Three flats
        building(303, 100, 120, 140, 135),  # In the school's grounds
        building(304, 200, -150, 260, -110),  # A warehouse
        building(305, -150, -120, -140, -110),  # No address
    ]
    addresses += [address(-54, 64 + 8 * flat, f"{flat + 1}/4", "Kōwhai Street") for flat in range(3)]
    addresses += [address(230, -130, 40), address(330, 25, 23, address_lifecycle="Proposed")]
    school = {"name": "Tauira School", "use_": "School", "use_type": "Primary"}
    count = {"sh": "2", "lane": "Both", "aadt1yearago": 9000, "aadt2yearsago": 8800, "percentheavy": 14.0}
    return {
        server.BUILDINGS: buildings,
        server.ADDRESSES: addresses,
        server.FACILITIES: [(box(80, 100, 180, 180), school)],
        server.ROADS: [
            (line((-1000, 0), (1000, 0)), {"road_id": 1, "full_road_name": "Main Road"}),
            (line((-30, 0), (-30, 250)), {"road_id": 2, "full_road_name": "Kōwhai Street"}),
        ],
        server.CARRIAGEWAYS: [
            carriageway("002-0100", 0, 1200, (-1000, 0), (200, 0)),
            carriageway("002-0100", 1200, 2000, (200, 0), (1000, 0)),
            carriageway("002-0100", 2000, 3000, (1000, 0), (1000, 1000)),
        ],
        server.COUNTS: [(point(600, 0), count)],
        server.SPEED_LIMITS: [speed_limit(100, -2000, -20, 2000, 2000), speed_limit(50, -500, -20, 500, 20)],
    }


def fill(stand_in):
    """5 Main Road is 6.5 m high, and every other building 4.5 m."""
    stand_in.layers = layers()
    centres = np.arange(-_HALF_SURVEY_M, _HALF_SURVEY_M) + 0.5
    ground = np.tile(20 + centres / 100, (len(centres), 1))
    surface = ground.copy()
    for outline, own in stand_in.layers[server.BUILDINGS]:
        west, south, east, north = (np.array(outline.bounds) - (EAST, NORTH) * 2).astype(int)
        rows, columns = (
            slice(_HALF_SURVEY_M - north, _HALF_SURVEY_M - south),
            slice(_HALF_SURVEY_M + west, _HALF_SURVEY_M + east),
        )
        surface[rows, columns] += 6.5 if own["building_id"] == 102 else 4.5
    for model, heights in ((server.GROUND, ground), (server.SURFACE, surface)):
        stand_in.put_heights(model, EAST - _HALF_SURVEY_M, NORTH + _HALF_SURVEY_M, heights)
