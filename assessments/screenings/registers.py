"""A recorded screening's page, PDF, history and export. Each of its parts has an address that opens the whole."""

from dataclasses import replace

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import URLPattern, URLResolver, path, reverse
from django.views.decorators.http import require_POST

from assessments.accounts.roles import STAFF, TEAM
from assessments.documents.model import Document, Paragraph
from assessments.documents.screen import to_html
from assessments.methods import tier2
from assessments.projects.access import Request, find, project_view
from assessments.records.columns import Column
from assessments.registers.register import Context, Register
from assessments.screenings.documents import pdf_of
from assessments.screenings.forms import MitigationOptionForm
from assessments.screenings.maps import place_map
from assessments.screenings.models import MitigationOption, Screening, Tier1Screening, Tier2Screening
from assessments.screenings.reports import report_of
from assessments.screenings.views import questions_url


class Screenings(Register):
    related = ["assessor"]
    without = ["edit"]
    detail_template = "assessments/screenings/result.html"

    def urls(self, *extra: URLPattern) -> URLResolver:
        return super().urls(path("<int:pk>/pdf/", project_view(TEAM)(self.pdf), name="pdf"), *extra)

    def list_page(self, request: Request) -> HttpResponse:
        return redirect(reverse("screening:start", args=[request.project.pk], query=request.GET))

    def add_page(self, request: Request) -> HttpResponse:
        return redirect(reverse("screening:questions", args=[request.project.pk], query=request.GET))

    def detail_page(self, request: Request, pk: int) -> HttpResponse:
        record = get_object_or_404(self.rows(request), pk=pk)
        whole = report_of(record).record
        return super().detail_page(request, pk) if whole == record else redirect(whole)

    def detail_context(self, request: Request, record: Screening) -> Context:
        report = report_of(record)
        working = [
            Document("", [*finding.blocks, Paragraph(finding.method, small=True)], plain=True)
            for finding in report.findings
        ]
        return {
            "report": report,
            "findings": list(zip(report.findings, map(to_html, working), strict=True)),
            "changed": report.stale_reason,
            "map": place_map(report.place),
            "again": questions_url(report.place if "option" in report.place.typed else replace(report.place, typed={})),
            "form": MitigationOptionForm(),
        }

    def pdf(self, request: Request, pk: int) -> HttpResponse:
        return pdf_of(get_object_or_404(self.rows(request), pk=pk))


class Tier1Screenings(Screenings):
    model = Tier1Screening
    detail_columns = [
        *("option", "rating", "risk", "assessor", "created_at"),
        *("length_m", "ppfs", "nearest_ppf_m", "suggested_rating", "reason"),
    ]


def _answer_column(name: str) -> Column[Tier2Screening]:
    return Column(tier2.QUESTIONS[name].text, lambda screening: screening.answers[name])


class Tier2Screenings(Screenings):
    model = Tier2Screening
    detail_columns = [
        "covers",
        Column("Result", lambda screening: "Tier 3 required" if screening.tier3_required else "Tier 3 not required"),
        "assessor",
        "created_at",
        *map(_answer_column, tier2.QUESTIONS),
        "notes",
    ]

    def urls(self, *extra: URLPattern) -> URLResolver:
        staff = project_view(STAFF)
        return super().urls(
            path("<int:pk>/options/", staff(require_POST(self.add_option)), name="add-option"),
            path("options/<int:pk>/remove/", staff(require_POST(self.remove_option)), name="remove-option"),
        )

    def add_option(self, request: Request, pk: int) -> HttpResponse:
        screening = find(request, Tier2Screening, pk)
        option = MitigationOption(screening=screening)
        form = MitigationOptionForm(request.POST, instance=option, project=request.project)
        if form.attempt(form.save):
            return redirect(f"{screening.get_absolute_url()}#mitigation")
        context = self.detail_context(request, screening) | {"form": form}
        return self.show(request, self.detail_template, record=screening, **context)

    def remove_option(self, request: Request, pk: int) -> HttpResponse:
        option = find(request, MitigationOption, pk)
        option.archive()
        messages.success(request, f"Removed “{option}”.")
        return redirect(option.screening)
