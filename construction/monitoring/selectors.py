"""A project's measurements over a range of days, for its summary and its report."""

from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from functools import cached_property
from typing import TypeVar

from django.db.models import Q
from django.utils import timezone

from assessments.documents.model import Tone
from assessments.methods.counting import counted
from assessments.projects.models import Project
from assessments.records.models import RecordQuerySet
from construction.complaints.models import Complaint
from construction.methods.monitoring.verdicts import Verdict
from construction.methods.monitoring.wording import Finding, log_finding
from construction.monitoring.logs.viewing import View
from construction.monitoring.models import FollowUp, Log, NoiseSheet, VibrationSheet
from construction.monitoring.models.follow_ups import Source
from construction.monitoring.sheets.results import result_of

Kind = TypeVar("Kind", NoiseSheet, VibrationSheet, Log)


def _midnight(day: date) -> datetime:
    return timezone.make_aware(datetime.combine(day, time()))


@dataclass(frozen=True)
class Monitored:
    project: Project
    first: date | None = None
    last: date | None = None

    @property
    def starts(self) -> datetime | None:
        return _midnight(self.first) if self.first else None

    @property
    def ends(self) -> datetime | None:
        return _midnight(self.last + timedelta(days=1)) if self.last else None

    def _rows(self, model: type[Kind], ending: str = "starts_at") -> RecordQuerySet[Kind]:
        rows = model.objects.active().filter(project=self.project)
        rows = rows.filter(**{f"{ending}__gte": self.starts}) if self.starts else rows
        rows = rows.filter(starts_at__lt=self.ends) if self.ends else rows
        return rows.select_related("receiver", "kit").prefetch_related("kit__calibrations").order_by("starts_at", "id")

    @cached_property
    def noise_sheets(self) -> list[NoiseSheet]:
        return list(self._rows(NoiseSheet).select_related("activity").prefetch_related("events"))

    @cached_property
    def vibration_sheets(self) -> list[VibrationSheet]:
        return list(self._rows(VibrationSheet).select_related("activity"))

    @cached_property
    def logs(self) -> list[Log]:
        return list(self._rows(Log, "ends_at").select_related("result").defer("result__packed"))

    def view(self, log: Log) -> View:
        return View(log, starts=self.starts, ends=self.ends)

    @cached_property
    def findings(self) -> dict[Source, Finding]:
        """By measurement. A log is judged only on the days that are asked for."""
        sheets: list[NoiseSheet | VibrationSheet] = [*self.noise_sheets, *self.vibration_sheets]
        found: dict[Source, Finding] = {sheet: result_of(sheet).finding for sheet in sheets}
        for log in self.logs:
            found[log] = log_finding(self.view(log).judged) if self.first or self.last else log.result.finding
        return found

    @cached_property
    def follow_ups(self) -> list[FollowUp]:
        rows = FollowUp.objects.filter(project=self.project).select_related("noise_sheet", "vibration_sheet", "log")
        return [each for each in rows.order_by("id") if each.source in self.findings or self._still_counts(each)]

    def _still_counts(self, follow_up: FollowUp) -> bool:
        """Whether its measurement, now archived or redated, was of these days and staff have yet to let it go."""
        if follow_up.closed_on and not follow_up.to_accept:
            return False
        source = follow_up.source
        length = source.ends_at - source.starts_at
        return any(
            (not self.starts or starts + length > self.starts) and (not self.ends or starts < self.ends)
            for starts in {source.starts_at, *source.history.values_list("starts_at", flat=True)}
        )

    @cached_property
    def set_aside(self) -> list[FollowUp]:
        """Exceedances that no measurement shows any longer, which staff have not accepted."""
        exceeding = {each for each, finding in self.findings.items() if finding.verdict.exceeds}
        return [each for each in self.follow_ups if each.to_accept and each.source not in exceeding]

    @cached_property
    def complaints(self) -> list[Complaint]:
        """Those that staff must still see to: escalated and open, or put away without their acceptance."""
        escalated = Q(archived_at=None, closed_at=None, escalated_at__isnull=False)
        rows = Complaint.objects.filter(escalated | ~Q(to_accept=""), project=self.project)
        rows = rows.filter(received_on__gte=self.first) if self.first else rows
        return list((rows.filter(received_on__lte=self.last) if self.last else rows).order_by("received_at"))

    @property
    def exceeding(self) -> int:
        return sum(finding.verdict.exceeds for finding in self.findings.values())

    @property
    def still_open(self) -> list[FollowUp]:
        return [follow_up for follow_up in self.follow_ups if not follow_up.closed_on]

    @property
    def tone(self) -> Tone:
        judged = any(finding.verdict != Verdict.NOT_JUDGED for finding in self.findings.values())
        return (
            "bad" if self.still_open else "warn" if self.exceeding or self.set_aside else "good" if judged else "info"
        )

    @property
    def sentence(self) -> str:
        said = [self._measured()] if self.findings or not self.set_aside else []
        if count := len(self.set_aside):
            said.append(
                f"{counted(count, 'exceedance has', 'exceedances have')} been archived or lowered, which agency staff "
                "have not accepted."
            )
        return " ".join(said)

    def _measured(self) -> str:
        if not self.findings:
            return "Nothing has been measured."
        verdicts = [finding.verdict for finding in self.findings.values()]
        unsure, unjudged = verdicts.count(Verdict.MAY_BE_OVER), verdicts.count(Verdict.NOT_JUDGED)
        over = counted(self.exceeding - unsure, "is", "are") if self.exceeding > unsure else "none is"
        total, maybe = (
            counted(len(verdicts), "survey or log", "surveys and logs"),
            (f" and {unsure} may be" if unsure else ""),
        )
        said = [f"Of {total}, {over} over a limit{maybe}."]
        said += [f"{counted(unjudged, 'is', 'are')} not judged."] if unjudged else []
        if self.follow_ups:
            count = len(self.still_open)
            said.append(
                f"{counted(count, 'follow-up is', 'follow-ups are')} open." if count else "Every follow-up is closed."
            )
        if count := sum(bool(each.closed_on and each.to_accept) for each in self.follow_ups):
            said.append(f"Agency staff have yet to accept {counted(count, 'closure')}.")
        return " ".join(said)
