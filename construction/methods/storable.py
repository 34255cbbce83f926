"""Annotations that let a dataclass go into a run's snapshot and come back."""

from functools import lru_cache
from typing import Annotated

import shapely
from pydantic import PlainSerializer, PlainValidator, SerializationInfo, SerializerFunctionWrapHandler, WrapSerializer

FINGERPRINTING = {"fingerprinting": True}


@lru_cache(maxsize=1024)
def shape_of(wkt: str) -> shapely.Geometry:
    """Machines in one place share one geometry, and so share their distances and paths."""
    return shapely.from_wkt(wkt)


def _unless_fingerprinting(value: object, dump: SerializerFunctionWrapHandler, info: SerializationInfo) -> object:
    return None if info.context == FINGERPRINTING else dump(value)


Shape = Annotated[shapely.Geometry, PlainValidator(shape_of), PlainSerializer(lambda shape: shape.wkt, str)]

DERIVED = WrapSerializer(_unless_fingerprinting)
"""Marks a value that is computed or looked up from what people entered. It is stored, but never fingerprinted."""
