"""The public holidays that a job's shifts run into."""

from datetime import date, timedelta

from assessments.methods.calendar import holiday_name
from construction.methods.shifts import Shifts


def holidays_touched(shifts: Shifts) -> list[tuple[date, str]]:
    """The date on which each such shift starts, with the holiday that it starts on or runs into after midnight.

    >>> from datetime import time
    >>> holidays_touched(Shifts(date(2027, 6, 22), date(2027, 6, 24), (1, 2, 3), time(20), time(5)))
    [(datetime.date(2027, 6, 24), 'Matariki')]
    """
    return [
        (start.date(), name)
        for start, end in shifts.spans()
        for day in sorted({start.date(), (end - timedelta(seconds=1)).date()})
        if (name := holiday_name(day, shifts.region))
    ]
