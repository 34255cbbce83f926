"""Results in plain words, the same on pages and in reports."""

from collections.abc import Sequence
from statistics import fmean
from typing import NamedTuple

from django.template.defaultfilters import pluralize

from assessments.documents.model import Tone
from assessments.methods.counting import counted
from assessments.methods.decibels import whole_db
from assessments.methods.wording import listed
from surfaces.methods import spread
from surfaces.methods.applicability import AlteredRoadTest, Applicability, TestedPpf
from surfaces.methods.comparison import Cluster, Comparison
from surfaces.methods.corrections import CRTN_UNCERTAINTY_DB
from surfaces.methods.levels import ScenarioLevels
from surfaces.methods.noise_map import BEYOND_REACH_M
from surfaces.methods.nzs6806 import INDOOR_DB
from surfaces.methods.wording import signed
from surfaces.scenarios.summary import Governed, Summary, governed_of

TONES: dict[str, Tone] = {"A": "good", "B": "warn", "C": "bad"}


class Verdict(NamedTuple):
    title: str
    reasons: str
    tone: Tone


def headline(summary: Summary) -> str:
    ppfs, counts, loudest = summary["ppfs"], summary["counts"], summary["loudest"]
    if not ppfs:
        return f"No PPF is within {summary['reach_m']} m of the road."
    if not loudest:
        return "No PPF has a result, because no road with traffic is in range."
    over, judged = counts["B"] + counts["C"], sum(counts.values())
    limits = " or ".join(map(str, sorted({kind["criteria"][0] for kind in governed_of(summary)})))
    if over:
        share = f"{over:,} of {counted(judged, 'PPF')} {pluralize(over, 'is,are')} over"
    else:
        share = "The one PPF is within" if judged == 1 else f"All {judged:,} PPFs are within"
    said = f"{share} the Category A level of {limits} dB; the loudest is {loudest['label']} at "
    said += f"{whole_db(loudest['level_db'])} dB."
    return (
        said if judged == ppfs else f"{said} {ppfs - judged:,} more {pluralize(ppfs - judged, 'has,have')} no result."
    )


def tone(summary: Summary) -> Tone:
    if sum(summary["counts"].values()) < max(1, summary["ppfs"]):
        return "info"
    return next(TONES[category] for category in "CBA" if summary["counts"][category])


def with_2014(summary: Summary, where: str = "") -> str:
    """How far the result rests on the draft corrections, or "" where it uses others."""
    older, loudest = summary.get("with_2014"), summary["loudest"]
    if not spread.is_unsettled(summary["correction_set"]["key"]) or not loudest:
        return ""
    if not (older and older["loudest"]):
        return f"{spread.WHY} The withdrawn 2014 set gives levels that are up to several decibels lower."
    now, then = summary["counts"], older["counts"]
    then_db, now_db = whole_db(older["loudest"]["level_db"]), whole_db(loudest["level_db"])
    return (
        f"{spread.WHY} With the withdrawn 2014 set, the loudest PPF{where} is at {then_db} dB against {now_db}, "
        f"Category B has {then['B']:,} against {now['B']:,}, and Category C has {then['C']:,} against {now['C']:,}."
    )


def road_name(kind: Governed) -> str:
    is_busy_new = kind["road_type"] == "new" and kind["criteria"][0] > 57
    return "new road with over 75,000 vehicles a day" if is_busy_new else f"{kind['road_type']} road"


def categories(criteria: Sequence[int]) -> str:
    return (
        f"Under NZS 6806, Category A is up to {criteria[0]} dB and Category B up to {criteria[1]} dB. Above that is "
        f"Category C, where the building may need treating to reach {INDOOR_DB} dB indoors."
    )


def criteria_in_use(summary: Summary) -> str:
    if len(kinds := governed_of(summary)) == 1:
        return categories(summary["criteria"])
    each = [
        f"{counted(k['ppfs'], 'PPF')} by the {road_name(k)} ({k['criteria'][0]} and {k['criteria'][1]} dB)"
        for k in kinds
    ]
    return f"Each PPF takes the Category A and B levels of the road that governs it: {listed(each)}."


def uncertainty(uncertainty_db: float) -> str:
    said = "Each level is uncertain by at least ± 4 dB (95% confidence)"
    if uncertainty_db > CRTN_UNCERTAINTY_DB:
        said += f", and by up to ± {uncertainty_db:g} dB for the surfaces used, which vary from site to site"
    return said + "."


def contour_extent(reach_m: float) -> str:
    return (
        f"Lines and contours are 1.5 m above the ground, and stop {reach_m + BEYOND_REACH_M:g} m from the road. "
        "Each PPF is judged at its own loudest wall and floor."
    )


def change_range(changes_db: Sequence[float]) -> str:
    """
    >>> change_range([0.0, 0.0]), change_range([-3.2, 0.8])
    ('No level changes.', 'Levels change by −3.2 to +0.8 dB.')
    """
    if not any(changes_db):
        return "No level changes."
    ends = dict.fromkeys(map(signed, (min(changes_db), max(changes_db))))
    return f"Levels change by {' to '.join(ends)} dB."


def change(comparison: Comparison, scenario: ScenarioLevels) -> str:
    """One scenario against the base."""
    over, was_over = (counts["B"] + counts["C"] for counts in map(comparison.counts, (scenario, comparison.base)))
    said = (
        f"{counted(over, 'PPF')} over Category A, against {was_over:,}. {change_range(comparison.changes_db(scenario))}"
    )
    return f"{said} {_change_with_2014(comparison, scenario)}".strip()


def _change_with_2014(comparison: Comparison, scenario: ScenarioLevels) -> str:
    pairs = [(comparison.base.levels.get(ppf.id), ppf) for ppf in scenario.ppfs]
    changes = [
        (new.level_db - old.level_db, new.level_2014_db - old.level_2014_db)
        for old, new in pairs
        if old and old.level_db and new.level_db and old.level_2014_db and new.level_2014_db
    ]
    if not any(abs(draft - older) >= 0.5 for draft, older in changes):
        return ""
    draft, older = (signed(fmean(column)) for column in zip(*changes, strict=True))
    return f"The average is {draft} dB, or {older} dB with the 2014 corrections."


def _movement(ppf: TestedPpf) -> str:
    if ppf.do_nothing_db is None:
        return f"{ppf.label}, which hears no road without the project and {ppf.do_minimum_db:.1f} dB with it"
    needed = f"where the test needs {ppf.needed_db} dB" if ppf.needed_db else "and stays under 64 dB"
    levels = f"{ppf.do_nothing_db:.1f} to {ppf.do_minimum_db:.1f} dB"
    return f"{ppf.label}, which changes by {signed(ppf.change_db)} dB ({levels}) {needed}"


def altered_road(test: AlteredRoadTest) -> str:
    if test.closest is None:
        return f"No PPF beside an existing road has a level in both {test.do_nothing} and {test.do_minimum}."
    if test.altered:
        count = len(test.triggers)
        said = f"{counted(count, 'PPF')} meet{pluralize(count, 's,')} the test for an altered road, most clearly"
    else:
        said = "No PPF meets the test for an altered road. The nearest to it is"
    said = f"{said} {_movement(test.closest)}."
    return f"{said} This is marginal: half a decibel would reverse it." if test.marginal else said


def verdict(found: Applicability) -> Verdict:
    """Whether NZS 6806 applies, and why."""
    reasons = [_reason(found, road_type) for road_type in ("new", "altered") if found.ppfs_by(road_type)]
    said = " ".join(reasons) or "No PPF is near enough to the road for the standard to cover it."
    if found.applies is None:
        return Verdict("Whether NZS 6806 applies is not yet known", said, "info")
    title = "NZS 6806 applies" if found.applies else "NZS 6806 does not apply"
    rests_on_test = not found.applies_to("new") and found.is_busy("altered")
    if rests_on_test and found.test and (found.test.marginal or found.turns_on_corrections):
        return Verdict(f"{title}, but only marginally", said, "warn")
    if found.applies and len(found.covered) < len(found.do_minimum.ppfs):
        title += f" to the {'new' if found.applies_to('new') else 'altered'} road only"
    return Verdict(title, said, "warn" if found.applies else "good")


def _reason(found: Applicability, road_type: str) -> str:
    if not found.is_busy(road_type):
        return f"The {'new' if road_type == 'new' else 'existing'} road carries under 2,000 vehicles a day."
    if road_type == "new":
        return f"The project builds a new road, which governs {counted(len(found.ppfs_by('new')), 'PPF')}."
    if found.test is None:
        return "The test for an altered road needs a do-nothing scenario to compare with."
    said = altered_road(found.test)
    return f"{said} With the 2014 corrections the test comes out the other way." if found.turns_on_corrections else said


def cluster_name(cluster: Cluster) -> str:
    more = len(cluster.labels) - 2
    return " and ".join(cluster.labels) if more < 1 else f"{', '.join(cluster.labels[:2])} and {more:,} more"


def enough(effective: bool, marginal: bool) -> str:
    return f"{'Enough' if effective else 'Not enough'}{' (marginal)' if marginal else ''}"


ALTERED_ROAD_RULE = (
    "A road is altered where a PPF's do-minimum level is at least 64 dB and 3 dB above do-nothing, or at least 68 dB "
    "and 1 dB above. A change is taken from unrounded levels, and is marginal within 0.5 dB of its threshold."
)
MITIGATION_RULE = (
    "Mitigation should give 3 dB on average to a cluster of PPFs, or 5 dB to one on its own. A cluster here is the "
    "PPFs that do-minimum leaves over Category A, each within 100 m of another on the same side of the road."
)
UNCHECKED = "This rule has not been checked against the text of the standard."
