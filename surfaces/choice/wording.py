"""The sentences that a page and its report share."""

from assessments.methods.counting import counted
from surfaces.methods import spread
from surfaces.methods.candidates import Row
from surfaces.methods.snapshot import reflects
from surfaces.methods.wording import dollars, signed
from surfaces.scenarios.wording import uncertainty

Summary = Row


def comparison_answer(summary: Summary, rows: list[Row]) -> list[str]:
    ranked = [row for row in rows if row["rank"]]
    if not ranked:
        return ["No surface can be ranked.", "Each is ruled out, or has no cost or correction. The table says which."]
    best, quietest = ranked[0], min(ranked, key=lambda row: row["change_db"])
    lead = f"Keeping {best['surface']}" if best["is_present"] else best["surface"]
    unsettled, name = _is_unsettled(summary), summary["section"]["name"]
    said = [
        f"{lead} ranks first for {name}, on draft corrections."
        if unsettled
        else f"{lead} is the best value for {name}."
    ]
    said.append(_effect(best, unsettled))
    if quietest["change_db"] < best["change_db"] - 0.05:
        said.append(f"The quietest is {quietest['surface']}. {_effect(quietest, unsettled)}")
    if unsettled:
        said.append(f"{spread.WHY} The dollar values below, and so the ranking, rest on them.")
    if not summary["ppfs"]:
        said.append(f"No PPF is within {summary['reach_m']} m of the road, so this ranking is by cost alone.")
    return said


def _is_unsettled(summary: Summary) -> bool:
    return spread.is_unsettled(summary["correction_set"]["key"])


def _effect(row: Row, unsettled: bool) -> str:
    cost = f"It costs about {dollars(row['cost'])} to lay and lasts {counted(row['life_years'], 'year')}"
    most = round(row["best_reduction_db"], 1)
    if not most:
        return f"{cost}."
    heard = f"{cost}. PPFs get up to {abs(most):g} dB {'quieter' if most > 0 else 'louder'}"
    if "change_2014_db" in row:
        return f"{heard}; the 2014 corrections make the change at the road {signed(row['change_2014_db'])} dB."
    return (
        f"{heard}."
        if unsettled
        else f"{heard}, which is {'worth' if most > 0 else 'a loss of'} {dollars(abs(row['benefit']))}."
    )


def stress_sentence(stress: Summary) -> str:
    speed, area = stress["advisory_speed_kmh"], stress["area"].replace("-", " ")
    causes = [f"a {speed:g} km/h corner" if speed else "a straight road", f"a gradient of {stress['gradient_pct']:g}%"]
    if area:
        causes.append(f"{stress['trucks_a_lane']:,.0f} trucks a lane a day at the {area}")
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
    limits = " or ".join(f"{limit_db:g}" for limit_db in summary.get("category_a_db", summary["criteria"][:1]))
    category = f"Category A ({limits} dB or less)"
    if not best["cost"]:
        return [_why_nothing(summary, category)]
    reached = f"all {total:,}" if best["in_category_a"] == total > 1 else f"{best['in_category_a']:,} of {total:,}"
    over_life = " more over the whole of life" if summary["basis"]["cost_basis"] == "whole-of-life" else ""
    said = [
        f"About {dollars(best['cost'])}{over_life} puts {reached} PPFs in {category}, "
        f"against {today['in_category_a']:,} untreated.",
        f"Plan {summary['best']} {plan_works(best)}. {_worth(summary, best)}",
    ]
    if summary["basis"]["target"] == "all" and best["in_category_a"] < total:
        said.append(
            f"None of the options tried can do that for the other {counted(total - best['in_category_a'], 'PPF')}. "
            "Add a rate for a quieter surface, or a barrier, or consider treating those buildings."
        )
    return said


def _worth(summary: Summary, best: Row) -> str:
    if not _is_unsettled(summary):
        value = "1.2% of the median house price for each decibel at each PPF"
        return f"The quiet that it buys is worth {dollars(best['benefit'])}, at {value}."
    if not summary.get("with_2014"):
        return spread.WHY
    before, after = summary["with_2014"]
    return f"{spread.WHY} With the withdrawn 2014 set it puts {after:,} in Category A, against {before:,} untreated."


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
    works = [f"resurfaces {plan['resurfaced_m']:,.0f} m"] if plan["resurfaced_m"] else []
    if plan["barrier_m"]:
        works.append(f"builds {plan['barrier_m']:,.0f} m of barrier")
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
    if any(reflects(barrier) for barrier in plan["barriers"]):
        said.append(
            "A hard wall adds up to 1.5 dB across the road. The full prediction counts that; the search does not."
        )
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
