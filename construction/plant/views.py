from django.http import HttpResponse
from django.shortcuts import render

from assessments.accounts.roles import TEAM
from assessments.documents.responses import download
from assessments.documents.spreadsheets import workbook
from assessments.projects.access import Request, project_view, signed_in
from assessments.records.columns import Column, sheet
from construction.methods.equipment.library import KINDS, LIBRARY, Entry
from construction.methods.equipment.matching import match
from construction.plant.models import added_entries

LIBRARY_COLUMNS = [
    Column("Machine", lambda entry: entry.label),
    Column("Level at 10 m (dB)", lambda entry: entry.lp10_db),
    Column("Bottom of the range (dB)", lambda entry: entry.low_db),
    Column("Top of the range (dB)", lambda entry: entry.high_db),
    Column("Maximum level at 10 m (dB)", lambda entry: entry.lafmax10_db),
    Column("Source of the level", lambda entry: entry.level_source),
    Column("Vibration at 10 m (mm/s)", lambda entry: entry.ppv_10m_mm_s),
    Column("Dominant frequency (Hz)", lambda entry: entry.frequency_hz),
    Column("Source of the vibration data", lambda entry: entry.vibration_reference),
    Column("Note", lambda entry: entry.note),
    Column("Type", lambda entry: entry.type),
    Column("Source height (m)", lambda entry: entry.source_height_m),
    Column("Key", lambda entry: entry.key),
]


def search_library(words: str) -> list[Entry]:
    """The best match for a name first, then anything like it; or the whole library by type."""
    entries = [*added_entries(), *LIBRARY.values()]
    if not words:
        return sorted(entries, key=lambda entry: KINDS[entry.kind])
    found = match(words, entries)
    holding = [entry for entry in entries if words.casefold() in entry.name.casefold()]
    return list(dict.fromkeys(filter(None, [found.entry, *holding, *found.others])))


def library_workbook() -> HttpResponse:
    return download(workbook([sheet("Library", LIBRARY_COLUMNS, search_library(""))]), "Equipment library.xlsx")


def _library_page(request: Request, base: str) -> HttpResponse:
    entries = search_library(request.GET.get("q", "").strip())
    return render(request, "construction/plant/library.html", {"entries": entries, "base": base})


@signed_in
def library(request: Request) -> HttpResponse:
    return _library_page(request, base="base.html")


@project_view(TEAM)
def project_library(request: Request) -> HttpResponse:
    return _library_page(request, base="project_base.html")


@signed_in
def export_library(request: Request) -> HttpResponse:
    return library_workbook()
