"""What a road noise screening's page, spreadsheet and PDF all show."""

from assessments.methods.premises import PPF_MEANING
from assessments.records.columns import Column
from surfaces.calculators.road_tier2 import BEFORE

TRAFFIC = ("opening_aadt", "aadt", "speed_kmh", "heavy_pct", "surface", "gradient_pct", "width_m")
RULES = (
    "Tier 1's bands have not been checked against a published text. Tier 2 is Roadnoise's own rule: it predicts the "
    "day's average noise level at the nearest PPF with hard ground and nothing in the way, and advises Tier 3 when "
    "that comes within 3 dB of NZS 6806's Category A. It passes a road with under 2,000 vehicles a day, one with no "
    "PPF within 100 m (urban) or 200 m (rural), and a change to an existing road that is clear of the altered-road "
    "test by over 0.5 dB. The level is uncertain by at least ± 4 dB."
)
TERMS = (
    f"{PPF_MEANING} They are counted from the edge of the traffic lanes. Category A is the quietest band in NZS 6806. "
    "AADT is the annual average daily traffic, and Tier 3 is a detailed assessment."
)
RISK = Column("Tier 1 risk", lambda screening: screening.tier1["risk"].capitalize())
TIER3 = Column(
    "Tier 3",
    lambda screening: "Advised" if screening.tier3_advised else "Not needed",
    tone=lambda screening: "warn" if screening.tier3_advised else "good",
)
CORRECTION_SET = Column(
    "Surface corrections",
    lambda screening: screening.tier2 and "{title} ({status})".format(**screening.tier2["correction_set"]),
)
ENTERED = ["alignment", "road_type", *TRAFFIC, "ppfs", "distance_m", *BEFORE]
FINDINGS: list[Column | str] = [*ENTERED, "nearest_ppf", RISK, TIER3, CORRECTION_SET, "notes"]
