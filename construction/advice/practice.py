"""Good practice for the plant of some activities."""

from collections.abc import Iterable

from construction.activities.models import Activity
from construction.methods.advice import good_practice as practice


def good_practice(activities: Iterable[Activity]) -> list[str]:
    activities = list(activities)
    return practice.measures(
        {item.kind for activity in activities for item in activity.current_plant()},
        at_night=any(activity.shifts().at_night for activity in activities),
        urban=any(activity.project.setting == "urban" for activity in activities),
    )
