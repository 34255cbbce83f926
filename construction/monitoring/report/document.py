"""The monitoring report, for the project team or the council."""

from collections.abc import Iterator
from functools import cache
from typing import Any

from django.http import HttpResponse
from django.utils import timezone

from assessments.accounts.models import User
from assessments.documents.model import Block, Bullets, Document, Facts, Heading, Notice, Paragraph, Table
from assessments.documents.pdf import to_pdf
from assessments.documents.responses import download
from assessments.documents.word import to_docx
from assessments.methods.wording import day, days
from assessments.projects.models import Condition
from assessments.records.columns import as_text
from construction.complaints.privacy import street_of
from construction.monitoring.logs import services as logs
from construction.monitoring.report import measurements, registers
from construction.monitoring.selectors import Monitored
from construction.monitoring.sheets import services as sheets
from construction.predictions.services import ExpectedLevels

FORMATS = {"pdf": to_pdf, "docx": to_docx}

_NOT_ACCEPTED = "Not yet accepted by agency staff"
_METHOD = [
    "LAeq is the average noise level and LAFmax the loudest moment. Both are judged to the whole decibel, 1 m from "
    "the façade. A reading in the open has 3 dB added.",
    "Residual sound is what is left when the works stop. It is subtracted only when the total is more than 3 dB "
    "above it. Otherwise the total is reported as an upper bound (“at most”).",
    "Short events are combined by their length and how often they happen in the loudest 15 minutes.",
    "A prediction is for the loudest 15 minutes, with all the plant at its nearest, so measurements are often lower.",
    "Logs are combined into 15-minute periods. They hold every sound at that place, not only the works. Gaps are not "
    "filled in, and a period that is less than half measured is not given a pass.",
    "Vibration is the peak particle velocity (ppv) in the direction where it is largest. Over Category A, a suitably "
    "qualified person must assess it. Over Category B, work may go on only if that person monitors and mitigates it.",
    "Limits are from the State highway construction and maintenance noise and vibration guide (2019), unless the "
    "project has its own. The noise corrections have not been checked against the text of NZS 6801 or NZS 6803.",
]


def report_file(monitored: Monitored, by: User, suffix: str) -> HttpResponse:
    return download(FORMATS[suffix](report(monitored, by)), f"Monitoring report {monitored.project}.{suffix}")


def report(monitored: Monitored, by: User) -> Document:
    facts = [("Covers", _covers(monitored)), ("Prepared by", str(by)), ("Date", day(timezone.localdate()))]
    return Document(
        title="Noise and vibration monitoring report",
        subtitle=monitored.project.name,
        facts=facts,
        blocks=[
            Notice(monitored.sentence, tone=monitored.tone, title="Result"),
            *_cautions(monitored),
            *_follow_ups(monitored),
            *_complaints(monitored),
            *_conditions(monitored),
            *measurements.noise_sheets(monitored),
            *measurements.vibration_sheets(monitored),
            *measurements.logs(monitored),
            *registers.blocks(monitored),
            Heading("How levels were worked out"),
            Bullets(_METHOD),
            *measurements.photos(monitored),
        ],
    )


def _covers(monitored: Monitored) -> str:
    measured = [date for each in monitored.findings for date in each.days]
    first, last = monitored.first or min(measured, default=None), monitored.last or max(measured, default=None)
    return days(first, last) if first and last else "All monitoring so far"


def _cautions(monitored: Monitored) -> Iterator[Block]:
    levels = cache(lambda receiver, use: ExpectedLevels(monitored.project, receiver, use))
    said = []
    for each in monitored.findings:
        said += [f"{each}. {warning}" for warning in each.warnings]
        services: Any = logs if each in monitored.logs else sheets
        if services.stale_reason(each, levels(each.receiver, each.use)):
            said.append(f"{each}. The limits there have changed since it was judged.")
    if said:
        yield Heading("Cautions")
        yield Bullets(said)


def _follow_ups(monitored: Monitored) -> Iterator[Block]:
    if monitored.follow_ups:
        yield Heading("Exceedances and what was done")
    for follow_up in monitored.follow_ups:
        closed = follow_up.closed_on
        yield Heading(follow_up.title, level=2)
        yield Paragraph(follow_up.finding)
        yield Facts(
            [
                ("Cause", follow_up.cause or "Not yet recorded"),
                ("What was done", follow_up.action or "Not yet recorded"),
                ("Status", f"Closed on {as_text(closed)}" if closed else f"Open, due {as_text(follow_up.due_on)}"),
                *([(_NOT_ACCEPTED, follow_up.to_accept)] if follow_up.to_accept else []),
            ]
        )


def _complaints(monitored: Monitored) -> Iterator[Block]:
    """Council may read this, so it gives only the street."""
    if monitored.complaints:
        yield Heading("Complaints that are with agency staff")
        yield Table(
            ["Complaint", "Received", "Street", "About", "Where it stands"],
            [
                [
                    str(each.pk),
                    day(each.received_on),
                    street_of(each.address) or "Not given",
                    each.get_subject_display(),
                    f"{each.to_accept} {_NOT_ACCEPTED}." if each.to_accept else "Escalated, and still open.",
                ]
                for each in monitored.complaints
            ],
            widths=[1.6, 2.6, 2.8, 1.8, 6],
        )


def _conditions(monitored: Monitored) -> Iterator[Block]:
    if conditions := Condition.objects.active().filter(project=monitored.project):
        yield Heading("Conditions that apply")
        yield Table(["Reference", "Condition"], [[each.reference, each.text] for each in conditions], widths=[1, 6])
