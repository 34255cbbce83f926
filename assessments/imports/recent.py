"""Keeps the last long log that this process read, so that saving it after its preview need not read it again.

A stored file never changes and its name is never reused, so its name and the choices settle what is read. Any other
process, or this one later, finds nothing kept and reads the file.
"""

import copy
import threading
from typing import NamedTuple

from assessments.imports.models import Upload
from assessments.parsing.logs.reader import ArrayRows
from assessments.parsing.result import Choices, Reading

FEWEST_ROWS = 100_000
KEPT_FOR_S = 600


class _Kept(NamedTuple):
    file_name: str | None
    choices: str
    reading: Reading
    expiry: threading.Timer


_kept: _Kept | None = None
_lock = threading.Lock()


def read(upload: Upload, choices: Choices) -> Reading:
    if reading := _recall(upload, choices):
        return reading
    forget(upload)
    importer = upload.importer
    ground = importer.ground(upload.project) if importer.ground and upload.project else None
    reading = importer.reader.read(upload.content(), upload.name, choices, ground)
    if isinstance(reading.rows, ArrayRows) and len(reading.rows) >= FEWEST_ROWS:
        expiry = threading.Timer(KEPT_FOR_S, _forget_file, [upload.file.name])
        expiry.daemon = True
        expiry.start()
        _keep(_Kept(upload.file.name, repr(choices), _copy(reading), expiry))
    return reading


def forget(upload: Upload) -> None:
    _forget_file(upload.file.name)


def _forget_file(name: str | None) -> None:
    if _kept_for(name):
        _keep(None)


def _kept_for(name: str | None) -> _Kept | None:
    kept = _kept
    return kept if kept and kept.file_name == name else None


def _recall(upload: Upload, choices: Choices) -> Reading | None:
    kept = _kept_for(upload.file.name)
    return _copy(kept.reading) if kept and kept.choices == repr(choices) else None


def _keep(kept: _Kept | None) -> None:
    global _kept
    with _lock:
        if _kept:
            _kept.expiry.cancel()
        _kept = kept


def _copy(reading: Reading) -> Reading:
    """Each request adds notes of its own. The arrays are shared, so they are made read-only."""
    for values in reading.arrays.values():
        values.flags.writeable = False
    return copy.deepcopy(reading, {id(shared): shared for shared in (reading.rows, *reading.arrays.values())})
