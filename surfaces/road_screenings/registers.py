from assessments.records.columns import Column
from assessments.screenings.registers import Screenings
from surfaces.calculators.road_tier2 import BEFORE
from surfaces.road_screenings.models import RoadScreening

ENTERED = [
    *("alignment", "road_type", "opening_aadt", "aadt", "speed_kmh", "heavy_pct", "surface", "gradient_pct"),
    *("width_m", "ppfs", "distance_m", *BEFORE),
]


class RoadScreenings(Screenings):
    model = RoadScreening
    related = ["assessor", "alignment"]
    detail_columns = [
        *ENTERED,
        "nearest_ppf",
        Column("Tier 1 risk", lambda road: road.tier1["risk"].capitalize()),
        Column("Tier 3", lambda road: "Advised" if road.tier3_advised else "Not needed"),
        Column(
            "Surface corrections",
            lambda road: road.tier2 and "{title} ({status})".format(**road.tier2["correction_set"]),
        ),
        "notes",
    ]
