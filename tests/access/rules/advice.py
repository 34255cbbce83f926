from construction.activities.models import Activity
from construction.advice.models import ResponseRules
from tests.access.rule import STAFF, TEAM, Rule, register_api

RULES = {
    **dict.fromkeys(
        [
            "advice:activity",
            "advice:apply",
            "advice:compare",
            "api:advice-detail",
            "api:advice-search",
            "api:advice-apply",
        ],
        Rule(TEAM, record=Activity),
    ),
    "response-rules": Rule(TEAM, STAFF),
    **register_api("response-rules", ResponseRules, write=STAFF, without=["restore"]),
}
