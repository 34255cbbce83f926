from surfaces.surveys.models import Survey
from tests.access.rule import STAFF, TEAM, Rule, register_api, register_pages

RULES = {
    **register_pages("surveys", Survey, write=STAFF),
    **register_api("surface-surveys", Survey, write=STAFF),
    **{f"surveys:{name}": Rule(TEAM, record=Survey) for name in ("plot", "pdf", "xlsx")},
    **{f"api:surface-surveys-{name}": Rule(TEAM, record=Survey) for name in ("findings", "pdf", "xlsx")},
    **dict.fromkeys(["surveys:correction", "api:surface-surveys-correction"], Rule(STAFF, record=Survey)),
}
