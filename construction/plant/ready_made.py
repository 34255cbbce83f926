"""Crews for the usual jobs, for someone with no plant list."""

from dataclasses import dataclass

from assessments.accounts.models import User
from assessments.errors import InputError
from construction.activities.models import Activity
from construction.methods.equipment.types import read_data
from construction.plant.lists import Member, save_plant_list
from construction.plant.models import PlantItem
from construction.plant.services import check


@dataclass(frozen=True)
class ReadyMade:
    title: str
    crews: dict[str, list[tuple[int, str]]]


READY_MADE = read_data("ready_made.toml", dict[str, ReadyMade])


def add_ready_made(activity: Activity, key: str, by: User | None, *, replace: bool = False) -> list[PlantItem]:
    """A machine measured on the project is used where its name fits. What a crew already has is not added again."""
    if key not in READY_MADE:
        raise InputError({"key": f"Choose one of: {', '.join(READY_MADE)}."})
    activity.check_editable()
    listed = set() if replace else set(activity.plant.active().values_list("crew__name", "name"))
    members = []
    for crew, machines in READY_MADE[key].crews.items():
        for quantity, name in machines:
            if (crew, name) not in listed:
                item = PlantItem(project=activity.project, activity=activity, name=name, quantity=quantity)
                check(item)
                members.append(Member(item, crew, usual_height=True, usual_movement=True))
    return save_plant_list(activity, members, by, replace=replace)
