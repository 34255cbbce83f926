"""An appraisal in plain words, the same on its pages and in the report."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from django.template.defaultfilters import pluralize

from assessments.methods.counting import counted
from assessments.methods.decibels import whole_db
from assessments.methods.wording import day, listed
from surfaces.methods import nzs6806
from surfaces.methods.levels import Level, ScenarioLevels
from surfaces.methods.mitigation.effects import Effect
from surfaces.methods.mitigation.pricing import Item
from surfaces.methods.wording import dollars
from surfaces.mitigation.findings import AreaFindings, Findings, OptionFindings
from surfaces.mitigation.models import Appraisal

SCALE = "Scores run from −3 (much worse than no mitigation) to +3 (much better). Their total is only a guide."
IN_BRACKETS = "Figures in brackets use the withdrawn 2014 surface corrections in place of the draft."


class Row(NamedTuple):
    heading: str
    cells: list[str]


def works(items: Sequence[Item]) -> str:
    lengths: dict[str, float] = {}
    for item in items:
        lengths[item.what] = lengths.get(item.what, 0) + item.line.length
    return listed([f"{length_m:,.0f} m of {what}" for what, length_m in lengths.items()]) if items else "None"


def option_rows(area: AreaFindings) -> list[Row]:
    """Each option's figures, as rows under a column for each."""

    def row(heading: str, cell: Callable[[OptionFindings], str]) -> Row:
        return Row(heading, [cell(option) if option.items else "–" for option in area.options])

    rows = [
        Row("Works", [works(option.items) for option in area.options]),
        Row("PPFs in Category A / B / C", [_both(option, _counts) for option in area.options]),
        row("Average reduction (dB)", lambda option: _both(option, _average)),
        row("Greatest reduction (dB)", lambda option: _both(option, lambda found: _tenths(found.most_db))),
        row(f"Gives the {_needed_db(area)} dB needed", _is_enough),
        row("Cost to build", lambda option: dollars(option.cost.build) if option.cost else "Not priced"),
        row("Whole-of-life cost", lambda option: dollars(option.cost.whole_of_life) if option.cost else "Not priced"),
        row("Benefit", _benefit),
        row("Benefit-cost ratio", ratio),
    ]
    if any(option.effect and option.effect.worst_rise_db >= 0.5 for option in area.options):
        rises = row("Greatest rise elsewhere (dB)", lambda each: _both(each, lambda e: _tenths(e.worst_rise_db)))
        rows.insert(5, rises)
    return rows


def _needed_db(area: AreaFindings) -> int:
    return nzs6806.needed_reduction_db(area.counts["B"] + area.counts["C"])


def _both(option: OptionFindings, figure: Callable[[Effect], str]) -> str:
    if option.effect is None:
        return "Not predicted"
    return _bracketed([figure(option.effect), figure(option.effect_2014 or option.effect)])


def _counts(found: Effect) -> str:
    return "\u00a0/\u00a0".join(f"{count:,}" for count in found.counts.values())


def _tenths(value_db: float) -> str:
    return f"{nzs6806.change_db(0, value_db) + 0:.1f}".replace("-", "−")


def _average(found: Effect) -> str:
    return "–" if found.average_db is None else _tenths(found.average_db)


def _is_enough(option: OptionFindings) -> str:
    if option.effect is None or option.effect.average_db is None:
        return "–"
    if option.effect_2014 and option.effect_2014.is_enough != option.effect.is_enough:
        return _both(option, lambda found: "Yes" if found.is_enough else "No")
    return f"{'Yes' if option.effect.is_enough else 'No'}{', marginally' if option.effect.is_marginal else ''}"


def _benefit(option: OptionFindings) -> str:
    values = (option.benefit(), option.benefit(with_2014=True))
    return _bracketed([dollars(value) for value in values if value is not None])


def _bracketed(figures: Sequence[str]) -> str:
    """With the corrections in use, and then with the 2014 set if that differs."""
    now, *then = dict.fromkeys(figures or "–")
    return f"{now} ({then[0]})" if then else now


def ratio(option: OptionFindings) -> str:
    if option.cost and option.cost.whole_of_life <= 0:
        return "No extra cost"
    found = (value for value in (option.ratio(), option.ratio_2014) if value is not None)
    return _bracketed([f"{value:,.{0 if value >= 10 else 1}f}".replace("-", "−") for value in found])


def area_headline(area: AreaFindings) -> str:
    counts, loudest = area.counts, max(area.ppfs, key=lambda ppf: ppf.level_db or 0, default=None)
    if loudest is None or loudest.level_db is None:
        return "No assessed PPF is in this area."
    return (
        f"With no mitigation, this area has {counted(counts['B'], 'PPF')} in Category B and {counts['C']:,} in "
        f"Category C. The loudest is {loudest.label} at {whole_db(loudest.level_db)} dB."
    )


def choice(area: AreaFindings) -> str:
    record = area.record
    if area.chosen is None or record.chosen_on is None:
        return "No option has been chosen."
    if not area.is_settled:
        return f"“{area.chosen.record}” has changed since it was chosen, and the choice has not been confirmed."
    return f"Chosen by {record.chosen_by} on {day(record.chosen_on)}: {area.chosen.record}."


def shortfall(area: AreaFindings) -> str:
    found = area.chosen.effect if area.chosen and area.chosen.items else None
    if found is None or found.average_db is None or found.is_enough:
        return ""
    return f"On its own it gives this area {_tenths(found.average_db)} dB, short of the {found.needed_db} dB expected."


def recommendation(found: Findings) -> str:
    """What to build and what it costs, or why there is nothing."""
    if found.applicability is None:
        return f"{found.appraisal.do_minimum} has no result yet."
    said, undecided = [], sum(not area.is_settled for area in found.areas)
    if found.schedule:
        cost = f", at about {dollars(found.cost.build)} to build" if found.cost else ""
        if (
            found.cost
            and found.cost.whole_of_life > 0
            and dollars(found.cost.whole_of_life) != dollars(found.cost.build)
        ):
            period = counted(found.appraisal.period_years, "year")
            cost += f", or {dollars(found.cost.whole_of_life)} more than do-minimum over {period}"
        said.append(f"The best practicable option is {works(found.schedule)}{cost}.")
    elif found.applicability.applies is False:
        said.append("The standard calls for no mitigation.")
    elif not found.over:
        said.append("No mitigation is needed: every PPF that the standard covers is in Category A.")
    elif not undecided and not found.in_no_area:
        said.append("No quieter surface or barrier is practicable.")
    if undecided:
        said.append(f"An option has yet to be chosen for {undecided:,} of {counted(len(found.areas), 'area')}.")
    if count := len(found.in_no_area):
        said.append(f"{counted(count, 'PPF')} over Category A {pluralize(count, 'is,are')} in no assessment area.")
    return " ".join(said)


def outcome(found: Findings) -> str:
    """Where the chosen works leave the PPFs."""
    if not (found.schedule and found.final and found.minimum):
        return ""
    after, before = found.final.summary["counts"], found.minimum.summary["counts"]
    said = (
        f"It leaves {counted(after['B'], 'PPF')} in Category B and {after['C']:,} in Category C, against "
        f"{before['B']:,} and {before['C']:,} with no mitigation."
    )
    if older := found.final.summary.get("with_2014"):
        counts = older["counts"]
        said += f" With the withdrawn 2014 surface corrections it would leave {counts['B']:,} and {counts['C']:,}."
    return said


def treatment(ppfs: Sequence[Level]) -> str:
    if not ppfs:
        return ""
    needed = [nzs6806.building_reduction_db(ppf.level_db or 0) for ppf in ppfs]
    span = " to ".join(map(str, sorted({min(needed), max(needed)})))
    return (
        f"Treatment should be offered for the {counted(len(ppfs), 'building') if len(ppfs) > 1 else 'one building'} "
        f"in Category C, which must reduce the noise by {span} dB to reach {nzs6806.INDOOR_DB} dB indoors."
    )


def net_change(final: ScenarioLevels, nothing: ScenarioLevels) -> str:
    """What neighbours get from the project as recommended, against not building it."""
    pairs = ((nothing.level_db(ppf.id), ppf.level_db) for ppf in final.ppfs)
    changes = [nzs6806.change_db(old, new) for old, new in pairs if old is not None and new is not None]
    if not changes:
        return ""

    def some(sizes: list[float], word: str) -> str:
        return f"{counted(len(sizes), 'PPF')} {pluralize(len(sizes), 'is,are')} {word} by up to {max(sizes):.1f} dB"

    louder, quieter = [db for db in changes if db >= 1], [-db for db in changes if db <= -1]
    parts = [some(sizes, word) for sizes, word in ((louder, "louder"), (quieter, "quieter")) if sizes]
    if not parts:
        return "Compared with do-nothing, no PPF changes by as much as 1 dB."
    rest = len(changes) - len(louder) - len(quieter)
    steady = [f"{rest:,} {pluralize(rest, 'changes,change')} by under 1 dB"] if rest else []
    return f"Compared with do-nothing, {listed([*parts, *steady])}."


def money_basis(appraisal: Appraisal) -> str:
    said = []
    if rate := appraisal.base_rate_per_m2:
        own = [f"{each['surface']} at ${each['cost_per_m2']:,.2f}" for each in appraisal.own_rates]
        extras = {"polymer modified bitumen": appraisal.polymer, "strengthening": appraisal.strengthening}
        said.append(
            f"Surfaces are priced over the traffic lanes as multiples of chipseal at ${rate:,.2f} a m²"
            + (f", except {listed(own)}" if own else "")
            + (f", with {listed(added)}" if (added := [name for name, on in extras.items() if on]) else "")
            + "."
        )
    if rate := appraisal.barrier_rate_per_m2:
        said.append(f"Barriers are priced at ${rate:,.0f} a m² of face, built once.")
    said.append(
        f"Whole-of-life cost is the extra over do-minimum for {counted(appraisal.period_years, 'year')}, discounted at "
        f"{appraisal.discount_pct:g}%, without traffic management or delay."
    )
    if price := appraisal.house_price:
        said.append(
            f"The benefit set against it is 1.2% of ${price:,.0f} for each decibel at every assessed PPF, in the area "
            "or not, as in the Guide to state highway road surface noise (2014). The formula in NZS 6806 was not "
            "available, and may give other ratios."
        )
    return " ".join(said)
