"""The sentences that a page and its report share."""

from typing import Any

from assessments.methods.counting import counted
from surfaces.methods.candidates import Row
from surfaces.methods.wording import dollars
from surfaces.scenarios.wording import uncertainty

Summary = dict[str, Any]


def comparison_answer(summary: Summary, rows: list[Row]) -> list[str]:
    ranked = [row for row in rows if row["rank"]]
    if not ranked:
        return ["No surface can be ranked.", "Each is ruled out, or has no cost or correction. The table says which."]
    best, quietest = ranked[0], min(ranked, key=lambda row: row["change_db"])
    lead = f"Keeping {best['surface']}" if best["is_present"] else best["surface"]
    said = [f"{lead} is the best value for {summary['section']['name']}.", _effect(best)]
    if quietest["change_db"] < best["change_db"] - 0.05:
        said.append(f"The quietest is {quietest['surface']}. {_effect(quietest)}")
    if not summary["ppfs"]:
        said.append(f"No PPF is within {summary['reach_m']} m of the road, so this ranking is by cost alone.")
    return said


def _effect(row: Row) -> str:
    cost = f"It costs about {dollars(row['cost'])} to lay and lasts {counted(row['life_years'], 'year')}"
    most = round(row["best_reduction_db"], 1)
    if not most:
        return f"{cost}."
    worth = f"{'worth' if most > 0 else 'a loss of'} {dollars(abs(row['benefit']))}"
    return f"{cost}. PPFs get up to {abs(most):g} dB {'quieter' if most > 0 else 'louder'}, which is {worth}."


def stress_sentence(stress: Summary) -> str:
    speed, area = stress["advisory_speed_kmh"], stress["area"].replace("-", " ")
    causes = [f"a {speed:g} km/h corner" if speed else "a straight road", f"a gradient of {stress['gradient_pct']:g}%"]
    causes += [f"{stress['trucks_a_lane']:,.0f} trucks a lane a day at the {area}"] * bool(area)
    return (
        f"Class {stress['level']} on a scale from 1 (low) to 6 (high), from {', '.join(causes[:-1])} and {causes[-1]}."
    )


def money_basis(basis: Summary) -> str:
    return (
        f"{basis['setting'].capitalize()} chipseal at ${basis['base_rate_per_m2']:,.2f} a m², over the traffic lanes. "
        f"Whole-of-life costs cover relaying for {counted(basis['period_years'], 'year')}, discounted at "
        f"{basis['discount_pct']:g}%, and leave out traffic management and delay. Each decibel at each PPF is worth "
        f"1.2% of ${basis['house_price']:,.0f}."
    )


def treatment_answer(summary: Summary) -> list[str]:
    today, best, total = summary["curve"][0], summary["curve"][summary["best"]], summary["ppfs"]
    category = f"Category A ({summary['criteria'][0]} dB or less)"
    if not best["cost"]:
        return [_why_nothing(summary, category)]
    reached = f"all {total:,}" if best["in_category_a"] == total > 1 else f"{best['in_category_a']:,} of {total:,}"
    over_life = " more over the whole of life" * (summary["basis"]["cost_basis"] == "whole-of-life")
    said = [
        f"About {dollars(best['cost'])}{over_life} puts {reached} PPFs in {category}, "
        f"against {today['in_category_a']:,} untreated.",
        f"Plan {summary['best']} {plan_works(best)}. The quiet that it buys is worth {dollars(best['benefit'])}, "
        "at 1.2% of the median house price for each decibel at each PPF.",
    ]
    if summary["basis"]["target"] == "all" and best["in_category_a"] < total:
        said.append(
            f"None of the options tried can do that for the other {counted(total - best['in_category_a'], 'PPF')}. "
            "Add a rate for a quieter surface, or a barrier, or consider treating those buildings."
        )
    return said


def _why_nothing(summary: Summary, category: str) -> str:
    over = summary["ppfs"] - summary["curve"][0]["in_category_a"]
    if not over and summary["basis"]["target"] != "most-benefit":
        return f"Every PPF is already in {category}, so no treatment is needed."
    if len(summary["curve"]) > 1:
        cheapest = summary["curve"][1]["cost"]
        return f"The budget is too small to help. The first plan on the curve costs {dollars(cheapest)}."
    if not over:
        return "No quieter surface or barrier fits the budget."
    return f"None of the options tried brings a PPF into {category}. Add a rate for a quieter surface, or a barrier."


def plan_works(plan: Row) -> str:
    works = [f"resurfaces {plan['resurfaced_m']:,.0f} m"] * bool(plan["resurfaced_m"])
    works += [f"builds {plan['barrier_m']:,.0f} m of barrier"] * bool(plan["barrier_m"])
    return " and ".join(works) or "leaves the road as it is"


def assurance(summary: Summary) -> str:
    expected, found = summary["curve"][summary["best"]]["in_category_a"], summary["confirmed_in_category_a"]
    check = "confirms" if found == expected else f"finds {found:,} rather than"
    proof = "The solver proved that no plan does better" if summary["proven"] else "It is the best plan found"
    return (
        f"A full CRTN prediction of plan {summary['best']} {check} {counted(expected, 'PPF')} in Category A, with "
        f"every level within {max(summary['confirmed_within_db'], 0.1):.1f} dB of the search's. {proof}, working in "
        f"stretches of about {summary['stretch_m']:.0f} m. {uncertainty(summary['uncertainty_db'])} "
        "The plan leaves no margin for that."
    )


def plan_cautions(plan: Row) -> list[str]:
    laid = [part for part in plan["sections"] if part["resurfaced"]]
    said = [
        f"{part['surface']} lasts only {counted(part['life_years'], 'year')} under this traffic, "
        f"against {part['was_life_years']:g} for {part['was']}. Rule it out, or count whole-of-life cost."
        for part in laid
        if part["life_years"] <= (part["was_life_years"] or 0) / 2
    ]
    return list(dict.fromkeys([*said, *(note for part in plan["sections"] for note in part["notes"])]))


def search_basis(summary: Summary) -> list[tuple[str, str]]:
    basis = summary["basis"]
    counts = (
        "Building it now."
        if basis["cost_basis"] == "laying"
        else ("Whole-of-life cost, less that of resealing with the present surface where that has a price.")
    )
    facts = [
        (
            "PPFs",
            f"{summary['ppfs']:,} within {summary['reach_m']} m of the road, each at its loudest façade and floor.",
        ),
        ("Cost counted", counts),
        ("Prices", money_basis(basis)),
        ("Shortest new surface", f"{basis['minimum_length_m']:,.0f} m"),
    ]
    if basis["target"] != "all":
        facts.append(("Budget", f"${basis['budget']:,.0f}"))
    if basis["barrier_rate_per_m2"]:
        heights = ", ".join(f"{height:g}" for height in basis["heights_m"])
        facts.append(("Barriers", f"Heights of {heights} m, at ${basis['barrier_rate_per_m2']:,.0f} a m² of face."))
    reasons: dict[str, list[str]] = {}
    for names, reason in summary["left_out"]:
        reasons.setdefault(names, []).append(reason)
    return facts + [(f"Not tried: {names}", " ".join(said)) for names, said in reasons.items()]
