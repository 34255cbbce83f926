import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

from roadnoise.server import turns


def running(request, start_response):
    return request()


def test_quick_requests_never_overlap(monkeypatch):
    monkeypatch.setattr(turns, "LONGEST_TURN_SECONDS", 600)
    application, inside = turns.TakingTurns(running), threading.Lock()

    def request():
        if alone := inside.acquire(blocking=False):
            threading.Event().wait(0.002)
            inside.release()
        return alone

    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(application, [request] * 20, [None] * 20)) == [True] * 20


def test_a_slow_request_does_not_hold_up_the_next():
    application, both_inside = turns.TakingTurns(running), threading.Barrier(2, timeout=60)
    with ThreadPoolExecutor(2) as pool:
        assert sorted(pool.map(application, [both_inside.wait] * 2, [None] * 2)) == [0, 1]


def test_a_request_that_fails_ends_its_turn(monkeypatch):
    monkeypatch.setattr(turns, "LONGEST_TURN_SECONDS", 600)
    application = turns.TakingTurns(running)
    with pytest.raises(ZeroDivisionError):
        application(lambda: 1 / 0, None)
    assert application(lambda: "answered", None) == "answered"
