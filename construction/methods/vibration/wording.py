"""Vibration figures as they are shown. They are judged unrounded."""

import math

from assessments.methods.decibels import whole_db
from construction.methods.vibration.checks import SOUND_CHECKS


def ppv_text(ppv_mm_s: float, *limits: float) -> str:
    """Two significant figures, or as many more as it takes not to look equal to a limit that it is over."""
    if ppv_mm_s < 0.01:
        return "under 0.01"
    places = max(0, 1 - math.floor(math.log10(ppv_mm_s)))
    while places < 6 and any((ppv_mm_s > limit) != (round(ppv_mm_s, places) > limit) for limit in limits):
        places += 1
    return f"{ppv_mm_s:,.{places}f}"


def level_text(check: str, level: float, *limits: float) -> str:
    """
    >>> level_text("day", 1.26, 1, 5), level_text("day", 1.004, 1, 5), level_text("airblast", 120.5)
    ('1.3 mm/s', '1.004 mm/s', '121 dB')
    """
    return f"{whole_db(level)} dB" if check in SOUND_CHECKS else f"{ppv_text(level, *limits)} mm/s"


def limit_text(check: str, limit: float) -> str:
    return f"{limit:.3g} {'dB' if check in SOUND_CHECKS else 'mm/s'}"


def rounded_down(value: float) -> str:
    """Two significant figures, for an allowance that must not be overstated.

    >>> rounded_down(12.9), rounded_down(0.04567), rounded_down(1290)
    ('12', '0.045', '1,200')
    """
    places = 1 - math.floor(math.log10(value))
    return f"{math.floor(value * 10**places) / 10**places:,.{max(places, 0)}f}"
