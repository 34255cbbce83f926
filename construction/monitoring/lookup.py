"""What was measured at one place around one time."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from types import SimpleNamespace
from typing import Any

from django.utils import timezone

from assessments.methods.decibels import whole_db
from assessments.projects.models import Project
from assessments.receivers.models import Receiver
from construction.methods.addresses import comparable
from construction.methods.monitoring.verdicts import Verdict, is_over
from construction.methods.vibration.wording import ppv_text
from construction.monitoring.logs.viewing import View
from construction.monitoring.models import Log, NoiseSheet, VibrationSheet
from construction.monitoring.models.follow_ups import Source
from construction.monitoring.models.sheets import LONGEST_MINUTES
from construction.monitoring.sheets.results import result_of

AROUND = timedelta(minutes=30)
"""People remember the time of a noise only roughly."""


@dataclass(frozen=True)
class Measured:
    record: Source
    starts: datetime
    ends: datetime
    at_the_time: bool
    """Whether it covers the very moment that was asked about."""
    level: float
    level_text: str
    limit_text: str
    verdict: Verdict

    @property
    def unit(self) -> str:
        return "dB" if self.record.kind == "noise" else "mm/s"


def measured_at(
    project: Project, when: datetime, receiver: Receiver | None = None, address: str = ""
) -> list[Measured]:
    """Survey sheets and logged periods within half an hour, at the receiver or else at the same address."""
    when = (timezone.make_aware(when) if timezone.is_naive(when) else when).astimezone(UTC)
    first, last = when - AROUND, when + AROUND
    addresses = {comparable(text) for text in (address, receiver.label if receiver else "")} - {""}

    def here(rows: Any) -> Iterator[Any]:
        for record in rows.active().filter(project=project, starts_at__lt=last).select_related("receiver"):
            if (
                record.receiver_id == receiver.pk
                if receiver and record.receiver
                else comparable(record.place) in addresses
            ):
                yield record

    found = []
    for sheets in (NoiseSheet.objects.prefetch_related("events"), VibrationSheet.objects):
        for sheet in here(sheets.filter(starts_at__gte=first - timedelta(minutes=LONGEST_MINUTES))):
            result = result_of(sheet)
            if sheet.ends_at > first and result.level is not None and sheet.purpose != "machine":
                span = (sheet.starts_at, sheet.ends_at, sheet.starts_at <= when < sheet.ends_at)
                texts = (result.level_text, result.limit_text)
                found.append(Measured(sheet, *span, result.level, *texts, result.finding.verdict))
    for log in here(Log.objects.filter(ends_at__gte=first).select_related("result")):
        for row in View(log, starts=first, ends=last).rows():
            if shown := _logged(log, row):
                found.append(Measured(log, row.starts, row.ends, row.starts <= when < row.ends, *shown, row.verdict))
    return sorted(found, key=lambda measured: (measured.record.kind, measured.starts))


def _logged(log: Log, row: SimpleNamespace) -> tuple[float, str, str] | None:
    """A period's level, and its level and limit in words."""
    if log.kind == "noise":
        if row.laeq_db is None:
            return None
        said, limit = f"{whole_db(row.laeq_db)} dB", f"{row.limit_db:.0f} dB" if row.limit_db else ""
        if is_over(row.lafmax_db, row.lafmax_limit_db):
            said += f" (LAFmax {whole_db(row.lafmax_db)} dB)"
            limit += f" (LAFmax {row.lafmax_limit_db:.0f} dB)"
        return row.laeq_db, said, limit
    if row.judged_mm_s is None:
        return None if row.peak_mm_s is None else (row.peak_mm_s, f"{ppv_text(row.peak_mm_s)} mm/s", "")
    where = "at the foundation" if row.for_damage else "indoors"
    said = f"{ppv_text(row.judged_mm_s, row.limit_a, row.limit_b)} mm/s {where}"
    return row.judged_mm_s, said, f"{row.limit_a:.3g} / {row.limit_b:.3g} mm/s"
