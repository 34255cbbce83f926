from assessments.runs import services
from tests.access.rule import SIGNED_IN, TEAM, Rule
from tests.assessments.runs.kinds import SQUARES


def a_run(demo):
    return services.run_now(demo.project, SQUARES, demo.project, options={"count": 3})


RULES = {
    **{f"runs:{name}": Rule(TEAM, record=a_run) for name in ("progress", "cancel", "retry")},
    "api:runs-list": Rule(SIGNED_IN),
    **{f"api:runs-{name}": Rule(TEAM, record=a_run) for name in ("detail", "cancel", "retry", "inputs")},
}
