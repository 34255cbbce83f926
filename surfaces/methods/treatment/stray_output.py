"""HiGHS prints a debugging line straight to standard output, and no option of its own stops it."""

import ctypes
import os
import re
import threading
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from tempfile import TemporaryFile

_STDOUT = 1
_STRAY = re.compile(rb"HighsMipSolverData::.*\n")


def _flush_c_streams() -> None:
    """The C library would otherwise keep the line until the program ends."""
    with suppress(OSError):
        ctypes.CDLL("ucrtbase" if os.name == "nt" else None).fflush(None)


@contextmanager
def _sieved_stdout() -> Iterator[None]:
    """Holds back the whole process's output, then passes on all but the solver's."""
    with os.fdopen(os.dup(_STDOUT), "wb") as real, TemporaryFile() as held:
        os.dup2(held.fileno(), _STDOUT)
        try:
            yield
        finally:
            _flush_c_streams()
            os.dup2(real.fileno(), _STDOUT)
            held.seek(0)
            real.write(_STRAY.sub(b"", held.read()))


_lock, _sieve, _solving = threading.Lock(), ExitStack(), 0


@contextmanager
def without_stray_output() -> Iterator[None]:
    """Searches that run side by side share one sieve, from the first one's start to the last one's end."""
    global _solving
    with _lock:
        if not _solving:
            with suppress(OSError):  # A service may have no standard output.
                _sieve.enter_context(_sieved_stdout())
        _solving += 1
    try:
        yield
    finally:
        with _lock, suppress(OSError):
            _solving -= 1
            if not _solving:
                _sieve.close()
