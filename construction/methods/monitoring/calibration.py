"""Whether an instrument's certificates cover the days on which it was used."""

from collections.abc import Iterable
from datetime import date, timedelta


def first_lapse(certificates: Iterable[tuple[date, date]], first: date, last: date) -> date | None:
    """The first day from `first` to `last` that no certificate covers. Each covers both of its own dates.

    >>> str(first_lapse([(date(2026, 3, 1), date(2027, 3, 1))], date(2027, 2, 20), date(2027, 3, 5)))
    '2027-03-02'
    """
    day = first
    for calibrated_on, valid_until in sorted(certificates):
        if calibrated_on <= day <= valid_until:
            if valid_until >= last:
                return None
            day = valid_until + timedelta(days=1)
    return day
