from django.http import HttpResponse

from assessments.accounts.models import User
from assessments.documents.pdf import to_pdf
from assessments.documents.responses import download
from assessments.documents.word import to_docx
from surfaces.scenarios import exports
from surfaces.scenarios.report.parts import working_report
from surfaces.scenarios.results import SideBySide

NAMES = {"pdf": "Report (PDF)", "docx": "Report (Word)", "xlsx": "Excel", "geojson": "GeoJSON", "gpkg": "GeoPackage"}
_DOCUMENTS = {"pdf": to_pdf, "docx": to_docx}
_DATA = {"xlsx": exports.spreadsheet, "geojson": exports.geojson, "gpkg": exports.geopackage}


def response(compared: SideBySide, kind: str, user: User) -> HttpResponse:
    content = _DOCUMENTS[kind](working_report(compared, user)) if kind in _DOCUMENTS else _DATA[kind](compared)
    return download(content, f"Road-traffic noise, {compared.base.scenario.project}.{kind}")
