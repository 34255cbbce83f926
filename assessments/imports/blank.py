"""A blank spreadsheet for each kind of file."""

from django.http import HttpResponse

from assessments.documents.responses import download
from assessments.documents.spreadsheets import Sheet, workbook
from assessments.imports.spec import Importer
from assessments.parsing.spec import Column


def template_columns(importer: Importer) -> list[Column]:
    return [column for column in importer.reader.all_columns if column.in_template] if importer.reader.columns else []


def blank_template(importer: Importer) -> HttpResponse:
    """Examples go on a sheet of their own, where they cannot be imported by mistake."""
    columns = template_columns(importer)
    guide = [(column.title, "Yes" if column.required else "", column.example, column.help) for column in columns]
    sheets = [
        Sheet(importer.title, [column.title for column in columns], []),
        Sheet("How to fill it in", ["Heading", "Always needed", "Example", "What to put"], guide),
    ]
    return download(workbook(sheets), f"{importer.title} template.xlsx")
