"""What to do about a reseal, and the quieter surface to lay in its place. Roadnoise's own rules."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple, TypedDict

from surfaces.methods import costs
from surfaces.methods.economics import CANDIDATES
from surfaces.methods.names import known_surface
from surfaces.methods.reseal.impact import NOTICED_DB, size_of
from surfaces.methods.surface_warnings import meets
from surfaces.methods.wording import dollars

USUAL_AADT = 10_000
"""Only for comparing the lives of surfaces, where the traffic is not known."""


class Alternative(TypedDict):
    surface: str
    change_db: float | None
    """From the surface that is there now."""
    times_the_cost: float | None
    extra_per_m2: float | None
    extra_cost: float | None
    """Over the reseal's own area, once that is known."""


class Reseal(NamedTuple):
    before: str
    after: str
    before_db: float | None
    aadt: float = USUAL_AADT
    required: tuple[str, ...] = ()
    """The surfaces that conditions require here."""


@dataclass(frozen=True)
class Pricing:
    setting: costs.Setting = "rural"
    base_rate_per_m2: float | None = None

    def relative(self, name: str) -> float | None:
        surface = known_surface(name)
        return (
            costs.relative_cost(surface, self.setting) if surface and costs.usual_cost(surface, self.setting) else None
        )

    def a_year(self, name: str, aadt: float) -> float | None:
        surface, cost = known_surface(name), self.relative(name)
        life_years = costs.life_years(surface, aadt) if surface else None
        return cost / life_years if cost and life_years else None


def alternative(reseal: Reseal, correction_db: Callable[[str], float | None], pricing: Pricing) -> Alternative:
    """The cheapest by the year that meets any condition, or else is no louder than today's.

    Without a condition it is of the old surface's family or the new one's, which are known to suit the road.
    """
    families = {surface.family for name in (reseal.before, reseal.after) if (surface := known_surface(name))}

    def will_do(name: str) -> bool:
        if reseal.required:
            return all(meets(name, required) for required in reseal.required)
        surface, own_db = known_surface(name), correction_db(name)
        is_as_quiet = own_db is not None and reseal.before_db is not None and own_db - reseal.before_db < NOTICED_DB
        return is_as_quiet and surface is not None and surface.family in families

    names = (reseal.before, *CANDIDATES, *reseal.required)
    priced = [(cost, name) for name in names if will_do(name) and (cost := pricing.a_year(name, reseal.aadt))]
    name = min(priced, key=lambda each: each[0])[1] if priced else (*reseal.required, reseal.before)[0]
    own_db, own, planned = correction_db(name), pricing.relative(name), pricing.relative(reseal.after)
    rate = pricing.base_rate_per_m2
    return {
        "surface": name,
        "change_db": None if own_db is None or reseal.before_db is None else own_db - reseal.before_db,
        "times_the_cost": own / planned if own and planned else None,
        "extra_per_m2": (own - planned) * rate if own and planned and rate else None,
        "extra_cost": None,
    }


def _costing(instead: Alternative) -> str:
    extra, times = instead["extra_cost"], instead["times_the_cost"]
    if times is None:
        return f"{instead['surface']} (the guide cannot price the difference)"
    if round(times, 1) == 1 and not extra:
        return f"{instead['surface']}, for about the same cost"
    if extra is None:
        return f"{instead['surface']}, at {times:.1f} times the cost"
    return f"{instead['surface']}, for about {dollars(abs(extra))} {'more' if extra > 0 else 'less'}"


def action(verdict: str, change_db: float, homes: int | None, instead: Alternative | None, is_planned: bool) -> str:
    """For a reseal that breaks no condition. `homes` is None where they were not counted."""
    if verdict == "unknown":
        return "Supply what is missing, and check again."
    if instead is None:
        return "Go ahead." if is_planned else "None."
    if homes == 0:
        return "Go ahead: no PPF is affected." if is_planned else "None: no PPF is affected."
    surface, size = _costing(instead), size_of(change_db)
    if not is_planned:
        return f"At the next reseal, {'consider' if size == 'slight' else 'lay'} {surface}."
    return {
        "slight": f"Go ahead, and tell the neighbours. To avoid any rise, lay {surface}.",
        "clear": f"Consider {surface}. Otherwise, tell the neighbours first.",
        "large": f"Change to {surface}, or get an acoustics assessment first.",
    }[size]


def action_on_breach(instead: Alternative) -> str:
    return f"Meet the condition with {_costing(instead)}."
