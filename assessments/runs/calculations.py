"""The service behind a record that has one kind of run, which starts whenever the record is saved."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Generic, TypeVar

from django.http import Http404, HttpResponse

from assessments.accounts.models import User
from assessments.documents.model import Block, Document, Notice, Paragraph
from assessments.documents.pdf import to_pdf
from assessments.documents.responses import download
from assessments.documents.spreadsheets import Sheet, workbook
from assessments.documents.word import to_docx
from assessments.methods.premises import PPF_MEANING
from assessments.records.columns import as_text
from assessments.records.models import Conflict, ProjectRecord
from assessments.runs import services as runs
from assessments.runs.kinds import RunKind
from assessments.runs.models import Run

Subject = TypeVar("Subject", bound=ProjectRecord)

FORMATS = {"pdf": "Report (PDF)", "docx": "Report (Word)", "xlsx": "Excel"}
STALE = "This result is out of date: something that it depends on has changed since it was calculated."


@dataclass(frozen=True)
class Calculation(Generic[Subject]):
    kind: RunKind
    blocks: Callable[[Subject, Run], list[Block]]
    """The report of a complete run, starting with the answer."""
    sheets: Callable[[Subject, Run], list[Sheet]]
    chart: Callable[[Run], bytes]
    is_ready: Callable[[Subject], bool] = lambda record: True
    """Whether a record that has just been saved has enough in it to calculate."""

    def start(self, record: Subject, user: User) -> Run:
        record.check_editable()
        return runs.start(record.project, self.kind, record, user=user)

    def after_saving(self, record: Subject, user: User) -> None:
        if self.is_ready(record):
            self.start(record, user)

    def result_of(self, record: Subject) -> Run:
        if run := runs.latest_complete(self.kind, record):
            return run
        raise Conflict(f"{record} has no result yet. Calculate it first.")

    def report(self, record: Subject, extension: str) -> bytes:
        """The latest result in one of `FORMATS`."""
        run = self.result_of(record)
        notices = [run.summary["correction_set"]["notice"]]
        if runs.stale_reason(run, record):
            notices.insert(0, STALE)
        if extension == "xlsx":
            about = [[said] for said in (str(record), str(record.project), *notices, PPF_MEANING)]
            return workbook([*self.sheets(record, run), Sheet("About", ["About"], about)])
        answer, *rest = self.blocks(record, run)
        document = Document(
            title=str(record),
            subtitle=record.project.name,
            reference=self.kind.title,
            facts=[("Calculated", as_text(run.finished_at)), ("Method version", run.method_version)],
            blocks=[answer, Paragraph(PPF_MEANING), *(Notice(said, tone="warn") for said in notices), *rest],
        )
        return to_pdf(document) if extension == "pdf" else to_docx(document)


def report_download(calculation: Calculation[Subject], record: Subject, extension: str) -> HttpResponse:
    if extension not in FORMATS:
        raise Http404
    return download(calculation.report(record, extension), f"{record}.{extension}")
