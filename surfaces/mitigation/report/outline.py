"""The report's sections, what it depends on, and what it needs before it is issued."""

from collections.abc import Iterable, Iterator, Mapping, Sequence

import shapely
from django.urls import reverse

from assessments.documents.model import Block, Facts, Notice, Paragraph
from assessments.errors import InputError
from assessments.issuing.outline import Check, Gathered, Outline, Section
from assessments.issuing.placeholders import says_nothing
from assessments.methods.counting import counted
from assessments.methods.decibels import whole_db
from assessments.methods.wording import day, listed
from surfaces.methods.applicability import Applicability
from surfaces.methods.snapshot import is_in_project
from surfaces.mitigation import wording
from surfaces.mitigation.findings import Findings
from surfaces.mitigation.forms import PRICES, WHOLE_OF_LIFE
from surfaces.mitigation.models import Appraisal, RoadReport
from surfaces.mitigation.options import Options, key_of
from surfaces.mitigation.report import assumptions, sections
from surfaces.scenarios import scenes
from surfaces.scenarios import wording as levels_wording
from surfaces.scenarios.report import parts, tables
from surfaces.scenarios.report.maps import Atlas
from surfaces.scenarios.results import Calculated, SideBySide

STATEMENT = (
    "The reviewer has checked the inputs, the method, the options and the conclusion of this revision, and agrees "
    "with them."
)
_MEANINGS = {
    "existing": "existing is the road today",
    "do-nothing": "do-nothing is the design year without the project",
    "do-minimum": "do-minimum is the design year with the project and no noise mitigation",
    "mitigation": "the preferred option adds the recommended works to that",
}


def _findings(report: RoadReport) -> Findings:
    return Findings(Appraisal.objects.get(pk=report.appraisal_id))


class RoadReportOutline(Outline[RoadReport]):
    sections = [
        Section("introduction", "The project"),
        Section("criteria", "Criteria, and whether they apply"),
        Section("noise", "Predicted noise", text_last=True),
        Section("options", "Mitigation options", optional=True),
        Section("recommendation", "Recommended mitigation", optional=True),
        Section("treatment", "Building treatment", optional=True),
        Section("conclusion", "Conclusion"),
        Section("sign_off", "Sign-off"),
        Section("method", "Method and its limits", appendix=True),
        Section("ppfs", "Each PPF", appendix=True),
    ]
    own_terms = {
        "LAeq": "The average level over a period, here 24 hours.",
        "Category A and B": "The levels outside a PPF that mitigation aims for: A if that is practicable, or else B. "
        "Above them is Category C, where the aim is 40 dB indoors.",
    }

    def inputs(self, revision: RoadReport) -> Mapping[str, object]:
        found = _findings(revision)
        appraisal, options = found.appraisal, found.options
        modelled = [scenario for scenario in found.scenarios if not scenario.preferred]
        measured = [list(scenario.measurements.active().values_list("pk", "version")) for scenario in modelled]
        return {
            "the scenarios or the site": [
                list(scenes.fingerprints(appraisal.project, modelled).values()),
                [[each.name, each.year, each.ends_as_drawn] for each in modelled],
                measured,
            ],
            "the prices": [getattr(appraisal, name) for name in (*PRICES, *WHOLE_OF_LIFE)],
            "the areas, options or choices": [appraisal.criteria, _decisions(options)],
        }

    def gather(self, revision: RoadReport) -> Gathered:
        found = _findings(revision)
        minimum, final, standard = found.minimum, found.final, found.applicability
        if found.behind or not (minimum and final and standard):
            raise InputError({"": f"Update the mitigation appraisal first. {' '.join(found.behind)}"})
        modelled = [found.results[each.pk] for each in found.scenarios if not each.preferred]
        compared = SideBySide(modelled if final is minimum else [*modelled, final], minimum)
        atlas = Atlas(compared)
        money = [Paragraph(wording.money_basis(found.appraisal))] if any(a.mitigating for a in found.areas) else []
        gathered: dict[str, Iterable[Block]] = {
            "opening": _opening(found, standard, minimum),
            "introduction": [
                atlas.overview(minimum, "The project with no mitigation", [sections.area_layer(found)]),
                tables.traffic(modelled),
            ],
            "criteria": _criteria(standard, minimum, atlas),
            "noise": _noise(compared),
            "options": sections.options(found),
            "recommendation": sections.recommended(found, atlas),
            "treatment": sections.treatment(found, atlas),
            "method": [*parts.method(compared, minimum), *money],
            "ppfs": parts.ppf_schedule(atlas, final, stepwise=True),
        }
        return Gathered(
            parts={key: list(blocks) for key, blocks in gathered.items()},
            facts=list(_facts(found, standard, final)),
            wording={"introduction": _introduction(minimum), "conclusion": _conclusion(found, standard, final)},
            rests_on=list(assumptions.lowering(minimum)),
            addresses=[ppf.label for ppf in final.judged.ppfs],
        )

    def as_of_today(self, revision: RoadReport) -> Mapping[str, Sequence[Block]]:
        if not (revision.is_signed and revision.signed_on):
            return {"sign_off": [Paragraph("This revision has not been signed off.")]}
        signed = [("Reviewed by", revision.reviewer), ("Signed off", day(revision.signed_on))]
        return {"sign_off": [Paragraph(STATEMENT), Facts([*signed, ("Recorded by", str(revision.signed_by))])]}

    def title_facts(self, revision: RoadReport) -> list[tuple[str, str]]:
        return []

    def checks(self, revision: RoadReport) -> list[Check]:
        found = _findings(revision)
        appraisal, standard = found.appraisal, found.applicability
        url, edit = appraisal.get_absolute_url(), reverse("appraisals:edit", args=[appraisal.project_id, appraisal.pk])
        is_known = standard is not None and None not in (standard.applies_to("new"), standard.applies_to("altered"))
        short = found.minimum.summary.get("short_roads") if found.minimum else None
        checks = [
            Check("An answer on whether NZS 6806 applies", is_known, "Add a do-nothing scenario.", edit, True),
            Check("Roads that run past the last PPF", not short, short["warning"] if short else "", _url(appraisal)),
        ]
        if found.over or found.areas:
            scored, priced = all(area.is_scored for area in found.areas), f"Give {listed(found.unpriced or [''])}."
            checks += [
                Check("A choice for every area", found.is_decided, wording.recommendation(found), url, required=True),
                Check("A cost for every option", not found.unpriced, priced, edit, required=True),
                Check("A score for every option", scored, "The team has not filled in every matrix.", url),
            ]
        advice = "The report has changed since it was signed off." if revision.signed_text else "Record it last."
        return [
            *checks,
            Check("A conclusion", not says_nothing(revision.conclusion), "Write one.", revision.url_to("edit"), True),
            Check("A reviewer's sign-off", revision.is_signed, advice, revision.url_to("sign"), required=True),
        ]


def _url(appraisal: Appraisal) -> str:
    return appraisal.do_minimum.get_absolute_url()


def _decisions(options: Options) -> list[object]:
    return [
        [
            [area.name, area.geometry, area.scored_by, area.chosen_id, area.chosen_works, area.reason, area.chosen_by],
            [[str(each), each.scores, each.other_cost, each.notes, key_of(built)] for each, built in options.of(area)],
        ]
        for area in options.areas
    ]


def _opening(found: Findings, standard: Applicability, minimum: Calculated) -> Iterator[Block]:
    verdict = levels_wording.verdict(standard)
    yield Notice(f"{verdict.reasons} With no mitigation, {_lower(minimum)}", verdict.tone, verdict.title)
    said = (wording.recommendation(found), wording.outcome(found), wording.treatment(found.category_c))
    yield Notice(" ".join(filter(None, said)), "info", "Recommendation")
    if spread := levels_wording.with_2014(minimum.summary, " in do-minimum"):
        yield Notice(
            f"The surface corrections in force were not used. {spread}", "warn", "These levels are provisional"
        )


def _lower(result: Calculated) -> str:
    said = levels_wording.headline(result.summary)
    return said[0].lower() + said[1:]


def _introduction(minimum: Calculated) -> str:
    scenario, summary = minimum.scenario, minimum.summary
    lengths: dict[str, float] = {}
    for road in filter(is_in_project, minimum.site["roads"]):
        kind = road.get("road_type") or summary["road_type"]
        lengths[kind] = lengths.get(kind, 0) + shapely.from_wkt(road["geometry"]).length
    roads = [f"{m:,.0f} m of {'new' if kind == 'new' else 'existing'} road" for kind, m in lengths.items()]
    year = f", for the design year of {scenario.year}" if scenario.year else ""
    return (
        f"This report assesses road-traffic noise from {scenario.project.name} under NZS 6806:2010{year}. The project "
        f"covers {listed(roads)}. The area is {scenario.project.setting}, so protected premises and facilities (PPFs) "
        f"are assessed within {summary['reach_m']} m of the road: {summary['ppfs']:,} in all."
    )


def _criteria(standard: Applicability, minimum: Calculated, atlas: Atlas) -> Iterator[Block]:
    yield Paragraph(
        "NZS 6806 covers new and altered roads that carry at least 2,000 vehicles a day. It seeks Category A where "
        "that is the best practicable option, or else Category B, and failing both, Category C."
        + (" Here the categories are given only as a guide." if standard.applies is False else "")
    )
    yield tables.criteria(minimum)
    if standard.test:
        yield from tables.altered_road(standard.test, atlas)


def _noise(compared: SideBySide) -> Iterator[Block]:
    meanings = "; ".join(_MEANINGS[result.scenario.kind] for result in compared.results)
    yield Paragraph(f"Of the scenarios, {meanings}. Appendix B maps and lists every PPF.")
    yield tables.counts(compared)
    yield from tables.measurements(compared.results)


def _conclusion(found: Findings, standard: Applicability, final: Calculated) -> str:
    said = [f"{levels_wording.verdict(standard).title}.", wording.recommendation(found)]
    if found.schedule:
        said.append(f"With it, {_lower(final)}")
    if standard.do_nothing:
        said.append(wording.net_change(final.judged, standard.do_nothing))
    if count := len(found.category_c):
        said.append(f"Treatment should be offered for {counted(count, 'building')} in Category C.")
    if levels_wording.with_2014(final.summary):
        said.append(
            "These findings should be confirmed with the surface corrections in force before they are relied on."
        )
    return " ".join(filter(None, said))


def _facts(found: Findings, standard: Applicability, final: Calculated) -> Iterator[tuple[str, str]]:
    yield "Verdict", levels_wording.verdict(standard).title
    yield "Recommendation", wording.recommendation(found)
    yield "Surface corrections", final.summary["correction_set"]["notice"]
    yield from ((f"Choice for {area.record}", str(area.chosen.record)) for area in found.areas if area.chosen)
    for ppf in final.judged.ppfs:
        if ppf.level_db is not None:
            yield ppf.label, f"{whole_db(ppf.level_db)} dB, Category {ppf.category()}"
