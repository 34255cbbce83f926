"""Results in plain words, the same on pages and in reports."""

from typing import Any, Literal

from django.template.defaultfilters import pluralize

from assessments.methods.decibels import whole_db
from surfaces.methods.comparison import AlteredRoadTest, Cluster, Comparison, Outcome
from surfaces.methods.corrections import CRTN_UNCERTAINTY_DB
from surfaces.methods.noise_map import BEYOND_REACH_M
from surfaces.methods.nzs6806 import INDOOR_DB

TONES: dict[str, Any] = {"A": "good", "B": "warn", "C": "bad", "": ""}


def headline(summary: dict[str, Any]) -> str:
    ppfs, counts, loudest = summary["ppfs"], summary["counts"], summary["loudest"]
    if not ppfs:
        return f"No PPF is within {summary['reach_m']} m of the road."
    if not loudest:
        return "No PPF has a result, because no road with traffic is in range."
    limit, over, judged = summary["criteria"][0], counts["B"] + counts["C"], sum(counts.values())
    worst = f"the loudest is {loudest['label']} at {whole_db(loudest['level_db'])} dB"
    missing = f" {ppfs - judged:,} more {pluralize(ppfs - judged, 'has,have')} no result." * (judged < ppfs)
    if over:
        share = f"{over:,} of {judged:,} PPF{pluralize(judged)} {pluralize(over, 'is,are')}"
        return f"{share} over the Category A level of {limit} dB; {worst}.{missing}"
    every = "The one PPF is" if judged == 1 else f"All {judged:,} PPFs are"
    return f"{every} within the Category A level of {limit} dB; {worst}.{missing}"


def tone(summary: dict[str, Any]) -> Literal["info", "good", "warn", "bad"]:
    if sum(summary["counts"].values()) < max(1, summary["ppfs"]):
        return "info"
    return next(TONES[category] for category in "CBA" if summary["counts"][category])


def categories(criteria: list[int]) -> str:
    return (
        f"Under NZS 6806, Category A is up to {criteria[0]} dB and Category B up to {criteria[1]} dB. Above that is "
        f"Category C, where the building may need treating to reach {INDOOR_DB} dB indoors."
    )


def uncertainty(uncertainty_db: float) -> str:
    said = "Each level is uncertain by at least ± 4 dB (95% confidence)"
    if uncertainty_db > CRTN_UNCERTAINTY_DB:
        said += f", and by up to ± {uncertainty_db:g} dB for the surfaces used, which vary from site to site"
    return said + "."


def contour_extent(reach_m: float) -> str:
    return (
        f"Contours are 1.5 m above the ground. They stop {reach_m + BEYOND_REACH_M:g} m from the road, "
        "so the blank beyond them is not calculated, and may not be quiet."
    )


def signed(change_db: float | None, places: int = 0) -> str:
    if change_db is None:
        return ""
    return f"{change_db:+.{places}f}".replace("-", "−") if round(change_db, places) else f"{0:.{places}f}"


def change(comparison: Comparison, outcome: Outcome) -> str:
    """One scenario against the base."""
    now, before = (comparison.counts(one) for one in (outcome, comparison.base))
    over, was_over = now["B"] + now["C"], before["B"] + before["C"]
    changes = comparison.changes_db(outcome)
    said = f"{outcome.name}: {over:,} PPF{pluralize(over)} over Category A, against {was_over:,}."
    if not any(changes):
        return f"{said} No level changes by a whole decibel."
    low, high = min(changes), max(changes)
    return f"{said} Levels change by {signed(low)}{f' to {signed(high)}' * (low != high)} dB."


def altered_road(test: AlteredRoadTest) -> str:
    if not test.altered:
        return f"{test.do_minimum} does not make this an altered road: no PPF rises enough above {test.do_nothing}."
    count, worst = len(test.triggers), max(test.triggers, key=lambda trigger: trigger["do_minimum_db"])
    before = "no result" if worst["do_nothing_db"] is None else f"{whole_db(worst['do_nothing_db'])} dB"
    return (
        f"{test.do_minimum} makes this an altered road, so NZS 6806 applies. {count:,} PPF{pluralize(count)} "
        f"meet{pluralize(count, 's,')} the test, such as {worst['label']}, which goes from {before} to "
        f"{whole_db(worst['do_minimum_db'])} dB."
    )


def cluster_name(cluster: Cluster) -> str:
    more = len(cluster.labels) - 2
    return " and ".join(cluster.labels) if more < 1 else f"{', '.join(cluster.labels[:2])} and {more:,} more"


ALTERED_ROAD_RULE = (
    "A road is altered where a PPF's do-minimum level is at least 64 dB and 3 dB above do-nothing, or at least 68 dB "
    "and 1 dB above. This rule has not been checked against the text of the standard."
)
MITIGATION_RULE = (
    "Mitigation should give 3 dB on average to a cluster of PPFs, or 5 dB to one on its own. A cluster here is the "
    "PPFs that do-minimum leaves over Category A, each within 100 m of another on the same side of the road; those "
    "that an option leaves unchanged are not listed. This rule has not been checked against the text of the standard."
)
