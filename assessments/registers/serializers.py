"""Base serializers that apply the same model validation and project limits as the forms."""

import copy
import math
from typing import Any

from django.core.exceptions import ValidationError
from django.db import models
from rest_framework import serializers

from assessments.projects.access import projects_for
from assessments.projects.models import Project
from assessments.registers.choices import in_project


class FiniteFloatField(serializers.FloatField):
    def to_internal_value(self, data: Any) -> float:
        if not math.isfinite(value := super().to_internal_value(data)):
            self.fail("invalid")
        return value


class LinkField(serializers.PrimaryKeyRelatedField):
    """The id of another record in the same project. Any other id gets the same answer as one that does not exist."""

    def get_queryset(self) -> Any:
        choices: Any = super().get_queryset()
        if choices.model is Project:
            return projects_for(self.context["request"].user)
        project = self.context.get("project")
        if project is None:
            return choices.none() if hasattr(choices.model, "project_id") else choices
        return in_project(choices, project, self.root.instance, self.field_name or "")

    def to_internal_value(self, data: Any) -> Any:
        if not isinstance(data, int | str):
            self.fail("incorrect_type", data_type=type(data).__name__)
        return super().to_internal_value(data)


class RecordSerializer(serializers.ModelSerializer):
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
    }

    def get_field_names(self, declared_fields: Any, info: Any) -> list[str]:
        project = ["project"] if "project" in info.forward_relations else []
        return list(
            dict.fromkeys(["id", *project, *self.Meta.fields, "version", "created_at", "updated_at", "archived_at"])
        )

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        if self.instance is None:
            attrs.pop("version", None)
        elif "project" in attrs and attrs["project"] != self.instance.project:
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

    def _blank(self) -> Any:
        meta: Any = self.Meta
        return meta.model()

    def create(self, validated_data: dict[str, Any]) -> Any:
        return self.update(self._blank(), validated_data)

    def update(self, instance: Any, validated_data: dict[str, Any]) -> Any:
        links = {field.name for field in instance._meta.many_to_many} & validated_data.keys()
        for name in validated_data.keys() - links:
            setattr(instance, name, validated_data[name])
        saved = self.persist(instance)
        for name in links:
            getattr(saved, name).set(validated_data[name])
        return saved

    def persist(self, record: Any) -> Any:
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
