"""Ranks the surfaces for one road section by the value of their quiet less their whole-of-life cost."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from assessments.methods.counting import counted
from assessments.methods.decibels import whole_db_array
from surfaces.methods.candidates import Row
from surfaces.methods.economics import benefit_dollars
from surfaces.methods.surface import ASPHALTS, Family
from surfaces.methods.wording import signed

_SELF_CLEANING_KMH = 100  # Surface guide (2014), 2.6


@dataclass(frozen=True)
class Exposed:
    """The PPFs beside a section, as they are today."""

    section_energy: NDArray[np.float64]
    total_energy: NDArray[np.float64]
    category_a_db: float | NDArray[np.float64]

    def levels_db(self, change_db: float) -> NDArray[np.float64]:
        """With the section's own noise changed by this much, and every other road as it is."""
        return 10 * np.log10(self.total_energy + self.section_energy * (10 ** (change_db / 10) - 1))


@dataclass(frozen=True)
class Terms:
    area_m2: float
    speed_kmh: float
    stress_class: int
    house_price: float


def rank(present: Row, candidates: list[Row], exposed: Exposed, terms: Terms) -> list[Row]:
    """Best first, then those that cannot be ranked. Rows are as `candidates.candidate` gives them."""
    others = [each for each in candidates if each["surface"] != present["surface"]]
    rows = [_appraise(each, present, exposed, terms) for each in (present, *others)]
    today = rows[0]["whole_of_life"]
    for row in rows:
        row["extra_cost"] = None if None in (today, row["whole_of_life"]) else row["whole_of_life"] - today
        row["benefit_cost_ratio"] = row["benefit"] / row["extra_cost"] if _buys_quiet(row) else None
        row["reasons"] = [row["unusable"]] if row["unusable"] else _reasons(row, present, terms)
    ranked = sorted((row for row in rows if not row["unusable"]), key=lambda row: row["whole_of_life"] - row["benefit"])
    numbered = [row | {"rank": place} for place, row in enumerate(ranked, start=1)]
    return numbered + [row | {"rank": None} for row in rows if row["unusable"]]


def _buys_quiet(row: Row) -> bool:
    return (row["extra_cost"] or 0) > 0 and (row["benefit"] or 0) > 0


def _appraise(candidate: Row, present: Row, exposed: Exposed, terms: Terms) -> Row:
    row = candidate | _money(candidate, terms) | {"is_present": candidate is present}
    row |= dict.fromkeys(("change_db", "best_reduction_db", "in_category_a", "benefit"))
    if candidate["correction_db"] is not None:
        change_db = candidate["correction_db"] - present["correction_db"]
        levels = exposed.levels_db(change_db)
        reductions = exposed.levels_db(0) - levels
        row |= {
            "change_db": change_db,
            "best_reduction_db": float(max(reductions, key=abs, default=0)),
            "in_category_a": int((whole_db_array(levels) <= exposed.category_a_db).sum()),
            "benefit": benefit_dollars(float(reductions.sum()), terms.house_price),
        }
        if None not in (candidate.get("correction_2014_db"), present.get("correction_2014_db")):
            row["change_2014_db"] = candidate["correction_2014_db"] - present["correction_2014_db"]
    return row


def _money(candidate: Row, terms: Terms) -> Row:
    rates = {"cost": candidate["cost_per_m2"], "whole_of_life": candidate["whole_of_life_per_m2"]}
    return {name: None if rate is None else rate * terms.area_m2 for name, rate in rates.items()}


def _reasons(row: Row, present: Row, terms: Terms) -> list[str]:
    change_db = round(row["change_db"], 1)
    noise = f"{abs(change_db):g} dB {'louder' if change_db > 0 else 'quieter'} than {present['surface']}."
    reasons = ["The present surface." if row["is_present"] else noise if change_db else "No change in noise."]
    if change_db and "change_2014_db" in row:
        reasons.append(f"The 2014 corrections make the change {signed(row['change_2014_db'])} dB.")
    elif row["benefit_cost_ratio"] is not None:
        reasons.append(f"Each extra dollar buys ${row['benefit_cost_ratio']:.2f} of quiet.")
    reasons.append(f"{row['basis']}, relaid every {counted(row['life_years'], 'year')}.")
    if row["family"] == Family.CHIPSEAL and terms.stress_class > 1:
        reasons.append(f"Check that chipseal will stand stress class {terms.stress_class}.")
    if row["family"] in ASPHALTS and present["family"] not in ASPHALTS and not row["strengthened"]:
        reasons.append("Needs a pavement design check.")
    if row["family"] == Family.POROUS and terms.speed_kmh < _SELF_CLEANING_KMH:
        reasons.append("May clog and grow louder at this speed.")
    return reasons
