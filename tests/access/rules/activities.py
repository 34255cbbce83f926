from construction.activities.models import Activity
from construction.plant.models import Crew, MeasuredPlant, PlantItem
from tests.access.rule import SIGNED_IN, TEAM, Rule, register_api, register_pages

RULES = {
    **register_pages("activities", Activity),
    **register_api("activities", Activity),
    **dict.fromkeys(
        ["activities:variant", "activities:adopt", "api:activities-variant", "api:activities-adopt"],
        Rule(TEAM, record=Activity),
    ),
    **register_pages("plant", PlantItem),
    **register_api("plant", PlantItem),
    **register_pages("crews", Crew),
    **register_api("crews", Crew),
    "api:crews-ready-made": Rule(TEAM),
    "plant:library": Rule(TEAM),
    **register_pages("measured-plant", MeasuredPlant),
    **register_api("measured-plant", MeasuredPlant),
    **dict.fromkeys(["equipment-library", "equipment-library-export"], Rule(SIGNED_IN)),
    **dict.fromkeys(["api:equipment-list", "api:equipment-match", "api:equipment-export"], Rule(SIGNED_IN)),
}
