"""Whether an activity needs a schedule (construction guide (2019), model condition CNV2)."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

import numpy as np
from numpy.typing import NDArray

from assessments.methods.counting import counted
from construction.methods.limit_sets import Exemption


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


def need_despite(
    exemption: Exemption, excesses_db: Sequence[float], too_often: int, over_vibration: int, gaps: Sequence[str] = ()
) -> Need:
    """`too_often` is the count from `ExemptionTally`, and `over_vibration` is for the exemption's category."""
    too_loud = sum(excess > exemption.over_db for excess in excesses_db)
    counts = {
        f"more than {exemption.over_db} dB over the noise limit": too_loud,
        "over the noise limit for longer, or by more with other work, than is exempt": 0 if too_loud else too_often,
        f"over Category {'B' if exemption.vibration_b else 'A'} for vibration": over_vibration,
    }
    if found := [_buildings_are(count, what) for what, count in counts.items() if count]:
        return Need(True, " ".join(found))
    if gaps:
        return Need(None, " ".join(gaps))
    over = sum(excess > 0 for excess in excesses_db)
    still = f" {counted(over, 'building is', 'buildings are')} over, and should still be told." if over else ""
    return Need(False, f"None is needed when {exemption.in_words}.{still}")


class ExemptionTally:
    """Follows each receiver's exceedances through the programme, given in order of date."""

    def __init__(self, exemption: Exemption) -> None:
        self._exemption = exemption
        self._recent: dict[bool, list[tuple[int, NDArray[np.bool_]]]] = {False: [], True: []}

    def beyond(self, day: date, night: bool, excess_db: NDArray[np.float32]) -> NDArray[np.bool_]:
        """The receivers at which this day, or its night, is not exempt."""
        over, too_loud = excess_db > 0, excess_db > self._exemption.over_db
        if not (allowance := self._exemption.nights if night else self._exemption.days) or not over.any():
            return too_loud
        today = day.toordinal()
        recent = [
            *((then, was) for then, was in self._recent[night] if today - then < allowance.in_days),
            (today, over),
        ]
        self._recent[night] = recent
        if night:
            lasted = np.sum([was for _, was in recent], axis=0)
        else:
            lasted = np.max([(today - then + 1) * was for then, was in recent], axis=0)
        return too_loud | (over & (lasted > allowance.most))


def _buildings_are(count: int, what: str) -> str:
    return f"{counted(count, 'building is', 'buildings are')} predicted to be {what}."
