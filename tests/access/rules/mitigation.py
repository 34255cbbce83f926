from surfaces.mitigation.models import Appraisal, AreaOption, AssessmentArea, BuildingTreatment, RoadReport
from tests.access.rule import MEMBERS, TEAM, Rule, register_api, register_pages
from tests.access.rules.schedules import reviewed

ACTIONS = {
    Appraisal: (("update", "propose", "offer", "map-data"), ("result", "calculate", "propose", "offer")),
    AssessmentArea: (("score", "map-data"), ("choose",)),
    BuildingTreatment: ((), ()),
}

RULES = {
    **register_api("area-options", AreaOption, without=["export"]),
    **reviewed("road-reports", RoadReport, "issued", MEMBERS),
    **dict.fromkeys(("road-reports:sign", "api:road-reports-sign"), Rule(TEAM, record=RoadReport)),
}
for model, (pages, routes) in ACTIONS.items():
    names = [*(f"{model.route}:{name}" for name in pages), *(f"api:{model.route}-{name}" for name in routes)]
    RULES |= register_pages(model.route, model) | register_api(model.route, model)
    RULES |= dict.fromkeys(names, Rule(TEAM, record=model))
