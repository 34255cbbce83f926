from surfaces.scenarios.models import Measurement, RoadSection, Scenario
from tests.access.rule import TEAM, Rule, register_api, register_pages


def a_receiver(demo):
    return {"receiver_id": demo.made.receivers["14 Kōwhai Street"].pk}


_PAGES = ("calculate-all", "compare", "compare-data", "calculate", "copy", "roads", "roads-data", "map-data")
_PAGES += ("wall", "surface", "extend")
_ACTIONS = ("calculate", "copy", "change", "result", "levels", "working", "compare", "download", "extend")

RULES = {
    **{f"scenarios:{name}": Rule(TEAM, record=Scenario) for name in _PAGES},
    **{f"api:scenarios-{name}": Rule(TEAM, record=Scenario) for name in _ACTIONS},
    "scenarios:receiver": Rule(TEAM, record=Scenario, arguments=a_receiver),
    "scenarios:download": Rule(TEAM, arguments=lambda demo: {"kind": "xlsx"}),
    "road-sections:split": Rule(TEAM, record=RoadSection),
    "api:road-sections-split": Rule(TEAM, record=RoadSection),
}
for model in (Scenario, RoadSection, Measurement):
    RULES |= register_pages(model.route, model) | register_api(model.route, model)
