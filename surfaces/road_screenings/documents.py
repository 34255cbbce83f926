"""A road noise screening as a PDF."""

from django.http import HttpResponse

from assessments.documents.model import Bullets, Document, Facts, Heading, Notice, Paragraph, Table
from assessments.documents.pdf import to_pdf
from assessments.documents.responses import download
from assessments.pages.templatetags.pages import figure
from assessments.records.columns import as_text, cells, columns_of
from assessments.screenings.wording import MAP_CHANGED
from surfaces.road_screenings.findings import FINDINGS, RULES, TERMS
from surfaces.road_screenings.models import RoadScreening
from surfaces.road_screenings.services import nearest_ppf_has_changed


def pdf_of(screening: RoadScreening) -> HttpResponse:
    facts = [
        (cell.column.heading, cell.text) for cell in cells(columns_of(RoadScreening, FINDINGS), screening) if cell.text
    ]
    steps = [[step.term, step.equation, f"{figure(step.value)} {step.unit}"] for step in screening.working]
    document = Document(
        title="Road-traffic noise screening",
        subtitle=screening.project.name,
        reference=f"RS-{screening.pk:03}",
        facts=[("Assessor", str(screening.assessor)), ("Recorded", as_text(screening.created_at))],
        mark="Archived" if screening.archived_at else "",
        blocks=[
            *([Notice(MAP_CHANGED, tone="warn")] if nearest_ppf_has_changed(screening) else []),
            Notice(screening.tier1_answer, title="Tier 1"),
            Notice(screening.tier2_answer, tone="warn" if screening.tier3_advised else "good", title="Tier 2"),
            Paragraph(TERMS),
            *([Bullets(screening.tier2["warnings"])] if screening.tier2 else []),
            Heading("Findings"),
            Facts(facts),
            Heading("Working"),
            Paragraph(RULES),
            Table(["Term", "Equation", "Value"], steps, numeric=[2], widths=[3, 5, 2]),
        ],
    )
    return download(to_pdf(document), f"{screening}.pdf")
