from assessments.screenings.models import MitigationOption, Tier1Screening, Tier2Screening
from tests.access.rule import STAFF, TEAM, Rule, register_api, register_pages

RULES = {
    "screening:start": Rule(TEAM),
    "screening:questions": Rule(STAFF),
    "tier2:add-option": Rule(STAFF, record=Tier2Screening),
    "tier2:remove-option": Rule(STAFF, record=MitigationOption),
    "api:tier1-screenings-route-options": Rule(TEAM, query="project={project}"),
    "api:tier2-screenings-facts": Rule(TEAM, query="project={project}"),
    **register_api("mitigation-options", MitigationOption, write=STAFF, without=["export"]),
}
for route, model in {"tier1": Tier1Screening, "tier2": Tier2Screening}.items():
    RULES |= register_pages(route, model, write=STAFF, without=["edit"])
    RULES |= register_api(f"{route}-screenings", model, write=STAFF)
    RULES |= dict.fromkeys([f"{route}:pdf", f"api:{route}-screenings-pdf"], Rule(TEAM, record=model))
