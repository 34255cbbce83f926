"""Each surface that a road section could have, with its correction and price, or the reason that it cannot be used."""

from contextlib import suppress
from typing import Any

from assessments.errors import InputError
from surfaces.methods.corrections import CorrectionSet
from surfaces.methods.economics import CANDIDATES, Rates
from surfaces.methods.names import parse_surface
from surfaces.methods.surface import Surface


def known_surface(name: str) -> Surface | None:
    with suppress(InputError):
        return parse_surface(name)
    return None


def candidate_names(rates: Rates) -> list[str]:
    return list(dict.fromkeys([*CANDIDATES, *(rate["surface"] for rate in rates.own)]))


def candidate(
    name: str, road: dict[str, Any], corrections: CorrectionSet, rates: Rates, *, polymer: bool, strengthening: bool
) -> dict[str, Any]:
    """Plain JSON, to be frozen with a run. `unusable` says why the surface cannot be compared, or is ""."""
    surface = known_surface(name)
    price = rates.price(name, surface, road["aadt"], polymer, strengthening)
    found: dict[str, Any] = {
        "surface": name,
        "family": surface.family.value if surface else "",
        "correction_db": None,
        "notes": [],
        "laying_per_m2": price.laying if price else None,
        "strengthening_per_m2": price.strengthening if price else 0.0,
        "life_years": price.life_years if price else None,
        "basis": price.basis if price else "",
        "unusable": ""
        if price
        else f"The guide gives no {rates.setting} cost for it. Enter your own rate to include it.",
    }
    try:
        correction = corrections.correct(name, road["heavy_pct"], road["speed_kmh"])
    except InputError:
        return found | {"unusable": f"{corrections.name} has no correction for it."}
    return found | {"correction_db": correction.correction_db, "notes": list(correction.notes)}
