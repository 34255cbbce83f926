"""An activity beside its variants, from their stored predictions."""

from dataclasses import dataclass

from construction.activities.models import Activity
from construction.noise.rows import Row
from construction.predictions import services as predictions
from construction.predictions.services import Result


@dataclass(frozen=True)
class Compared:
    activity: Activity
    result: Result | None
    at_worst: Row | None
    """At the receiver that the original affects most."""

    @property
    def vibration_over(self) -> int:
        return self.result.vibration["over"] if self.result and self.result.vibration else 0

    @property
    def unassessed(self) -> list[str]:
        return sorted(set(self.result.vibration["unassessed"])) if self.result and self.result.vibration else []

    @property
    def verdict(self) -> tuple[str, str]:
        """Words and tone."""
        if self.result is None or self.result.stale_reason:
            return "Needs calculating", "info"
        if self.result.over or self.vibration_over:
            return "Over a limit", "bad"
        if self.unassessed or self.result.tone == "warn":
            return "Not all assessed", "warn"
        return ("Only if there is room", "warn") if self.result.needs_room else ("Complies", "good")


def compare(activity: Activity) -> list[Compared]:
    """The original, then its current variants."""
    original = activity.variant_of or activity
    family = [original, *original.variants.active().select_related("project").order_by("pk")]
    results = predictions.latest_for(family)
    worst = results[original.pk].rows(limit=1) if original.pk in results else []
    return [
        Compared(each, result := results.get(each.pk), result.row(worst[0].receiver_id) if result and worst else None)
        for each in family
    ]
