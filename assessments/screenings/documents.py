"""Each screening as a PDF."""

from django.http import HttpResponse

from assessments.documents.model import Block, Bullets, Cell, Document, Facts, Heading, Notice, Paragraph, Table
from assessments.documents.pdf import to_pdf
from assessments.documents.responses import download
from assessments.methods import tier1, tier2
from assessments.methods.premises import PPF_MEANING
from assessments.records.columns import as_text
from assessments.screenings.models import Tier1Screening, Tier2Screening
from assessments.screenings.services import map_has_changed
from assessments.screenings.wording import MAP_CHANGED, answers_by_group, metres


def pdf_of(screening: Tier1Screening | Tier2Screening) -> HttpResponse:
    tier = 1 if isinstance(screening, Tier1Screening) else 2
    project = screening.project
    facts = {
        "Region": f"{project.region} ({project.setting})",
        "Route position": project.route_position,
        "Assessor": str(screening.assessor),
        "Recorded": as_text(screening.created_at),
    }
    blocks = _tier1_blocks(screening) if isinstance(screening, Tier1Screening) else _tier2_blocks(screening)
    document = Document(
        title=f"Tier {tier} construction noise and vibration screening",
        subtitle=project.name,
        reference=f"T{tier}-{screening.pk:03}",
        facts=[(label, value) for label, value in facts.items() if value],
        mark="Archived" if screening.archived_at else "",
        blocks=[*[Notice(MAP_CHANGED, tone="warn")] * map_has_changed(screening), *blocks],
    )
    return download(to_pdf(document), f"{screening}.pdf")


def tier1_facts(screening: Tier1Screening) -> list[tuple[str, str]]:
    return [
        ("Length of the works", f"{screening.length_m:,.0f} m"),
        ("PPFs within 200 m", f"{screening.ppfs:,}"),
        ("Nearest PPF", metres(screening.nearest_ppf_m)),
        ("Figures", "Measured on the map, from the centre line" if screening.alignment_id else "Typed by the assessor"),
        ("Suggested rating", screening.get_suggested_rating_display()),
        ("Assessor's rating", screening.get_rating_display()),
        ("Risk", screening.get_risk_display()),
    ]


def _tier1_blocks(screening: Tier1Screening) -> list[Block]:
    return [
        Notice(screening.verdict, title="Result"),
        Heading("Findings"),
        Facts(tier1_facts(screening)),
        Heading("The assessor's reason"),
        Paragraph(screening.reason),
        Heading("Method"),
        Paragraph(
            "Section 3 of the State highway construction and maintenance noise and vibration guide (2019) asks for a "
            f"rating on a seven-point scale, from the length of the works and the PPFs near them. {PPF_MEANING}"
        ),
        Paragraph(f"How the suggestion was made: {tier1.RULE}"),
    ]


def _tier2_blocks(screening: Tier2Screening) -> list[Block]:
    outcome = screening.outcome
    blocks: list[Block] = [
        Notice(outcome.sentence, tone="warn" if outcome.tier3_required else "good", title=screening.covers)
    ]
    if outcome.triggers:
        blocks += [
            Paragraph("It is required because the answer to each of these is yes:"),
            Bullets([tier2.QUESTIONS[name].text for name in outcome.triggers]),
        ]
    blocks += [Heading("Answers"), Paragraph(f"The questions follow the {tier2.SOURCE}. {PPF_MEANING}")]
    for title, answers in answers_by_group(screening.answers, screening.measured).items():
        rows: list[list[str | Cell]] = [
            [answer.question, Cell(as_text(answer.yes), tone="warn") if answer.yes else "No", answer.fact]
            for answer in answers
        ]
        blocks.append(Table(["Question", "Answer", "From the receivers"], rows, caption=title, widths=[6, 1.2, 4]))
    if screening.notes:
        blocks += [Heading("Notes"), Paragraph(screening.notes)]
    options = [
        [option.description, "" if option.cost is None else f"${option.cost:,}", option.value_for_money]
        for option in screening.current_options()
    ]
    table = Table(["Option", "Indicative cost", "Value for money"], options, numeric=[1], widths=[4, 1.6, 4])
    return [*blocks, Heading("Mitigation options"), table if options else Paragraph("None is recorded.")]
