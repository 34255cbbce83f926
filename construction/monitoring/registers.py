"""What the registers of sheets and logs share."""

from collections.abc import Callable

from django.contrib import messages
from django.http import HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect
from django.urls import URLPattern, URLResolver, path, reverse
from django.views.decorators.http import require_POST

from assessments.accounts.roles import TEAM
from assessments.projects.access import Request, project_view
from assessments.records.columns import Column
from assessments.records.models import ProjectRecord
from assessments.registers.forms import RecordForm
from assessments.registers.register import Kept, Register

PLACE = Column("Place", lambda measurement: measurement.place)


def picture(png: bytes) -> HttpResponse:
    return HttpResponse(png, content_type="image/png", headers={"Cache-Control": "private, no-cache"})


def route(address: str, view: Callable[..., HttpResponseBase], name: str) -> URLPattern:
    return path(address, project_view(TEAM)(view), name=name)


def judge_again(record: ProjectRecord) -> None:
    """Saving a measurement judges it against today's limits and programme."""
    record.check_editable()
    record.save()


class Measurements(Register[Kept]):
    def record(self, request: Request, pk: int) -> Kept:
        return get_object_or_404(self.rows(request), pk=pk)

    def urls(self, *extra: URLPattern) -> URLResolver:
        return super().urls(route("<int:pk>/judge/", require_POST(self.judge), "judge"), *extra)

    def judge(self, request: Request, pk: int) -> HttpResponse:
        judge_again(record := self.record(request, pk))
        messages.success(request, "Judged again, against the limits and programme as they now stand.")
        return redirect(record)


class Parts(Register):
    """Records that belong to a measurement and are managed from its page, to which each change returns."""

    parent_field: str
    list_template = "construction/monitoring/list.html"
    detail_template = "construction/monitoring/part.html"
    form_template = "construction/monitoring/form.html"

    def save(self, request: Request, form: RecordForm) -> ProjectRecord:
        form.instance.parent.check_editable()
        request.saved_part = form.save()  # type: ignore[attr-defined]
        return form.instance

    def _form_page(
        self, request: Request, record: ProjectRecord | None, initial: dict[str, object] | None
    ) -> HttpResponse:
        response = super()._form_page(request, record, initial)
        if response.status_code != 302:
            return response
        parent = request.saved_part.parent  # type: ignore[attr-defined]
        again = reverse(f"{self.model.route}:add", args=[request.project.pk], query={self.parent_field: parent.pk})
        return redirect(again if "another" in request.POST else parent)
