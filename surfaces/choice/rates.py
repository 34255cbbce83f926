"""The lists that people type into a study: their own rates, and barrier heights."""

import re
from typing import TypeGuard

from django.core.exceptions import ValidationError

from surfaces.methods.economics import OwnRate
from surfaces.methods.names import LONGEST_NAME, known_surface

MOST_RATES = 20
MOST_HEIGHTS = 6
_NUMBER = r"[0-9]+(?:\.[0-9]+)?"
_RATE = re.compile(rf"(.+?) ?[:=] ?\$?({_NUMBER})(?: ?/ ?m[2²])?(?:, ({_NUMBER})(?: years?)?)?")


def read_rates(text: str) -> list[OwnRate]:
    rates: list[OwnRate] = []
    for line in filter(None, (" ".join(line.split()) for line in text.splitlines())):
        if not (match := _RATE.fullmatch(line[: 2 * LONGEST_NAME])):
            raise ValidationError(f"“{line}” cannot be read. Write it like PA-7 40 mm: 45, or PA-7 40 mm: 45, 8 years.")
        life_years = float(match[3]) if match[3] else None
        rates.append({"surface": match[1], "cost_per_m2": float(match[2]), "life_years": life_years})
    return rates


def write_rates(rates: list[OwnRate]) -> str:
    return "\n".join(
        f"{rate['surface']}: {rate['cost_per_m2']:g}"
        + (f", {rate['life_years']:g} years" if rate["life_years"] else "")
        for rate in rates
    )


def tidy_rates(rates: object) -> list[OwnRate]:
    if not isinstance(rates, list) or len(rates) > MOST_RATES:
        raise ValidationError({"own_rates": f"Give a list of up to {MOST_RATES} rates."})
    tidied = [_tidy_rate(rate) for rate in rates]
    if len({rate["surface"] for rate in tidied}) < len(tidied):
        raise ValidationError({"own_rates": "Give each surface one rate."})
    return tidied


def _tidy_rate(rate: object) -> OwnRate:
    given = rate if isinstance(rate, dict) else {}
    name = given.get("surface")
    if not isinstance(name, str) or not 0 < len(name) <= 100 or not name.isprintable():
        raise ValidationError({"own_rates": "Each rate needs a surface, a cost_per_m2 and perhaps life_years."})
    cost, life = given.get("cost_per_m2"), given.get("life_years")
    if not _within(cost, 0.01, 10_000) or not (life is None or _within(life, 1, 200)):
        raise ValidationError({"own_rates": f"{name} needs a cost up to $10,000 a m², and any life of 1 to 200 years."})
    surface = known_surface(name)
    return {"surface": surface.name if surface else name, "cost_per_m2": cost, "life_years": life}


def tidy_heights(heights: object) -> list[float]:
    if not isinstance(heights, list) or len(heights) > MOST_HEIGHTS or not all(_within(h, 0.5, 12) for h in heights):
        raise ValidationError({"heights_m": f"Give up to {MOST_HEIGHTS} heights, each from 0.5 to 12 m."})
    return sorted({float(height) for height in heights})


def _within(value: object, low: float, high: float) -> TypeGuard[float]:
    return isinstance(value, int | float) and not isinstance(value, bool) and low <= value <= high
