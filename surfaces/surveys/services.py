"""A survey's findings, its files, and saving what it measured as the project's own correction."""

from django.http import HttpResponse

from assessments.accounts.models import User
from assessments.documents import figures
from assessments.documents.model import Block, Document, Figure, Heading, Notice, Paragraph
from assessments.documents.pdf import to_pdf
from assessments.documents.responses import download
from assessments.documents.spreadsheets import workbook
from assessments.errors import InputError
from assessments.records.columns import as_text
from assessments.records.models import Conflict
from surfaces.corrections.models import MeasuredCorrection
from surfaces.corrections.services import save_measured
from surfaces.surveys.analyses import cpx, maximum, pass_by, regression, spbi
from surfaces.surveys.findings import Findings, Listing
from surfaces.surveys.models import SETTINGS, Kind, Survey

_ANALYSES = {
    Kind.PASS_BY: pass_by.analyse,
    Kind.MAXIMUM: maximum.analyse,
    Kind.CPX: cpx.analyse,
    Kind.REGRESSION: regression.analyse,
    Kind.SPBI: spbi.analyse,
}


def findings_of(survey: Survey) -> Findings | None:
    readings = survey.latest_readings()
    return _ANALYSES[Kind(survey.kind)](survey, readings.rows) if readings else None


def needed_findings(survey: Survey) -> Findings:
    if (findings := findings_of(survey)) is None:
        raise Conflict("Upload the survey's readings first.")
    return findings


def save_correction(survey: Survey, surface: str, by: User) -> MeasuredCorrection:
    survey.check_editable()
    if (correction_db := needed_findings(survey).corrections.get(surface)) is None:
        raise InputError({"surface": "This survey gives no correction for that surface."})
    source = ", ".join(filter(None, [survey.name, as_text(survey.surveyed_on), survey.get_kind_display()]))
    return save_measured(survey.project, surface=surface, correction_db=round(correction_db, 2), source=source, user=by)


def plot(findings: Findings) -> bytes:
    if findings.draw is None:
        raise Conflict("This survey has nothing to plot.")
    with figures.chart(17, 8.5) as (figure, axes):
        findings.draw(axes)
        figure.legend(loc="outside upper center", ncols=4)
        return figures.png(figure, dpi=130)


def tables(findings: Findings) -> list[Block]:
    return [listing.table() for listing in findings.listings if listing.rows]


def _corrections(findings: Findings) -> Listing:
    return Listing("Corrections to CRTN", ["Surface", "Correction (dB)"], list(findings.corrections.items()))


def report(survey: Survey) -> HttpResponse:
    findings = needed_findings(survey)
    settings = [survey._meta.get_field(name) for name in ("surveyed_on", *SETTINGS[survey.kind])]
    facts = [(str(field.verbose_name), getattr(survey, field.name)) for field in settings]  # type: ignore[union-attr]
    blocks = [
        Notice(f"{findings.answer} {findings.explanation}".strip(), title="Result"),
        *(Notice(warning, tone="warn") for warning in findings.warnings),
        *([Paragraph(survey.notes)] if survey.notes else []),
        Heading("Findings"),
        *([Figure(plot(findings), findings.plot_title, findings.plot_title)] if findings.draw else []),
        *([_corrections(findings).table()] if findings.corrections else []),
        *tables(findings),
        Heading("Method"),
        Paragraph(findings.method),
    ]
    shown = [(label[0].upper() + label[1:], as_text(value)) for label, value in facts if as_text(value)]
    subtitle = f"{survey.get_kind_display()}: {survey.project}"
    document = Document(
        title=survey.name,
        subtitle=subtitle,
        reference=f"Survey {survey.pk}",
        facts=shown,
        mark="Archived" if survey.archived_at else "",
        blocks=blocks,
    )
    return download(to_pdf(document), f"{survey.name}.pdf")


def spreadsheet(survey: Survey) -> HttpResponse:
    findings = needed_findings(survey)
    said = [findings.answer, findings.explanation, *findings.warnings, findings.method]
    said += [listing.note for listing in findings.listings]
    notes = Listing("Notes", ["Note"], [[note] for note in said if note])
    listings = [notes, _corrections(findings), *findings.listings]
    return download(workbook(listing.sheet() for listing in listings if listing.rows), f"{survey.name}.xlsx")
