import sys

import pytest

from tests import loopback


@pytest.mark.parametrize(
    "event", [("socket.getaddrinfo", "tiles.invalid", 443, 0, 0, 0), ("socket.connect", None, ("192.0.2.1", 80))]
)
def test_an_attempt_to_leave_the_machine_is_refused_and_remembered(event):
    # Only the announcement is raised: no socket is opened.
    with pytest.raises(PermissionError):
        sys.audit(*event)
    assert loopback.attempts.pop() in ("tiles.invalid", "192.0.2.1")


def test_loopback_is_allowed():
    assert all(map(loopback.is_local, ["localhost", "127.0.0.1", "::1", b"127.0.0.2", None]))
