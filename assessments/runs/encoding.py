"""Snapshots and results as bytes. Nothing is pickled, so reading a stored run never executes anything."""

import base64
import hashlib
import io
import json
import zlib
from datetime import date, time
from decimal import Decimal
from typing import Any
from uuid import UUID

import numpy as np

ARRAY_KEY = "__npy__"


def pack_array(array: np.ndarray) -> bytes:
    stream = io.BytesIO()
    np.save(stream, array, allow_pickle=False)
    return stream.getvalue()


def unpack_array(data: bytes | memoryview) -> np.ndarray:
    return np.load(io.BytesIO(data), allow_pickle=False)


def pack_json(value: object) -> bytes:
    return zlib.compress(json.dumps(value, default=_with_arrays, separators=(",", ":")).encode(), 1)


def unpack_json(data: bytes | memoryview) -> Any:
    text = zlib.decompress(data)
    return json.loads(text, object_hook=_restore_array if ARRAY_KEY.encode() in text else None)


def plain(value: object) -> Any:
    """`value` in the types that a JSON column takes. NaN is refused."""
    return json.loads(json.dumps(value, default=as_json, allow_nan=False))


def digest(value: object) -> str:
    return hashlib.sha256(json.dumps(value, default=_with_arrays, sort_keys=True).encode()).hexdigest()


def as_json(value: object) -> object:
    if isinstance(value, np.ndarray | np.generic):
        return value.tolist()
    if isinstance(value, date | time):
        return value.isoformat()
    if isinstance(value, Decimal):
        return float(value)
    if isinstance(value, UUID):
        return str(value)
    raise TypeError(f"A {type(value).__name__} cannot be stored in a run.")


def _with_arrays(value: object) -> object:
    if isinstance(value, np.ndarray):
        return {ARRAY_KEY: base64.b64encode(pack_array(value)).decode()}
    return as_json(value)


def _restore_array(value: dict[str, str]) -> object:
    return unpack_array(base64.b64decode(value[ARRAY_KEY])) if value.keys() == {ARRAY_KEY} else value
