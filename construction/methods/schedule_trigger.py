"""Whether an activity needs a schedule (construction guide (2019), model condition CNV2)."""

from collections.abc import Sequence
from dataclasses import dataclass

from assessments.methods.counting import counted


@dataclass(frozen=True)
class Need:
    needed: bool | None
    """None when the prediction cannot say."""
    reason: str


def schedule_need(
    excesses_db: Sequence[float],
    trigger_db: float = 0,
    over_vibration: int = 0,
    over_together: int = 0,
    gaps: Sequence[str] = (),
) -> Need:
    """Any noise exceedance, or only one of `trigger_db` or more. Vibration over Category A always needs one.

    `over_together` counts receivers that are over only once other work at the same time is added. `gaps` are sentences
    on what could not be assessed; with any, the answer is never "not needed".

    >>> [schedule_need([over], trigger_db=10).needed for over in (9, 10)], schedule_need([0]).needed
    ([False, True], False)
    """
    over = [excess for excess in excesses_db if excess > 0]
    threshold = f"{trigger_db:g} dB or more over the noise limit" if trigger_db else "over the noise limit"
    together = "over the noise limit once other work at the same time is added"
    counts = {
        threshold: sum(excess >= trigger_db for excess in over),
        together: 0 if trigger_db else over_together,
        "over Category A for vibration": over_vibration,
    }
    if found := [_buildings_are(count, what) for what, count in counts.items() if count]:
        return Need(True, " ".join(found))
    if over_together:
        gaps = [*gaps, _buildings_are(over_together, together), "Check by how much on the noise calendar."]
    if gaps:
        return Need(None, " ".join(gaps))
    still = (
        f" {counted(len(over), 'is', 'are')} over it by less, and those neighbours should still be told."
        if over
        else ""
    )
    return Need(False, f"No building is predicted to be {threshold}.{still}")


def _buildings_are(count: int, what: str) -> str:
    return f"{counted(count, 'building is', 'buildings are')} predicted to be {what}."
