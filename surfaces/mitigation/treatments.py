"""Each building that must be offered treatment, and how far its offer has got."""

from dataclasses import dataclass

from django.urls import reverse

from assessments.methods.counting import counted
from surfaces.methods import nzs6806
from surfaces.methods.levels import Level
from surfaces.mitigation.findings import Findings
from surfaces.mitigation.models import Appraisal, BuildingTreatment

Answer = BuildingTreatment.Answer
_CLOSED: dict[str, str] = {Answer.DECLINED: "Declined", Answer.NO_REPLY: "No reply", Answer.NOT_NEEDED: "Not needed"}


@dataclass(frozen=True)
class Offer:
    appraisal: Appraisal
    receiver: int
    label: str
    ppf: Level | None
    """None for a building that has a record, but is no longer in Category C."""
    record: BuildingTreatment | None

    @property
    def level_db(self) -> float | None:
        return self.ppf.level_db if self.ppf else None

    @property
    def needed_db(self) -> int | None:
        return None if self.level_db is None else nzs6806.building_reduction_db(self.level_db)

    @property
    def falls_short(self) -> bool:
        """Whether a building that is counted on gives less than it must."""
        record = self.record
        if not (record and self.needed_db and record.reduction_db is not None):
            return False
        return bool(record.completed_on or record.answer == Answer.NOT_NEEDED) and record.reduction_db < self.needed_db

    @property
    def stage(self) -> str:
        if self.falls_short:
            return "Falls short"
        if not (record := self.record) or not (record.offered_on or record.answer):
            return "Not yet offered"
        if record.completed_on:
            return "Completed"
        return _CLOSED.get(record.answer, "Accepted" if record.answer else "Offered")

    @property
    def is_closed(self) -> bool:
        return self.stage in ("Completed", *_CLOSED.values())

    @property
    def tone(self) -> str:
        return "good" if self.is_closed else {"Falls short": "bad", "Not yet offered": "warn"}.get(self.stage, "info")

    @property
    def url(self) -> str:
        if self.record:
            return reverse("building-treatments:edit", args=[self.appraisal.project_id, self.record.pk])
        query = {"appraisal": self.appraisal.pk, "receiver": self.receiver}
        return reverse("building-treatments:add", args=[self.appraisal.project_id], query=query)


def offers(found: Findings) -> list[Offer]:
    appraisal = found.appraisal
    records = {each.receiver_id: each for each in appraisal.treatments.active().select_related("receiver")}
    due = [Offer(appraisal, ppf.id, ppf.label, ppf, records.pop(ppf.id, None)) for ppf in found.category_c]
    return [*due, *(Offer(appraisal, pk, each.receiver.label, None, each) for pk, each in records.items())]


def progress(each: list[Offer]) -> str:
    due = [offer for offer in each if offer.ppf]
    return f"{sum(offer.is_closed for offer in due):,} of {counted(len(due), 'offer')} of treatment concluded."
