from construction.activities.models import Activity
from tests.access.rule import TEAM, Rule

RULES = dict.fromkeys(
    ["advice:activity", "advice:apply", "advice:compare", "api:advice-detail", "api:advice-search", "api:advice-apply"],
    Rule(TEAM, record=Activity),
)
