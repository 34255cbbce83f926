"""Each surface that a road section could have, with its correction and price, or the reason that it cannot be used."""

from dataclasses import dataclass, field, replace
from typing import Any

from assessments.errors import InputError
from surfaces.methods.corrections import CorrectionSet
from surfaces.methods.economics import CANDIDATES, OwnRate, Rates
from surfaces.methods.names import known_surface
from surfaces.methods.snapshot import RoadRow
from surfaces.methods.spread import correction_2014_db

Row = dict[str, Any]


@dataclass(frozen=True)
class Engineering:
    """What the engineer has decided for a section."""

    polymer: bool = False
    strengthening: bool = False
    ruled_out: dict[str, str] = field(default_factory=dict)
    """Each surface, with the reason."""

    def __or__(self, other: "Engineering") -> "Engineering":
        return Engineering(
            self.polymer or other.polymer, self.strengthening or other.strengthening, self.ruled_out | other.ruled_out
        )


def candidate_names(own_rates: list[OwnRate]) -> list[str]:
    return list(dict.fromkeys([*CANDIDATES, *(rate["surface"] for rate in own_rates)]))


def candidates(road: RoadRow, corrections: CorrectionSet, rates: Rates, engineering: Engineering) -> list[Row]:
    """Plain JSON, to be frozen with a run. `unusable` says why a surface cannot be compared, or is ""."""
    rows = []
    for name in candidate_names(rates.own):
        row = _priced(name, road, rates, engineering)
        try:
            found = corrections.correct(name, road["heavy_pct"], road["speed_kmh"])
            row |= {
                "correction_db": found.correction_db,
                "correction_2014_db": correction_2014_db(corrections, name, road["heavy_pct"], road["speed_kmh"]),
                "notes": list(found.notes),
                "uncertainty_db": found.uncertainty_db,
            }
        except InputError:
            row |= {"correction_db": None, "notes": [], "unusable": f"{corrections.name} has no correction for it."}
        rows.append(row)
    return rows


def present_surface(road: RoadRow, rates: Rates, engineering: Engineering) -> Row:
    """The surface that the section has, laid again as it is. Its pavement already carries it."""
    surface = known_surface(road["surface"])
    name = surface.name if surface else road["surface"] or "The present surface"
    row = _priced(name, road, rates, replace(engineering, strengthening=False))
    return row | {
        "correction_db": road["surface_correction_db"],
        "correction_2014_db": road.get("correction_2014_db"),
        "notes": road["notes"],
        "uncertainty_db": road["uncertainty_db"],
    }


def paved_width_m(road: RoadRow) -> float:
    return road["width_m"] - road["median_m"]


def _priced(name: str, road: RoadRow, rates: Rates, engineering: Engineering) -> Row:
    surface = known_surface(name)
    price = rates.price(name, surface, road["aadt"], engineering.polymer, engineering.strengthening)
    if name in engineering.ruled_out:
        unusable = f"Ruled out: {engineering.ruled_out[name]}"
    elif price is None:
        unusable = f"The guide gives no {rates.setting} cost for it. Enter your own rate to include it."
    else:
        unusable = "" if price.life_years else "The guide gives no life for it. Add one to your own rate."
    return {
        "surface": name,
        "family": surface.family.value if surface else "",
        "cost_per_m2": price and price.laying + price.strengthening,
        "whole_of_life_per_m2": price and price.whole_of_life,
        "strengthened": bool(price and price.strengthening),
        "life_years": price and price.life_years,
        "basis": price.basis if price else "",
        "unusable": unusable,
    }
