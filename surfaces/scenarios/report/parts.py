"""What every road-traffic noise report says, and the working report that says only that."""

import re
from collections.abc import Iterator

from django.utils import timezone

from assessments.accounts.models import User
from assessments.documents.model import Block, Bullets, Document, Heading, Notice, Paragraph
from assessments.methods.counting import counted
from assessments.methods.premises import PPF_MEANING
from assessments.methods.wording import day
from surfaces.scenarios import wording
from surfaces.scenarios.report import tables
from surfaces.scenarios.report.maps import Atlas
from surfaces.scenarios.results import Calculated, SideBySide

_METHOD = (
    "Levels are predicted by the Calculation of Road Traffic Noise (CRTN, 1988), with the annual average daily traffic "
    "as the 18-hour flow and LAeq(24h) taken as L10(18h) less 3 dB. They are free field, at the loudest wall and floor "
    "of each PPF, and are judged to the whole decibel, halves up. Buildings and hard walls across the road reflect."
)
_LIMITS = (
    "Reflections in retained cuttings and between facing barriers, and levels indoors, are not modelled.",
    "The software's rules for skewed and double barriers, reflecting walls and dual carriageways have not been checked "
    "against the text of CRTN, nor its distances and tests against that of NZS 6806.",
)
_GOVERNING = (
    "Where new and altered roads are both in range of a PPF, it takes the criteria of the one that would be louder "
    "there with no screening and like surfaces."
)
_SAID_TO_THE_USER = ". Edit the scenario to remove them"  # In results of earlier releases.


def method(compared: SideBySide, modelled: Calculated) -> Iterator[Block]:
    summary = modelled.summary
    ground = "a terrain model" if summary["has_terrain"] else "flat ground"
    if design := summary.get("design_surface"):
        ground += f" with the earthworks in {design}"
    walls = [f"{w['name']} ({w['height_m']:g} m)" for w in modelled.site["barriers"] if w["status"] == "existing"]
    yield Paragraph(f"{_METHOD} {_GOVERNING}" if len(summary.get("governed", ())) > 1 else _METHOD)
    yield Paragraph(
        f"The model has {counted(summary['buildings'], 'building')}, {ground}, and {summary['soft_ground_pct']:g}% "
        f"soft ground outside any mapped areas. Existing barriers: {'; '.join(walls) or 'none'}."
    )
    for label in compared.labels:
        yield Paragraph(f"{label['notice']} Source: {label['source']}.")
    warnings = [_with_names(said.replace(_SAID_TO_THE_USER, ""), modelled) for said in compared.warnings]
    if not any(result.checks for result in compared.results):
        warnings.append("The model has not been checked against measurements at this site.")
    yield Bullets([wording.uncertainty(compared.uncertainty_db), *warnings, *_LIMITS])


def _with_names(warning: str, result: Calculated) -> str:
    """The engine knows road sections only by their order, which a reader cannot see."""
    if not (found := re.match(r"Road sections? (\d+(?:, \d+)*):", warning)):
        return warning
    roads, numbers = result.site["roads"], [int(number) for number in found[1].split(", ")]
    if max(numbers) > len(roads) or warning not in result.summary["warnings"]:
        return warning
    return "; ".join(roads[number - 1]["name"] for number in numbers) + warning[found.end() - 1 :]


def ppf_schedule(atlas: Atlas, shown: Calculated, stepwise: bool = False) -> Iterator[Block]:
    if not atlas.numbered:
        yield Paragraph("No PPF is within the assessment distance.")
        return
    yield Paragraph(wording.contour_extent(shown.summary["reach_m"]))
    yield from atlas.sheets(shown)
    yield tables.levels(atlas, stepwise)


def working_report(compared: SideBySide, user: User) -> Document:
    """Any scenarios side by side. It is not reviewed, and recommends nothing."""
    project, atlas = compared.base.scenario.project, Atlas(compared)
    return Document(
        title="Road-traffic noise: scenarios compared" if compared.others else "Road-traffic noise prediction",
        subtitle=project.name,
        reference=", ".join(dict.fromkeys(f"Corrections: {each['status_label'].lower()}" for each in compared.labels)),
        facts=[("Prepared by", str(user)), ("Date", day(timezone.localdate()))],
        mark="Out of date" if any(result.stale_reason for result in compared.results) else "",
        blocks=[
            *_findings(compared, atlas),
            Heading("Roads and method"),
            tables.traffic(compared.results),
            *method(compared, compared.base),
            Heading("Each PPF"),
            *ppf_schedule(atlas, compared.results[-1]),
        ],
    )


def _findings(compared: SideBySide, atlas: Atlas) -> Iterator[Block]:
    comparison, base = compared.comparison, compared.base
    for found in comparison.applicability:
        verdict = wording.verdict(found)
        yield Notice(verdict.reasons, verdict.tone, f"{found.do_minimum.name}: {verdict.title}")
    yield Notice(wording.headline(base.summary), wording.tone(base.summary), base.scenario.name)
    yield Bullets([f"{other.scenario}: {wording.change(comparison, other.judged)}" for other in compared.others])
    yield from (Notice(said, "warn") for said in (*compared.cautions, wording.with_2014(base.summary)) if said)
    yield Heading("Findings")
    yield Paragraph(f"{PPF_MEANING} They are assessed within {base.summary['reach_m']} m of the road.")
    yield tables.criteria(compared.results[-1])
    yield tables.counts(compared)
    for test in comparison.altered_road_tests:
        yield from tables.altered_road(test, atlas)
    yield from tables.clusters(comparison)
    yield from tables.measurements(compared.results)
    yield atlas.overview(base, f"{base.scenario}: each PPF's category")
    for other in compared.others:
        yield from atlas.change(other, f"{other.scenario}: change from {base.scenario} at each PPF")
