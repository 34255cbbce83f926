"""Base serializers that apply the same model validation and project limits as the forms."""

import copy
import math
from collections.abc import Mapping
from datetime import date, datetime
from typing import Any

from django.core.exceptions import ValidationError
from django.db import models
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.utils.model_meta import FieldInfo
from typing_extensions import TypeVar

from assessments.projects.access import projects_for
from assessments.projects.models import Project
from assessments.records.dates import check_year
from assessments.records.models import Record
from assessments.registers.choices import in_project

Saved = TypeVar("Saved", bound=Record, default=Any)
Values = dict[str, Any]
"""What a serializer or a form has validated. Each value's type is its field's."""


def validated(serializer: type[serializers.Serializer], data: object, request: Request | None = None) -> Values:
    """A body or a query string, checked. Anything wrong with it answers 400."""
    asked = serializer(data=data, context={"request": request})
    asked.is_valid(raise_exception=True)
    return asked.validated_data


class FiniteFloatField(serializers.FloatField):
    def to_internal_value(self, data: float | str) -> float:
        if not math.isfinite(value := super().to_internal_value(data)):
            self.fail("invalid")
        return value


class LikelyDateField(serializers.DateField):
    def to_internal_value(self, value: date | str) -> date:
        check_year(day := super().to_internal_value(value))
        return day


class LikelyDateTimeField(serializers.DateTimeField):
    def to_internal_value(self, value: datetime | str) -> datetime:
        try:
            moment = super().to_internal_value(value)
        except OverflowError:  # The first hours of the year 1 have no time in UTC.
            moment = datetime.min
        check_year(moment)
        return moment


class LinkField(serializers.PrimaryKeyRelatedField):
    """The id of another record in the same project. Any other id gets the same answer as one that does not exist."""

    def get_queryset(self) -> models.QuerySet[models.Model]:
        choices = super().get_queryset()
        assert choices is not None
        if choices.model is Project:
            return projects_for(self.context["request"].user)
        project = self.context.get("project")
        if project is None:
            return choices.none() if hasattr(choices.model, "project_id") else choices
        return in_project(choices, project, self.root.instance, self.field_name or "")

    def to_internal_value(self, data: object) -> models.Model:
        if not isinstance(data, int | str):
            self.fail("incorrect_type", data_type=type(data).__name__)
        return super().to_internal_value(data)


class RecordSerializer(serializers.ModelSerializer[Saved]):
    """List only the record's own fields in `Meta.fields`; the id, project and bookkeeping are added."""

    version = serializers.IntegerField(
        required=False,
        min_value=1,
        max_value=2**31 - 2,
        help_text="Send back the version that you read, and the change is refused (409) if it has moved on.",
    )

    serializer_related_field = LinkField
    serializer_field_mapping = {
        **serializers.ModelSerializer.serializer_field_mapping,
        models.FloatField: FiniteFloatField,
        models.DateField: LikelyDateField,
        models.DateTimeField: LikelyDateTimeField,
    }

    def get_field_names(self, declared_fields: Mapping[str, serializers.Field], info: FieldInfo) -> list[str]:
        project = ["project"] if "project" in info.forward_relations else []
        return list(
            dict.fromkeys(["id", *project, *self.Meta.fields, "version", "created_at", "updated_at", "archived_at"])
        )

    def validate(self, attrs: Values) -> Values:
        if self.instance is None:
            attrs.pop("version", None)
        elif "project" in attrs and attrs["project"].pk != self.instance.serializable_value("project"):
            raise serializers.ValidationError({"project": "A record cannot move to another project."})
        candidate = copy.copy(self.instance) if self.instance else self._blank()
        stored = [field.name for field in candidate._meta.concrete_fields]
        for name in attrs.keys() & stored:
            setattr(candidate, name, attrs[name])
        try:
            candidate.clean()
        except ValidationError as error:
            raise serializers.ValidationError(serializers.as_serializer_error(error)) from None
        # `clean` may tidy what was sent, or fill in what was left out.
        untouched = self.instance or self._blank()
        tidied = [
            f.name
            for f in candidate._meta.concrete_fields
            if f.editable and f.value_from_object(candidate) != f.value_from_object(untouched)
        ]
        return attrs | {name: getattr(candidate, name) for name in tidied}

    def _blank(self) -> Saved:
        return self.Meta.model()  # type: ignore[misc]

    def create(self, validated_data: Values) -> Saved:
        return self.update(self._blank(), validated_data)

    def update(self, instance: Saved, validated_data: Values) -> Saved:
        links = {field.name for field in instance._meta.many_to_many} & validated_data.keys()
        for name in validated_data.keys() - links:
            setattr(instance, name, validated_data[name])
        saved = self.persist(instance)
        for name in links:
            getattr(saved, name).set(validated_data[name])
        return saved

    def persist(self, record: Saved) -> Saved:
        """Saves a new or changed record. Override it to call the service that the pages call."""
        record.save()
        return record


class FieldChangeSerializer(serializers.Serializer):
    label = serializers.CharField()  # type: ignore[assignment]
    before = serializers.CharField(allow_blank=True)
    after = serializers.CharField(allow_blank=True)


class HistoryEntrySerializer(serializers.Serializer):
    at = serializers.DateTimeField()
    by = serializers.CharField()
    created = serializers.BooleanField()
    changes = FieldChangeSerializer(many=True)
