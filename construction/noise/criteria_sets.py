"""The pages and API for sets of limits, which belong to no one project."""

from django import forms
from django.contrib import messages
from django.core.files.uploadedfile import UploadedFile
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import include, path
from django.views.decorators.http import require_POST
from drf_spectacular.utils import extend_schema
from rest_framework import parsers, permissions, serializers, viewsets
from rest_framework.decorators import action
from rest_framework.request import Request as ApiRequest
from rest_framework.response import Response

from assessments.errors import InputError
from assessments.parsing.result import BLOCKING
from assessments.projects.access import Request, staff_only
from assessments.records import history
from assessments.records.api import AgencyStaff
from assessments.registers.forms import RecordForm
from assessments.registers.serializers import RecordSerializer, validated
from construction.noise.limit_tables import set_table
from construction.noise.models import CriteriaSet
from construction.readers.criteria import READER

_EXEMPTION = (
    "exempt_over_db",
    "exempt_nights",
    "exempt_nights_in",
    "exempt_days",
    "exempt_days_in",
    "exempt_vibration_b",
)
FIELDS = ["title", "citation", "limits", *_EXEMPTION]


def limits_in(upload: UploadedFile) -> str:
    """A spreadsheet's rows, as they would be typed."""
    reading = READER.read(upload.read(READER.max_bytes + 1), upload.name or "")
    if not reading.ok:
        raise InputError({"file": [str(each) for each in reading.problems if each.level in BLOCKING][:10]})
    return "\n".join(row["line"] for row in reading.rows)


class CriteriaSetForm(RecordForm):
    file = forms.FileField(
        label="Or upload them",
        required=False,
        help_text="A spreadsheet headed Days, From, To and LAeq, and if need be Use, Duration and LAFmax.",
    )
    field_order = ["title", "citation", "limits", "file"]
    sections = {"No schedule is needed when noise is": _EXEMPTION}

    class Meta:
        model = CriteriaSet
        fields = FIELDS
        widgets = {"limits": forms.Textarea({"rows": 8})}

    def adjust(self) -> None:
        self.fields["limits"].required = "file" not in self.files

    def clean(self) -> None:
        if upload := self.cleaned_data.get("file"):
            try:
                self.cleaned_data["limits"] = limits_in(upload)
            except InputError as error:
                self.add_error("file", error.errors["file"])


@staff_only
def list_page(request: Request) -> HttpResponse:
    return render(request, "construction/noise/criteria_sets.html", {"sets": CriteriaSet.objects.all()})


@staff_only
def detail_page(request: Request, pk: int) -> HttpResponse:
    record = get_object_or_404(CriteriaSet, pk=pk)
    context = {
        "record": record,
        "table": set_table(record.as_limits()),
        "rules": record.used_by.select_related("project"),
        "revisions": history.revisions(record),
    }
    return render(request, "construction/noise/criteria_set.html", context)


@staff_only
def form_page(request: Request, pk: int | None = None) -> HttpResponse:
    record = None if pk is None else get_object_or_404(CriteriaSet, pk=pk)
    form = CriteriaSetForm(*(request.POST, request.FILES) if request.method == "POST" else (), instance=record)
    if saved := form.attempt(form.save):
        messages.success(request, f"Saved {saved}. Check that it was understood as you meant.")
        return redirect(saved)
    return render(request, "construction/noise/criteria_set_form.html", {"form": form, "record": record})


@staff_only
@require_POST
def archive(request: Request, pk: int, restore: bool = False) -> HttpResponse:
    record = get_object_or_404(CriteriaSet, pk=pk)
    (record.restore if restore else record.archive)()
    return redirect(record)


_PAGES = [
    path("", list_page, name="list"),
    path("new/", form_page, name="add"),
    path("<int:pk>/", detail_page, name="detail"),
    path("<int:pk>/edit/", form_page, name="edit"),
    path("<int:pk>/archive/", archive, name="archive"),
    path("<int:pk>/restore/", archive, {"restore": True}, name="restore"),
]
urlpatterns = [path("limits/", include((_PAGES, "criteria-sets")))]


class CriteriaSetSerializer(RecordSerializer[CriteriaSet]):
    class Meta:
        model = CriteriaSet
        fields = FIELDS


class LimitsFileSerializer(serializers.Serializer):
    file = serializers.FileField(write_only=True)
    limits = serializers.CharField(read_only=True)


class CriteriaSetViewSet(viewsets.ModelViewSet[CriteriaSet]):
    """Sets of noise limits. A project takes one by `criteria_set` in its noise rules. DELETE archives."""

    permission_classes = [permissions.IsAuthenticated, AgencyStaff]
    lookup_value_regex = r"\d{1,18}"
    queryset = CriteriaSet.objects.all()
    serializer_class = CriteriaSetSerializer

    def perform_destroy(self, instance: CriteriaSet) -> None:
        instance.archive()

    @extend_schema(request=None)
    @action(detail=True, methods=["post"])
    def restore(self, request: ApiRequest, pk: str) -> Response:
        record = self.get_object()
        record.restore()
        return Response(self.get_serializer(record).data)

    @action(
        detail=False, methods=["post"], parser_classes=[parsers.MultiPartParser], serializer_class=LimitsFileSerializer
    )
    def read(self, request: ApiRequest) -> Response:
        """A spreadsheet's rows as the text of `limits`. Saves nothing."""
        return Response({"limits": limits_in(validated(LimitsFileSerializer, request.data)["file"])})
