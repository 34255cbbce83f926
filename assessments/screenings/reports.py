"""A whole screening: its parts, what each found, and the one verdict."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import shapely

from assessments.documents.model import Block, Cell, Facts, Paragraph, Table, Tone
from assessments.methods import tier1, tier2
from assessments.methods.wording import listed
from assessments.projects.models import Project, Risk
from assessments.records.columns import as_text
from assessments.screenings.hooks import Finding, Subject, subjects
from assessments.screenings.measuring import WHOLE_PROJECT, Place
from assessments.screenings.models import Part, Screening, Tier1Screening, Tier2Screening
from assessments.screenings.wording import GROUP_TITLES, metres, nearest_in_words
from assessments.site.models import Alignment

_MOST_IN_FORCE = 20
_SHARE_SIDE_BY_SIDE = 0.25


@dataclass
class Report:
    """A part that was recorded on its own, through the API or an earlier version, has no `tier2`."""

    tier2: Tier2Screening | None
    parts: Sequence[Part]

    @property
    def record(self) -> Screening:
        return self.tier2 or self.parts[0]

    @property
    def tier1(self) -> Tier1Screening | None:
        return next((part for part in self.parts if isinstance(part, Tier1Screening)), None)

    @cached_property
    def place(self) -> Place:
        if self.tier2:
            return self.tier2.place
        if alignment := getattr(self.record, "alignment", None):
            return Place(self.record.project, alignment)
        return Place(self.record.project, typed={"option": self.tier1.option if self.tier1 else WHOLE_PROJECT})

    @property
    def name(self) -> str:
        return self.tier2.covers if self.tier2 else self.tier1.option if self.tier1 else self.place.name

    @cached_property
    def findings(self) -> list[Finding]:
        found = [_tier2_finding(self.tier2)] if self.tier2 else []
        found += [subject.finding(part) for subject, part in self._other_parts()]
        return [*found, _tier1_finding(self.tier1)] if self.tier1 else found

    def _other_parts(self) -> list[tuple[Subject, Part]]:
        return [(subject, part) for subject in subjects() for part in self.parts if isinstance(part, subject.model)]

    @property
    def tier3_required(self) -> bool:
        return any(finding.tier3 for finding in self.findings)

    @property
    def is_high_risk(self) -> bool:
        return self.tier1 is not None and self.tier1.risk == Risk.HIGH

    @property
    def verdict(self) -> str:
        needed = [finding.topic for finding in self.findings if finding.tier3]
        clear = " or ".join(finding.topic for finding in self.findings if finding.topic and not finding.tier3)
        if needed:
            but = f", but not for {clear}" if clear else ""
            return f"A detailed (Tier 3) assessment is required for {', and for '.join(needed)}{but}."
        if not clear:
            return self.findings[0].sentence
        but = " The risk is still high, so the works need a management plan." if self.is_high_risk else ""
        return f"No detailed (Tier 3) assessment is required for {clear}.{but}"

    @property
    def tone(self) -> Tone:
        if self.tier3_required:
            return "warn"
        return "good" if any(finding.topic for finding in self.findings) and not self.is_high_risk else "info"

    @property
    def facts(self) -> list[tuple[str, str]]:
        """As they were when it was recorded."""
        facts = {}
        if self.tier1:
            facts["Length of the work"] = f"{self.tier1.length_m:,.0f} m" if self.tier1.length_m else "One spot"
            facts["PPFs within 200 m"] = f"{self.tier1.ppfs:,}"
            facts["Nearest PPF"] = metres(self.tier1.nearest_ppf_m)
        if self.tier2:
            known = self.tier2.measured
            facts["Nearest PPF"] = "None within 200 m" if known.no_ppf_nearby else "Not recorded"
            if known.nearest_ppf_m is not None:
                facts["Nearest PPF"] = nearest_in_words(known.nearest_ppf_m, known.nearest_ppf)
            if known.nearest_historic_m is not None:
                facts["Nearest historic structure"] = nearest_in_words(known.nearest_historic_m, known.nearest_historic)
            counts = {"Sensitive PPFs": known.sensitive_ppfs, "Receivers with no distance": known.unmeasured}
            facts |= {name: f"{count:,}" for name, count in counts.items() if count}
        if facts:
            was_typed = self.tier2.typed if self.tier2 else not self.place.alignment
            facts["Figures"] = "As typed by the assessor" if was_typed else "From the project's receivers"
        return list(facts.items())

    @property
    def unconfirmed(self) -> str:
        if not (count := self.place.unconfirmed):
            return ""
        some = "1 building within 200 m is counted as a home"
        if count > 1:
            some = f"{count:,} buildings within 200 m are counted as homes"
        return f"{some}, which nobody has confirmed."

    @cached_property
    def stale_reason(self) -> str:
        return "" if self._is_as_recorded() else "The works or the receivers have changed since this was recorded."

    def _is_as_recorded(self) -> bool:
        if self.tier1 and (self.tier2 or self.tier1.alignment) and self.place.facts != self.tier1.facts:
            return False
        if self.tier2:
            now, then = self.place.surroundings, self.tier2.measured
            # Earlier versions counted the sensitive PPFs of the whole project.
            if then.sensitive_ppfs > now.sensitive_ppfs and then.sensitive_ppfs == len(self.place.sensitive_ppfs):
                now = replace(now, sensitive_ppfs=then.sensitive_ppfs)
            return now == then
        return not any(subject.map_differs(part) for subject, part in self._other_parts())


def _part_models() -> list[type[Part]]:
    return [Tier1Screening, *(subject.model for subject in subjects())]


def report_of(record: Screening) -> Report:
    if isinstance(record, Tier2Screening):
        return reports_of([record])[0]
    assert isinstance(record, Part)
    # An archived part no longer counts towards the screening that it was made with.
    return report_of(record.screening) if record.screening and not record.archived_at else Report(None, [record])


def reports_of(screenings: Sequence[Tier2Screening]) -> list[Report]:
    """Each with the latest of each kind of part."""
    parts: dict[int | None, dict[type[Part], Part]] = {screening.pk: {} for screening in screenings}
    for model in _part_models():
        for part in model._default_manager.filter(screening__in=list(parts), archived_at=None).reverse():
            parts[part.screening_id][model] = part
    return [Report(screening, list(parts[screening.pk].values())) for screening in screenings]


def reports_in(project: Project, archived: bool = False, most: int | None = None) -> list[Report]:
    """The latest first."""
    wanted = {"project": project, "archived_at__isnull": not archived}
    reports = reports_of(
        list(Tier2Screening.objects.filter(**wanted).select_related("project", "alignment", "work_area")[:most])
    )
    for model in _part_models():
        reports += [Report(None, [part]) for part in model._default_manager.filter(screening=None, **wanted)[:most]]
    return sorted(reports, key=lambda report: report.record.created_at, reverse=True)[:most]


def reports_in_force(project: Project) -> list[Report]:
    """The latest of each kind for each place, among the last few. Once the preferred route has one, rivals drop out."""
    latest: dict[tuple[str, str], Report] = {}
    for report in reports_in(project, most=_MOST_IN_FORCE):
        latest.setdefault((report.record.route, report.name), report)
    routes = [(report, report.place.alignment) for report in latest.values()]
    chosen = [route for _, route in routes if route and route.preferred]
    return [
        report
        for report, route in routes
        if not route or route.preferred or not (route.archived_at or any(_is_rival(route, other) for other in chosen))
    ]


def _is_rival(route: Alignment, chosen: Alignment) -> bool:
    """One that runs beside the chosen route replaces it. One further along the road is more of the same project."""
    along = shapely.line_locate_point(chosen.shape, shapely.points(shapely.get_coordinates(route.shape)))
    return bool(along.max() - along.min() >= _SHARE_SIDE_BY_SIDE * min(route.shape.length, chosen.shape.length))


def _tier2_finding(screening: Tier2Screening) -> Finding:
    outcome = screening.outcome
    blocks: list[Block] = []
    for first_group, title in GROUP_TITLES.items():
        rows: list[list[str | Cell]] = [
            [question.text, Cell(as_text(screening.answers[name]), tone="warn" if name in outcome.triggers else None)]
            for name, question in tier2.QUESTIONS.items()
            if question.first_group == first_group
        ]
        blocks.append(Table([title, "Answer"], rows, widths=[8, 1.2]))
    if outcome.tier3_required:
        sentence = (
            f"Tier 3 is required because of {listed([tier2.QUESTIONS[name].topic for name in outcome.triggers])}."
        )
    else:
        sentence = "Standard management is enough: none of the guide's triggers for Tier 3 is met."
        if screening.project.kind == Project.Kind.MAINTENANCE:
            sentence += " Note this in the work plan."
    return Finding(
        title="The works (Tier 2)",
        sentence=sentence,
        blocks=blocks,
        method=f"The Tier 2 questions are those of the {tier2.SOURCE}.",
        topic="construction noise and vibration",
        tier3=outcome.tier3_required,
    )


def _tier1_finding(screening: Tier1Screening) -> Finding:
    rated = [("Suggested rating", screening.get_suggested_rating_display()), ("Rating", screening.get_rating_display())]
    specialist = " High risk calls for an acoustics specialist and peer review." if screening.risk == Risk.HIGH else ""
    return Finding(
        title="Risk (Tier 1)",
        sentence=screening.verdict + specialist,
        blocks=[Facts(rated), Paragraph(screening.reason)],
        method="For Tier 1, section 3 of the construction guide asks for a rating from −−− to +++, from the length of "
        f"the works and the PPFs within 200 m. {tier1.RULE}",
    )
