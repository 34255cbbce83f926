"""What the pages of both tiers share."""

from typing import Any

from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from django.urls import URLPattern, URLResolver, path

from assessments.accounts.roles import TEAM
from assessments.projects.access import Request, project_view
from assessments.registers.register import Register
from assessments.screenings.documents import pdf_of
from assessments.screenings.services import map_has_changed
from assessments.screenings.wording import MAP_CHANGED


class Screenings(Register):
    related = ["assessor"]
    without = ["edit"]

    def urls(self, *extra: URLPattern) -> URLResolver:
        return super().urls(path("<int:pk>/pdf/", project_view(TEAM)(self.pdf), name="pdf"), *extra)

    def has_changed(self, screening: Any) -> bool:
        return map_has_changed(screening)

    def detail_context(self, request: Request, record: Any) -> dict[str, Any]:
        return {"changed": self.has_changed(record), "changed_notice": MAP_CHANGED}

    def pdf(self, request: Request, pk: int) -> HttpResponse:
        return pdf_of(get_object_or_404(self.rows(request), pk=pk))
