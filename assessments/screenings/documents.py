"""A screening as one PDF."""

from django.http import HttpResponse

from assessments.documents.model import Block, Document, Facts, Heading, Notice, Paragraph, Table
from assessments.documents.pdf import to_pdf
from assessments.documents.responses import download
from assessments.methods.premises import PPF_MEANING
from assessments.records.columns import as_text
from assessments.screenings.maps import place_figure
from assessments.screenings.models import Screening, Tier2Screening
from assessments.screenings.reports import Report, report_of

_REFERENCES = {"tier1": "T1", "tier2": "T2", "road-screenings": "RS"}


def pdf_of(screening: Screening) -> HttpResponse:
    report = report_of(screening)
    record, project = report.record, screening.project
    facts = {
        "Work screened": report.name,
        "Region": f"{project.region} ({project.setting})",
        "Route position": project.route_position,
        "Recorded": f"{as_text(record.created_at)}, by {record.assessor}",
    }
    document = Document(
        title="Noise and vibration screening",
        subtitle=project.name,
        reference=f"{_REFERENCES[record.route]}-{record.pk:03}",
        facts=[(label, value) for label, value in facts.items() if value],
        mark="Archived" if record.archived_at else "",
        compact=True,
        blocks=[*_result(report), *_working(report)],
    )
    return download(to_pdf(document), f"Screening, {report.name}, {record.day}.pdf")


def _result(report: Report) -> list[Block]:
    changed = Notice(f"{report.stale_reason} The map shows them as they are now.", tone="warn")
    blocks: list[Block] = [changed] if report.stale_reason else []
    found = [(finding.title, f"{finding.sentence}\n{finding.caution}".strip()) for finding in report.findings]
    if report.tier2 and report.tier2.left_out:
        found.append(("Not screened", report.tier2.left_out))
    if unconfirmed := report.unconfirmed:
        found.append(("To confirm", unconfirmed))
    return [*blocks, Notice(report.verdict, tone=report.tone), Facts(found), *place_figure(report.place)]


def _working(report: Report) -> list[Block]:
    blocks: list[Block] = [Heading("The neighbours"), Facts(report.facts)] if report.facts else []
    if report.tier2 and report.tier2.notes:
        blocks += [Heading("The assessor's notes"), Paragraph(report.tier2.notes)]
    if report.tier2:
        blocks += _mitigation(report.tier2)
    for finding in report.findings:
        blocks += [Heading(finding.title), *finding.blocks]
    methods = [PPF_MEANING, *(finding.method for finding in report.findings)]
    return [*blocks, Heading("Method"), *(Paragraph(method, small=True) for method in methods)]


def _mitigation(screening: Tier2Screening) -> list[Block]:
    options = [
        [option.description, "" if option.cost is None else f"${option.cost:,}", option.value_for_money]
        for option in screening.current_options()
    ]
    table = Table(["Option", "Indicative cost", "Value for money"], options, numeric=[1], widths=[4, 1.6, 4])
    return [Heading("Mitigation options"), table] if options else []
