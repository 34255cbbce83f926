"""Tier 1 and Tier 2 screening of road-traffic noise. Tier 1 is unchecked, and Tier 2 is Roadnoise's own rule."""

from assessments.methods.decibels import whole_db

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


def tier3_advised(level_db: float, category_a_db: int) -> bool:
    """Whether the nearest PPF comes within 3 dB of Category A, or is over it.

    >>> tier3_advised(60.4, 64), tier3_advised(60.5, 64)
    (False, True)
    """
    return whole_db(level_db) >= category_a_db - TIER3_MARGIN_DB
