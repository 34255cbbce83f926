"""What a server does between requests. Any number of servers may do it at once."""

from assessments.runs.sweeper import start_sweeper


def start_background_work() -> None:
    start_sweeper()
