"""Keeps a log's arrays small: whole numbers in fine steps, times as differences, all in a NumPy zip file."""

import zipfile
from io import BytesIO

import numpy as np

from construction.methods.monitoring.combining import Arrays

# Single-precision floats would be as small, but would put a reading of 0.3 mm/s just over a limit of 0.3.
_STEPS_PER_UNIT = {"laeq_db": 1e6, "lafmax_db": 1e6, "ppv_mm_s": 1e6, "frequency_hz": 1e3}
_MISSING = np.iinfo(np.int32).min


def pack(arrays: Arrays) -> bytes:
    content = BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, values in arrays.items():
            with archive.open(f"{name}.npy", "w") as member:
                np.lib.format.write_array(member, np.ascontiguousarray(values), allow_pickle=False)
    return content.getvalue()


def unpack(content: bytes) -> Arrays:
    with np.load(BytesIO(content), allow_pickle=False) as archive:
        return dict(archive)


def pack_log(log: Arrays) -> bytes:
    stored = log | {"start_ms": np.diff(log["start_ms"], prepend=0)}
    for name in _STEPS_PER_UNIT.keys() & log.keys():
        stored[name] = np.nan_to_num(np.rint(log[name] * _STEPS_PER_UNIT[name]), nan=_MISSING).astype(np.int32)
    return pack(stored)


def unpack_log(content: bytes) -> Arrays:
    log = unpack(content)
    for name in _STEPS_PER_UNIT.keys() & log.keys():
        log[name] = np.where(log[name] == _MISSING, np.nan, log[name] / _STEPS_PER_UNIT[name])
    return log | {"start_ms": np.cumsum(log["start_ms"])}
