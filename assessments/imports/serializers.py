import json
import re
from collections.abc import Iterable

from rest_framework import serializers

from assessments.imports.models import Upload
from assessments.imports.presenting import SHOWN_ROWS, compared
from assessments.imports.spec import Batch, importers
from assessments.parsing.plain import json_default, plain_problem
from assessments.projects.models import Project
from assessments.registers.serializers import LinkField

Plain = serializers.Serializer[object]


class UploadProblemSerializer(Plain):
    level = serializers.CharField(
        help_text="error or question (these block saving), warning, assumed, converted or skipped."
    )
    message = serializers.CharField()
    row = serializers.IntegerField(allow_null=True)
    column = serializers.CharField(allow_null=True)


class UploadSerializer(serializers.ModelSerializer[Upload]):
    target = serializers.IntegerField(source="target_id", allow_null=True)
    notes = UploadProblemSerializer(many=True)

    class Meta:
        model = Upload
        fields = [
            "id",
            "project",
            "kind",
            "target",
            "name",
            "size",
            "sha256",
            "choices",
            "created_at",
            "confirmed_at",
            "outcome",
            "notes",
        ]


class UploadPreviewSerializer(Plain):
    ready = serializers.BooleanField(help_text="Whether the file can be confirmed as it stands.")
    count = serializers.IntegerField(help_text="How many rows would be saved.")
    rows = serializers.ListField(child=serializers.DictField(), help_text=f"The first {SHOWN_ROWS}.")
    problems = UploadProblemSerializer(many=True)
    summary = serializers.DictField()
    sheets = serializers.ListField(child=serializers.CharField())
    sheet = serializers.CharField()
    header_row = serializers.IntegerField(allow_null=True)
    headings = serializers.ListField(child=serializers.CharField())
    columns = serializers.DictField(child=serializers.CharField(), help_text="The key that each heading was read as.")
    options = serializers.DictField(help_text="Each option that bears on this file, with its possible answers.")
    comparison = serializers.DictField(
        allow_null=True,
        help_text="Against the saved records: `counts` of new, changed, same, missing and replaced, and the first few.",
    )
    review = serializers.DictField(allow_null=True, help_text="What this kind asks to have confirmed, in `answers`.")


class UploadDetailSerializer(UploadSerializer):
    preview = UploadPreviewSerializer(allow_null=True, read_only=True, help_text="Null once confirmed.")

    class Meta(UploadSerializer.Meta):
        fields = [*UploadSerializer.Meta.fields, "preview"]


def plain_preview(batch: Batch) -> object:
    reading, review = batch.reading, batch.upload.importer.review
    preview = {
        "ready": reading.ok,
        "count": len(batch.rows),
        "rows": batch.rows[:SHOWN_ROWS],
        "problems": [plain_problem(problem) for problem in reading.problems],
        **{name: getattr(reading, name) for name in ("summary", "sheets", "sheet", "header_row", "headings")},
        "columns": {reading.headings[at]: key for key, positions in reading.positions.items() for at in positions},
        "options": {key: option.answers for key, option in reading.options.items()},
        "comparison": compared(batch),
        "review": review.describe(batch) if review and batch.rows else None,
    }
    return json.loads(json.dumps(preview, default=json_default))


class NewUploadSerializer(Plain):
    project = LinkField(
        queryset=Project.objects.all(), required=False, allow_null=True, help_text="Left out for reference data."
    )
    kind = serializers.CharField(help_text="One of those that `upload-kinds/` lists.")
    target = serializers.IntegerField(
        required=False, min_value=1, max_value=2**63 - 1, help_text="The record that it is for, if its kind needs one."
    )
    file = serializers.FileField(required=False)
    text = serializers.CharField(required=False, trim_whitespace=False, help_text="CSV or GeoJSON, in place of a file.")

    def validate_kind(self, kind: str) -> str:
        if kind not in importers():
            raise serializers.ValidationError(f"Choose one of: {', '.join(importers())}.")
        return kind

    def validate(self, attrs: dict[str, object]) -> dict[str, object]:
        if ("file" in attrs) == ("text" in attrs):
            raise serializers.ValidationError({"file": "Send either a file or text."})
        return attrs


class UploadChoicesSerializer(Plain):
    sheet = serializers.CharField(required=False, allow_blank=True)
    header_row = serializers.IntegerField(required=False, allow_null=True, min_value=0, help_text="0 for no headings.")
    columns = serializers.DictField(
        required=False,
        child=serializers.CharField(allow_blank=True),
        help_text='Heading to column key; "" leaves it out.',
    )
    cells = serializers.DictField(
        required=False,
        child=serializers.CharField(allow_blank=True),
        help_text='Corrections by "row:position", where the position among the headings counts from 0.',
    )
    values = serializers.DictField(
        required=False,
        child=serializers.CharField(allow_blank=True),
        help_text="By column key, a number for every row that has none.",
    )
    skip_rows = serializers.ListField(required=False, child=serializers.IntegerField(min_value=1))
    options = serializers.DictField(required=False, child=serializers.CharField(allow_blank=True))
    start_again = serializers.BooleanField(required=False, help_text="Forget the earlier answers first.")

    def validate_cells(self, cells: dict[str, str]) -> dict[str, str]:
        if not all(re.fullmatch("[0-9]{1,8}:[0-9]{1,4}", place) for place in cells):
            raise serializers.ValidationError('Name each cell as "row:position", such as "7:2".')
        return cells

    def validate(self, attrs: dict[str, Iterable[object]]) -> dict[str, Iterable[object]]:
        for name in ("columns", "values", "options"):
            serializers.ListField(child=serializers.CharField()).run_validation(list(attrs.get(name, ())))
        return attrs


class UploadAnswersSerializer(Plain):
    answers = serializers.DictField(
        required=False,
        help_text="Answers to the preview's `review`, if it has one. `archive_missing` archives what the file lacks.",
    )
    accept_suggestions = serializers.BooleanField(
        default=False, help_text="Take whatever the `review` proposes, where `answers` does not say otherwise."
    )


class UploadColumnSerializer(Plain):
    key = serializers.CharField()
    title = serializers.CharField()
    required = serializers.BooleanField()  # type: ignore[assignment]
    help = serializers.CharField()


class UploadKindSerializer(Plain):
    kind = serializers.CharField()
    title = serializers.CharField()
    who = serializers.CharField(source="who.value")
    target = serializers.CharField(source="target._meta.verbose_name", allow_null=True, default=None)
    columns = UploadColumnSerializer(source="reader.all_columns", many=True)
