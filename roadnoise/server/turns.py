"""Quick requests take turns. Run side by side in one process, they only slow each other down over Python's lock."""

import threading
import time
from typing import Any

LONGEST_TURN_SECONDS = 0.08
"""After this, a request shares the process with those behind it, so a slow one holds nobody up."""


class _Turn:
    def __init__(self) -> None:
        self.begun, self.finished, self.ends_at = threading.Event(), threading.Event(), 0.0

    def wait_until_over(self) -> None:
        self.begun.wait()
        self.finished.wait(max(0.0, self.ends_at - time.monotonic()))


class TakingTurns:
    """Wraps a WSGI application. Requests start in the order in which they came."""

    def __init__(self, application: Any) -> None:
        self._application, self._lock = application, threading.Lock()
        self._last: _Turn | None = None

    def __call__(self, environ: dict[str, Any], start_response: Any) -> Any:
        turn = _Turn()
        with self._lock:
            ahead, self._last = self._last, turn
        if ahead:
            ahead.wait_until_over()
        turn.ends_at = time.monotonic() + LONGEST_TURN_SECONDS
        turn.begun.set()
        try:
            return self._application(environ, start_response)
        finally:
            turn.finished.set()
