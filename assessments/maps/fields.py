"""Geometry in an ordinary text column, so that SQLite and PostgreSQL behave alike."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import shapely
from django.core.exceptions import ValidationError
from django.db import models

from assessments.methods import shapes as shape_rules


def to_wkt(value: Any) -> Any:
    """A Shapely geometry as it is stored, to the millimetre. Anything else is left alone."""
    return (
        shapely.to_wkt(value, rounding_precision=3, output_dimension=2)
        if isinstance(value, shapely.Geometry)
        else value
    )


class GeometryField(models.TextField):
    """WKT in NZTM. It can be given a Shapely geometry too."""

    def __init__(self, *args: Any, kinds: Sequence[str] = ("point", "line", "polygon"), **kwargs: Any) -> None:
        self.kinds = tuple(kinds)
        super().__init__(*args, **kwargs)

    def deconstruct(self) -> Any:
        name, path, args, kwargs = super().deconstruct()
        return name, path, args, kwargs | {"kinds": self.kinds}

    def to_python(self, value: Any) -> Any:
        return super().to_python(to_wkt(value))

    def pre_save(self, model_instance: models.Model, add: bool) -> Any:
        setattr(model_instance, self.attname, to_wkt(getattr(model_instance, self.attname)))
        return super().pre_save(model_instance, add)

    def clean(self, value: Any, model_instance: models.Model | None) -> Any:
        if not (text := super().clean(value, model_instance)):
            return text
        try:
            return to_wkt(shape_rules.from_text(text, self.kinds))
        except shape_rules.ShapeError as error:
            raise ValidationError(str(error)) from None

    def formfield(self, *args: Any, **kwargs: Any) -> Any:
        from assessments.maps.forms import GeometryFormField

        kwargs.pop("widget", None)
        return models.Field.formfield(self, **{"form_class": GeometryFormField, "kinds": self.kinds, **kwargs})


class HasShape:
    """For a model with a `geometry` field."""

    geometry: Any

    @property
    def shape(self) -> Any:
        if isinstance(self.geometry, shapely.Geometry):
            return self.geometry
        return shapely.from_wkt(self.geometry) if self.geometry else None


def shapes(records: models.QuerySet[Any]) -> np.ndarray:
    """The records' geometries, in order, without building a model for each."""
    return shapely.from_wkt(np.array([wkt or None for wkt in records.values_list("geometry", flat=True)], dtype=object))
