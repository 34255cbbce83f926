"""Prices, whole-of-life cost and the value of quiet. Surface guide (2014), sections 3.11 and 3.12."""

import math
from dataclasses import dataclass
from typing import TypedDict

from surfaces.methods import costs
from surfaces.methods.names import tidy
from surfaces.methods.surface import ASPHALTS, Surface

VALUE_OF_A_DECIBEL = 0.012
"""As a share of the national median house price, for each dwelling."""

# The surfaces in table 3.3, and the two quietest in the 2022 report, which need the user's own rate.
CANDIDATES = (
    *("Grade 2", "Grade 3", "Grade 4", "Grade 5", "Grade 6", "Grade 2/4", "Grade 3/5", "Grade 4/6"),
    *("AC-10", "AC-14", "AC-20", "SMA-10", "SMA-14", "PA-10 30 mm", "PA-10-HS", "PA-10 50 mm", "PA-7 40 mm"),
)


def benefit_dollars(reduction_db: float, house_price: float) -> float:
    """The value of decibels of reduction, summed over dwellings.

    >>> benefit_dollars(10, 500_000)
    60000.0
    """
    return reduction_db * (VALUE_OF_A_DECIBEL * house_price)


def present_cost(laying_cost: float, life_years: float, period_years: float, discount_pct: float) -> float:
    """Lay now and at the end of each life, less the unused share of the last layer when the period ends.

    >>> present_cost(100, 10, 25, 0), round(present_cost(100, 10, 20, 5), 1)
    (250.0, 161.4)
    """
    layers = math.ceil(period_years / life_years)
    discount = 1 / (1 + discount_pct / 100)
    unused = layers - period_years / life_years
    return laying_cost * (sum(discount ** (n * life_years) for n in range(layers)) - unused * discount**period_years)


class OwnRate(TypedDict):
    surface: str
    cost_per_m2: float
    life_years: float | None


@dataclass(frozen=True)
class Price:
    """Dollars a square metre."""

    laying: float
    strengthening: float
    """Paid once, under asphalt."""
    life_years: float | None
    whole_of_life: float | None
    basis: str


@dataclass(frozen=True)
class Rates:
    setting: costs.Setting
    base_rate_per_m2: float
    discount_pct: float
    period_years: float
    own: list[OwnRate]
    """The user's own `cost_per_m2` and `life_years` for a `surface`, which come before the guide's."""

    def price(
        self, name: str, surface: Surface | None, aadt: float, polymer: bool, strengthening: bool
    ) -> Price | None:
        """None where nobody gives a cost. `surface` is None for a product that is known only by name."""
        own = next((rate for rate in self.own if tidy(rate["surface"]) == tidy(name)), None)
        relative = costs.usual_cost(surface, self.setting) if surface else None
        life: float | None = costs.life_years(surface, aadt) if surface else None
        if own:
            laying, life, basis = own["cost_per_m2"], own["life_years"] or life, "Your own rate"
        elif surface and relative is not None:
            relative = costs.relative_cost(surface, self.setting, polymer=polymer) or relative
            laying, basis = relative * self.base_rate_per_m2, f"{relative:g} × the chipseal rate"
        else:
            return None
        is_asphalt = surface is None or surface.family in ASPHALTS
        structure = costs.STRENGTHENING_EXTRA * self.base_rate_per_m2 if strengthening and is_asphalt else 0.0
        lifetime = structure + present_cost(laying, life, self.period_years, self.discount_pct) if life else None
        return Price(laying, structure, life, lifetime, basis)
