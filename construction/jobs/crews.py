"""A job's plant, as the page lists it."""

from dataclasses import dataclass

from construction.activities.models import Activity
from construction.jobs.answer import Answer
from construction.plant.models import PlantItem


@dataclass(frozen=True)
class CrewRow:
    items: list[PlantItem]
    name: str = "All at once"
    crew: None = None


def rows(activity: Activity, answer: Answer | None) -> list[CrewRow]:
    items = list(activity.plant.active())
    return [CrewRow(items)] if items else []
