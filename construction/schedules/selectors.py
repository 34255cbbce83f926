from typing import Any

from django.db.models import OuterRef, Subquery

from assessments.issuing.selectors import named
from construction.schedules.models import CouncilResponse

TIMING = ("start_date", "end_date", "council_due", "issued_at")
"""The fields that say when a schedule's work is, and whether it is late."""


def with_response(schedules: Any) -> Any:
    """Adds `council_outcome`: council's latest response to each revision, or None."""
    responses = CouncilResponse.objects.active().filter(schedule=OuterRef("pk"))
    return schedules.annotate(council_outcome=Subquery(responses.values("outcome")[:1]))


def for_listing(schedules: Any) -> Any:
    """Reads only what a list of schedules shows."""
    return named(schedules, *TIMING)
