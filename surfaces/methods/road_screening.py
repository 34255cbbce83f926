"""Tier 1 and Tier 2 screening of road-traffic noise. Tier 1 is unchecked, and Tier 2 is Roadnoise's own rule."""

from enum import StrEnum

from assessments.methods.decibels import whole_db
from surfaces.methods import nzs6806

NOT_APPLICABLE = "not applicable"
RISKS = (NOT_APPLICABLE, "low", "medium", "high")
AADT_STEPS = (2_000, 10_000, 50_000)
PPF_STEPS = (0, 50, 200)
PPF_DISTANCE_M = 200
TIER3_MARGIN_DB = 3


def traffic_risk(aadt: float) -> str:
    """
    >>> [traffic_risk(aadt) for aadt in (2_000, 2_001, 10_000, 10_001, 50_001)]
    ['not applicable', 'low', 'low', 'medium', 'high']
    """
    return RISKS[sum(aadt > step for step in AADT_STEPS)]


def ppf_risk(ppfs: int) -> str:
    """
    >>> [ppf_risk(count) for count in (0, 1, 50, 51, 200, 201)]
    ['not applicable', 'low', 'low', 'medium', 'medium', 'high']
    """
    return RISKS[sum(ppfs > step for step in PPF_STEPS)]


def overall_risk(traffic: str, ppfs: str) -> str:
    """
    >>> overall_risk("high", "not applicable"), overall_risk("high", "low"), overall_risk("low", "medium")
    ('not applicable', 'high', 'medium')
    """
    for decisive in (NOT_APPLICABLE, "high"):
        if decisive in (traffic, ppfs):
            return decisive
    return "low" if traffic == ppfs == "low" else "medium"


class Ground(StrEnum):
    """What a Tier 2 finding rests on."""

    LIGHT_TRAFFIC = "light-traffic"
    DISTANT = "distant"
    QUIET = "quiet"
    SMALL_CHANGE = "small-change"
    MARGINAL_CHANGE = "marginal-change"
    LARGE_CHANGE = "large-change"
    LOUD = "loud"

    @property
    def advises_tier3(self) -> bool:
        return self in (Ground.MARGINAL_CHANGE, Ground.LARGE_CHANGE, Ground.LOUD)


def tier2_ground(
    aadt: float, distance_m: float, reach_m: float, level_db: float, category_a_db: int, before_db: float | None = None
) -> Ground:
    """Screen out work that needs no mitigation. `before_db` is the level without the project, on an existing road.

    >>> [tier2_ground(9_000, 40, 100, level, 64).value for level in (60.4, 60.5)]
    ['quiet', 'loud']
    >>> [tier2_ground(9_000, 40, 100, 70, 64, before).value for before in (69.6, 69.5, 68.4)]
    ['small-change', 'marginal-change', 'large-change']
    """
    if aadt < nzs6806.LOWEST_AADT:
        return Ground.LIGHT_TRAFFIC
    if distance_m > reach_m:
        return Ground.DISTANT
    if whole_db(level_db) < category_a_db - TIER3_MARGIN_DB:
        return Ground.QUIET
    if before_db is None:
        return Ground.LOUD
    rise = nzs6806.rise(before_db, level_db)
    if rise.met and not rise.marginal:
        return Ground.LARGE_CHANGE
    # A level that only just escapes one of the test's thresholds is no more a clear pass than a change that does.
    louder = nzs6806.rise(before_db + nzs6806.MARGINAL_DB, level_db + nzs6806.MARGINAL_DB)
    return Ground.MARGINAL_CHANGE if louder.met or louder.marginal else Ground.SMALL_CHANGE
