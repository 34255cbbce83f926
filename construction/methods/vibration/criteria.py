"""Limits for vibration, airblast and ground-borne noise, and what exceeding them obliges. Tables 2 to 5."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

NO_RESULT, WITHIN, OVER_A, OVER_B = -1, 0, 1, 2
CATEGORY_NAMES = {
    NO_RESULT: "Not assessed",
    WITHIN: "Within Category A",
    OVER_A: "Over Category A",
    OVER_B: "Over Category B",
}
TONES: dict[int, Literal["good", "warn", "bad"]] = {WITHIN: "good", OVER_A: "warn", OVER_B: "bad"}
OBLIGATIONS = {
    OVER_A: "Engage a suitably qualified person to assess the vibration and to bring it within Category A as far as "
    "is practicable. Prepare a schedule, and tell the neighbours before work starts.",
    OVER_B: "The work may go ahead only if a suitably qualified person assesses, monitors and mitigates the "
    "vibration and its effects at the buildings at risk.",
}


class Limits(NamedTuple):
    a: float
    b: float


# Inside the building, by receiver and period. Other occupied buildings have none at night or for blasting.
OCCUPANT_LIMITS_MM_S = {
    ("occupied-ppf", "night"): Limits(0.3, 1.0),
    ("occupied-ppf", "day"): Limits(1.0, 5.0),
    ("occupied-ppf", "blasting"): Limits(5.0, 10.0),
    ("occupied-other", "day"): Limits(2.0, 5.0),
}
BUILDING_CATEGORY_A_MM_S = 5.0
AIRBLAST_LIMITS_DB = Limits(120.0, 133.0)  # A for occupied PPFs; B for every building.
GROUND_BORNE_LIMITS_DB = {"night": Limits(30.0, 35.0), "day": Limits(35.0, 40.0)}

LOWEST_FREQUENCY_HZ = 4.0
_BS_5228_HZ = (LOWEST_FREQUENCY_HZ, 15.0, 40.0)
_BS_5228_MM_S = {"light": (15.0, 20.0, 50.0), "reinforced": (50.0, 50.0, 50.0)}

# Unchecked: the text of DIN 4150-3 was not available. A project can state its own limits instead.
_DIN_HZ = (10.0, 50.0, 100.0)
DIN_SHORT_TERM_MM_S = {"commercial": (20.0, 40.0, 50.0), "dwelling": (5.0, 15.0, 20.0), "sensitive": (3.0, 8.0, 10.0)}
DIN_LONG_TERM_MM_S = {"commercial": 10.0, "dwelling": 5.0, "sensitive": 2.5}

PERCEPTION = (
    (10.0, "Likely to be intolerable for more than a very brief time"),
    (1.0, "Likely to cause complaints in homes, but tolerable with warning and an explanation"),
    (0.3, "Possibly just felt in homes"),
    (0.14, "Possibly just felt in the most sensitive situations"),
    (0.0, "Unlikely to be felt"),
)


def obligations(category: int) -> list[str]:
    """What must be done at this category, gravest first."""
    return [f"{CATEGORY_NAMES[over]}: {OBLIGATIONS[over]}" for over in (OVER_B, OVER_A) if category >= over]


def perception(ppv_mm_s: float) -> str:
    """How vibration at this level feels to a person. Table 2.

    >>> perception(0.3)
    'Possibly just felt in homes'
    """
    return next(words for threshold, words in PERCEPTION if ppv_mm_s >= threshold)


def cosmetic_damage_mm_s(structure: str, character: str, frequency_hz: float | None) -> float:
    """Category B at the foundation: table 4, halved for continuous vibration. An unknown frequency takes the lowest.

    >>> cosmetic_damage_mm_s("light", "transient", 27.5), cosmetic_damage_mm_s("light", "continuous", None)
    (35.0, 7.5)
    """
    transient = float(np.interp(frequency_hz or 0.0, _BS_5228_HZ, _BS_5228_MM_S[structure]))
    return transient / 2 if character == "continuous" else transient


def din_4150_mm_s(building_class: str, character: str, frequency_hz: float | None) -> float:
    """The guideline value of DIN 4150-3 (unchecked). Continuous vibration takes the long-term value.

    >>> din_4150_mm_s("dwelling", "transient", 30)
    10.0
    """
    if character == "continuous":
        return DIN_LONG_TERM_MM_S[building_class]
    return float(np.interp(frequency_hz or 0.0, _DIN_HZ, DIN_SHORT_TERM_MM_S[building_class]))


def frequency_warnings(frequency_hz: float | None) -> list[str]:
    if frequency_hz is None or frequency_hz >= LOWEST_FREQUENCY_HZ:
        return []
    return [
        f"The frequency, {frequency_hz:g} Hz, is below table 4's range of 4 Hz and above. "
        "The 4 Hz limit is used; ask a specialist, as displacement matters at low frequencies."
    ]


@dataclass(frozen=True)
class Criteria:
    """The limits that a project works to: the guide's, with DIN 4150-3 or its own figures where conditions say so."""

    din_4150: bool = False
    night_a_mm_s: float | None = None
    night_b_mm_s: float | None = None
    day_a_mm_s: float | None = None
    day_b_mm_s: float | None = None
    blasting_a_mm_s: float | None = None
    blasting_b_mm_s: float | None = None
    other_a_mm_s: float | None = None
    other_b_mm_s: float | None = None
    building_a_mm_s: float | None = None
    building_b_mm_s: float | None = None

    @property
    def has_own_limits(self) -> bool:
        return self != Criteria(self.din_4150)

    def occupants(self, receiver: str, period: str, character: str) -> Limits | None:
        """The limits inside an occupied building, or None where only the building's own limits apply."""
        row = "blasting" if character == "blasting" else period
        guide = OCCUPANT_LIMITS_MM_S.get((receiver, row))
        return guide and self._stated(row if receiver == "occupied-ppf" else "other", guide)

    def building(self, structure: str, din_class: str, character: str, frequency_hz: float | None) -> Limits:
        """The limits against damage. DIN 4150-3 has one value, which stands as Category B."""
        if self.din_4150:
            damage = din_4150_mm_s(din_class, character, frequency_hz)
        else:
            damage = cosmetic_damage_mm_s(structure, character, frequency_hz)
        return self._stated("building", Limits(BUILDING_CATEGORY_A_MM_S, damage))

    def _stated(self, row: str, usual: Limits) -> Limits:
        """Category A is never above B. A stated A above the usual B lifts B only for occupants, never for damage."""
        a, b = getattr(self, f"{row}_a_mm_s") or usual.a, getattr(self, f"{row}_b_mm_s")
        b = b or (usual.b if row == "building" else max(a, usual.b))
        return Limits(min(a, b), b)


def limits(
    receiver: str,
    period: str = "day",
    character: str = "continuous",
    structure: str = "light",
    frequency_hz: float | None = None,
) -> Limits:
    """The guide's limits for an "occupied-ppf", "occupied-other" or "building". Table 3.

    >>> limits("occupied-ppf", "night"), limits("occupied-other", "night")
    (Limits(a=0.3, b=1.0), Limits(a=5.0, b=7.5))
    """
    guide = Criteria()
    return guide.occupants(receiver, period, character) or guide.building(structure, "", character, frequency_hz)
