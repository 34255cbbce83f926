"""An outcome in plain words and a few figures."""

from typing import Any, NotRequired, TypedDict

import numpy as np
from numpy.typing import NDArray

from assessments.methods.counting import counted
from assessments.methods.decibels import whole_db, whole_db_array
from construction.methods.noise import NEAREST_M, RANGE_M
from construction.methods.prediction.crews import unlikely_totals
from construction.methods.prediction.detailed.warnings import only_by_model, warnings_of
from construction.methods.prediction.inputs import Receivers, Site, Work
from construction.methods.prediction.levels import concerned, has_screens, setback_of
from construction.methods.prediction.programme import Exposure
from construction.methods.prediction.verdicts import Verdicts


class Setback(TypedDict):
    limit_db: int
    lafmax_limit_db: int | None
    neighbours: str
    period: int
    setback_m: int | None


class Summary(TypedDict):
    """What pages and documents lead with. The last five are None if no receiver is judged."""

    sentence: str
    over: int
    over_unscreened: int
    only_by_model: NotRequired[int]
    """How many within 200 m comply by the detailed method but not by the guide's."""
    incomplete: bool
    screened: bool
    setbacks: list[Setback]
    warnings: list[str]
    dominant: str | None
    worst_id: int | None
    worst_db: int | None
    worst_limit_db: int | None
    worst_column: int | None
    """Given only where longer works would have a lower limit."""


def _receivers_are(chosen: NDArray[np.bool_]) -> str:
    return counted(int(chosen.sum()), "receiver is", "receivers are")


def sentence(receivers: Receivers, work: Work, outcome: Verdicts) -> str:
    """The answer, for someone who is not an acoustician."""
    if not work.plant:
        return "Noise is not assessed: this activity has no plant with a noise level."
    if not work.shifts.periods():
        return "Noise is not assessed: no shift falls between this activity's dates."
    unplaced = np.isnan(outcome.laeq_db) & ~np.isnan(outcome.limit_db)
    if unplaced.any() and np.isnan(outcome.excess_db).all():
        return "Noise is not assessed: no occupied receiver has a known distance from this work."
    if np.isnan(outcome.excess_db).all():
        return "No receiver is in use during this work, so no noise limit applies."
    said = _over(receivers, outcome) if outcome.over.any() else _within(receivers, outcome)
    return f"{said} {_receivers_are(unplaced)} not assessed, for want of a distance." if unplaced.any() else said


def _within(receivers: Receivers, outcome: Verdicts) -> str:
    if (nearest := _worst(outcome)) is None:
        return "No receiver is over the limit for average noise."
    level_db, limit_db = whole_db(outcome.laeq_db[nearest]), outcome.limit_db[nearest]
    return (
        "No receiver is over the limit for average noise; "
        f"the closest to it is {receivers.labels[nearest]} at {level_db} dB against {limit_db:.0f} dB."
    )


def _over(receivers: Receivers, outcome: Verdicts) -> str:
    worst = outcome.worst_first[0]
    periods = {period.short_name for period in outcome.at["period"][outcome.over]}
    all_by_average = (outcome.excess_db[outcome.over] > 0).all()
    limit = f"the {periods.pop()} limit" if len(periods) == 1 and all_by_average else "a noise limit"
    if outcome.excess_db[worst] > 0:
        figures = f"{whole_db(outcome.laeq_db[worst])} dB against {outcome.limit_db[worst]:.0f} dB"
    else:
        at = outcome.at[worst]
        figures = f"{whole_db(at['lafmax_db'])} dB at its loudest against {at['lafmax_limit_db']:.0f} dB"
    lead = ": " if outcome.over.sum() == 1 else "; the worst is "
    return f"{_receivers_are(outcome.over)} over {limit}{lead}{receivers.labels[worst]} at {figures}."


def _warnings(site: Site, work: Work, outcome: Verdicts) -> list[str]:
    at, no_maximum = outcome.at, [plant.name for plant in work.plant if plant.maximum_db is None]
    far, inside = outcome.over & (at["distance_m"] > RANGE_M), at["distance_m"] <= NEAREST_M
    typed = ~site.receivers.located & ~np.isnan(outcome.laeq_db)
    names = ", ".join(no_maximum) if len(no_maximum) < len(work.plant) else "any of the plant"
    applies = {
        f"The loudest moment (LAFmax) is not fully assessed: there is no maximum level for {names}.": bool(no_maximum),
        "The loudest moment (LAFmax) is an estimate: where none is published, it is taken as 5 dB over the machine's "
        "level, or 10 dB for impact plant.": work.maximum_is_estimated,
        f"Of those over, {counted(int(far.sum()), 'is', 'are')} beyond the method's range of 200 m, "
        "where it over-predicts because it leaves out absorption by ground and air.": far.any()
        and not work.is_detailed,
        f"{_receivers_are(inside)} inside the work or within 1 m of it, and taken to be 1 m away.": inside.any(),
        "Screening holds only for barriers of at least 10 kg/m² with no gaps.": (
            bool(work.barriers or site.outdoors.hoardings) if work.is_detailed else _is_screened(outcome)
        ),
        f"{_receivers_are(typed)} not on the map, so no screen is counted there.": (
            has_screens(site, work) and typed.any() and not work.is_detailed
        ),
    }
    of_the_model = warnings_of(site, work, outcome) if work.is_detailed else []
    return unlikely_totals(work) + of_the_model + [warning for warning, it_does in applies.items() if it_does]


def _is_screened(outcome: Verdicts) -> bool:
    return bool((outcome.at["unscreened_db"] > outcome.laeq_db + 0.05).any())


def _setbacks(site: Site, work: Work, outcome: Verdicts) -> list[Setback]:
    """The distance that would meet each pair of limits in use, strictest first."""
    chosen = ~np.isnan(outcome.excess_db) & (outcome.over | concerned(outcome.levels))
    judged, residential = outcome.at[chosen], site.receivers.residential[chosen]
    pairs = judged["limit_db"].astype(int) * 1000 + np.nan_to_num(judged["lafmax_limit_db"]).astype(int)
    setbacks: list[Setback] = []
    for first, count in zip(*np.unique(pairs, return_index=True, return_counts=True)[1:], strict=True):
        at = judged[first]
        laeq_db, lafmax_db = (
            int(at["limit_db"]),
            None if np.isnan(at["lafmax_limit_db"]) else int(at["lafmax_limit_db"]),
        )
        setbacks.append(
            {
                "limit_db": laeq_db,
                "lafmax_limit_db": lafmax_db,
                "neighbours": f"{count:,} {'residential' if residential[first] else 'commercial'}",
                "period": at["period"].index,
                "setback_m": setback_of(work, laeq_db, lafmax_db),
            }
        )
    return setbacks


def _worst(outcome: Verdicts) -> int | None:
    candidates = (outcome.over | concerned(outcome.levels)) & ~np.isnan(outcome.excess_db)
    in_order = outcome.worst_first[candidates[outcome.worst_first]]
    return int(in_order[0]) if len(in_order) else None


def summarise(site: Site, work: Work, outcome: Verdicts) -> Summary:
    summary: Summary = {
        "sentence": sentence(site.receivers, work, outcome),
        "over": int(outcome.over.sum()),
        "over_unscreened": int((whole_db_array(outcome.at["unscreened_db"]) > outcome.limit_db).sum()),
        "only_by_model": int(only_by_model(work, outcome).sum()),
        "incomplete": not work.plant or bool((np.isnan(outcome.laeq_db) & ~np.isnan(outcome.limit_db)).any()),
        "screened": _is_screened(outcome),
        "setbacks": _setbacks(site, work, outcome),
        "warnings": _warnings(site, work, outcome) if work.plant else [],
        "dominant": None,
        "worst_id": None,
        "worst_db": None,
        "worst_limit_db": None,
        "worst_column": None,
    }
    if (worst := _worst(outcome)) is None:
        return summary
    at = outcome.at[worst]
    column = int(site.criteria.columns(at["duration_days"]))
    longest = site.criteria.limits([site.receivers.ids[worst]], [site.receivers.residential[worst]], [10_000])
    return summary | {
        "dominant": work.plant[at["dominant"]].name,
        "worst_id": int(site.receivers.ids[worst]),
        "worst_db": whole_db(at["laeq_db"]),
        "worst_limit_db": int(at["limit_db"]),
        "worst_column": column if longest[0, at["period"].index, 0] < at["limit_db"] else None,
    }


def summarise_programme(receivers: Receivers, exposure: Exposure) -> dict[str, Any]:
    """The same for all the activities together. It speaks of average levels only, since maximums do not add."""
    at = exposure.at
    by_day, by_night = at["days_over"] > 0, at["nights_over"] > 0
    said = "No receiver is over the limit for average noise at any time in the programme."
    unplaced = np.isnan(at["day_db"]) & np.isnan(at["night_db"])
    if unplaced.all():
        said = "Noise is not assessed: no activity has both plant and a known distance to a receiver."
    elif (over := by_day | by_night).any():
        worst = worst_exposed_first(at)[0]
        half = "night" if at["night_excess_db"][worst] >= np.nan_to_num(at["day_excess_db"][worst], nan=0) else "day"
        said = (
            f"{_receivers_are(over)} over a noise limit at some time in the programme; the worst is "
            f"{receivers.labels[worst]}, {at[f'{half}_excess_db'][worst]:.0f} dB over "
            f"{'at night' if half == 'night' else 'by day'}."
        )
    if unplaced.any() and not unplaced.all():
        said += f" {_receivers_are(unplaced)} not assessed, for want of a distance."
    return {
        "sentence": said,
        "receivers": len(at),
        "over": int((by_day | by_night).sum()),
        "over_by_day": int(by_day.sum()),
        "over_by_night": int(by_night.sum()),
        "only_together": int(at["only_together"].sum()),
        "longest_run": int(at["longest_run"].max(initial=0)),
        "respite_breached": int((at["respite_breached"] > 0).sum()),
    }


def worst_exposed_first(at: NDArray[Any]) -> NDArray[np.intp]:
    """The positions of `EXPOSURE` records, by how far they go over a limit."""
    return np.argsort(-np.fmax(at["day_excess_db"], at["night_excess_db"]), kind="stable")
