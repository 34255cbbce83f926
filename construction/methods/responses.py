"""What is done for each neighbour, graded by how far over its limit the work is."""

from dataclasses import dataclass
from enum import IntEnum

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.floating]
Flags = NDArray[np.bool_]

HOMES = ("dwelling", "rest-home")
"""The uses of building that people can be relocated from."""
SENSITIVE_WITHIN_M = 200
"""The guide sets no letter-drop area. This is the distance of its Tier 1 screening."""
NEEDS_WARNING_MM_S = 1.0
"""Construction guide (2019), table 2: vibration that is tolerated only with warning and explanation."""


class Response(IntEnum):
    """Each includes those before it."""

    NONE = 0
    NOTICE = 1
    LETTER = 2
    VISIT = 3
    RELOCATION = 4

    @property
    def label(self) -> str:
        return ("Nothing needed", "General notice", "Letter", "Call or visit", "Offer of relocation")[self]

    @property
    def offer(self) -> str:
        """As a resident reads it."""
        return {
            Response.VISIT: "We will call or visit before work starts. You can ask us then about staying elsewhere.",
            Response.RELOCATION: "We will call or visit before work starts, to offer you somewhere else to stay.",
        }.get(self, "")


@dataclass(frozen=True)
class Grading:
    """The defaults are Roadnoise's own, after Transport for NSW's graded practice. The guide gives no figures."""

    notice_within_m: int = 500
    letter_over_db: int = 10
    letter_within_m: int = 100
    visit_over_db: int = 20
    relocate_over_db: int = 25
    relocate_nights: int = 3
    sensitive_step_up: bool = True
    by_likely_vibration: bool = True
    """Rather than by the cautious figure that compliance is judged on."""

    def rule_for(self, response: Response) -> str:
        """
        >>> Grading().rule_for(Response.RELOCATION)
        'Homes 25 dB or more over on 3 or more nights, or over Category B for vibration'
        """
        nights = "at night" if self.relocate_nights == 1 else f"on {self.relocate_nights} or more nights"
        return {
            Response.NOTICE: f"Over the limit, within {self.notice_within_m:,} m",
            Response.LETTER: (
                f"{_over(self.letter_over_db)}, within {self.letter_within_m:,} m, or likely to feel vibration"
            ),
            Response.VISIT: _over(self.visit_over_db),
            Response.RELOCATION: (
                f"Homes {_uncapitalised(_over(self.relocate_over_db))} {nights}, or over Category B for vibration"
            ),
        }.get(response, "")

    def in_words(self) -> str:
        said = [f"{response.label}: {_uncapitalised(self.rule_for(response))}." for response in list(Response)[1:]]
        if self.sensitive_step_up:
            said.append("Particularly sensitive neighbours move up a step.")
        if self.by_likely_vibration:
            said.append("For this, vibration in untested ground is taken to die away at least at its usual rate.")
        return " ".join(said)


def _over(decibels: int) -> str:
    return "Over the limit" if decibels <= 1 else f"{decibels} dB or more over"


def _uncapitalised(words: str) -> str:
    return words[:1].lower() + words[1:]


@dataclass(frozen=True)
class Exposed:
    """What one job does to each receiver. NaN is "not known", or "not in use"."""

    excess_db: Floats
    """Of the average level or the maximum, whichever is further over its limit."""
    distance_m: Floats
    nights_far_over: NDArray[np.integer]
    """Nights at `Grading.relocate_over_db` or more."""
    vibration_category: NDArray[np.integer]
    floor_mm_s: Floats
    is_home: Flags
    is_sensitive: Flags


def grade(grading: Grading, at: Exposed) -> NDArray[np.int64]:
    """A `Response` for each receiver."""
    felt = (at.vibration_category > 0) | (at.floor_mm_s >= NEEDS_WARNING_MM_S)
    severe = at.vibration_category > 1
    steps = np.select(
        [
            (at.nights_far_over >= grading.relocate_nights) | severe,
            at.excess_db >= grading.visit_over_db,
            (at.excess_db >= grading.letter_over_db) | (at.distance_m <= grading.letter_within_m) | felt,
            (at.excess_db > 0) & (at.distance_m <= grading.notice_within_m),
        ],
        [Response.RELOCATION, Response.VISIT, Response.LETTER, Response.NOTICE],
        Response.NONE,
    )
    if grading.sensitive_step_up:
        steps = steps + (at.is_sensitive & (steps > Response.NONE))
    steps = np.where(at.is_sensitive & (at.distance_m <= SENSITIVE_WITHIN_M), np.maximum(steps, Response.LETTER), steps)
    return np.minimum(steps, np.where(at.is_home, Response.RELOCATION, Response.VISIT)).astype(np.int64)
