"""A project's measurements over a range of days, for its summary and its report."""

from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from functools import cached_property
from typing import Any

from django.utils import timezone

from assessments.methods.counting import counted
from assessments.projects.models import Project
from construction.methods.monitoring.verdicts import Verdict
from construction.methods.monitoring.wording import Finding, log_finding
from construction.monitoring.logs.viewing import View
from construction.monitoring.models import FollowUp, Log, NoiseSheet, VibrationSheet
from construction.monitoring.sheets.results import result_of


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

    def _rows(self, model: Any, ending: str = "starts_at") -> Any:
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
    def findings(self) -> dict[Any, Finding]:
        """By measurement. A log is judged only on the days that are asked for."""
        found: dict[Any, Finding] = {s: result_of(s).finding for s in (*self.noise_sheets, *self.vibration_sheets)}
        for log in self.logs:
            found[log] = log_finding(self.view(log).judged) if self.first or self.last else log.result.finding
        return found

    @cached_property
    def follow_ups(self) -> list[FollowUp]:
        rows = FollowUp.objects.filter(project=self.project).select_related("noise_sheet", "vibration_sheet", "log")
        return [follow_up for follow_up in rows.order_by("id") if follow_up.source in self.findings]

    @property
    def exceeding(self) -> int:
        return sum(finding.verdict.exceeds for finding in self.findings.values())

    @property
    def still_open(self) -> list[FollowUp]:
        return [follow_up for follow_up in self.follow_ups if not follow_up.closed_on]

    @property
    def tone(self) -> Any:
        judged = any(finding.verdict != Verdict.NOT_JUDGED for finding in self.findings.values())
        return "bad" if self.still_open else "warn" if self.exceeding else "good" if judged else "info"

    @property
    def sentence(self) -> str:
        if not self.findings:
            return "Nothing has been measured."
        verdicts = [finding.verdict for finding in self.findings.values()]
        unsure, unjudged = verdicts.count(Verdict.MAY_BE_OVER), verdicts.count(Verdict.NOT_JUDGED)
        over = counted(self.exceeding - unsure, "is", "are") if self.exceeding > unsure else "none is"
        total, maybe = (
            counted(len(verdicts), "survey or log", "surveys and logs"),
            f" and {unsure} may be" * bool(unsure),
        )
        said = [f"Of {total}, {over} over a limit{maybe}."]
        said += [f"{counted(unjudged, 'is', 'are')} not judged."] * bool(unjudged)
        if self.follow_ups:
            count = len(self.still_open)
            said.append(
                f"{counted(count, 'follow-up is', 'follow-ups are')} open." if count else "Every follow-up is closed."
            )
        return " ".join(said)
