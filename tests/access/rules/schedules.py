from construction.activities.models import Activity
from construction.neighbours.models import Communication, Letter
from construction.plans.models import AssessmentReport, PeerReview, Plan
from construction.schedules.models import CouncilResponse, NightRequest, Schedule, ScheduleRules
from tests.access.rule import MEMBERS, SIGNED_IN, STAFF, TEAM, Rule, register_api, register_pages

ACTIONS = {"submit": TEAM, "recall": TEAM, "refresh": TEAM, "revise": TEAM} | dict.fromkeys(
    ("approve", "return", "issue", "withdraw"), STAFF
)


def reviewed(route, model, status, readers):
    """Council reads a revision only once it is issued."""

    def record(demo):
        return model.objects.get(project=demo.project, status=status, revision=1)

    pages = {**ACTIONS, "pdf": readers, "docx": readers}
    return {
        **register_pages(route, record, MEMBERS),
        **register_api(route, record, readers),
        f"{route}:detail": Rule(readers, record=record),
        **{f"{route}:{name}": Rule(who, record=record) for name, who in pages.items()},
        **{
            f"api:{route}-{name}": Rule(who, record=record)
            for name, who in (pages | {"changes": readers, "review": TEAM}).items()
        },
    }


RULES = {
    "all-schedules": Rule(SIGNED_IN),
    "works-near": Rule(SIGNED_IN, query="q=Street"),
    "api:schedules-near": Rule(SIGNED_IN, query="q=Street"),
    **reviewed("schedules", Schedule, "issued", MEMBERS),
    **reviewed("plans", Plan, "issued", MEMBERS),
    **reviewed("assessment-reports", AssessmentReport, "submitted", TEAM),
    **register_pages("peer-reviews", PeerReview, write=STAFF),
    **register_api("peer-reviews", PeerReview, write=STAFF),
    **register_pages("council-responses", CouncilResponse, MEMBERS, STAFF),
    **register_api("council-responses", CouncilResponse, MEMBERS, STAFF),
    **register_pages("night-requests", NightRequest),
    **register_api("night-requests", NightRequest),
    "night-requests:predict": Rule(TEAM, record=NightRequest),
    "api:night-requests-predict": Rule(TEAM, record=NightRequest),
    "schedule-rules": Rule(TEAM, STAFF),
    **register_api("schedule-rules", ScheduleRules, write=STAFF, without=["restore"]),
    "neighbours:overview": Rule(TEAM),
    **dict.fromkeys(
        ("neighbours:activity", "neighbours:export", "api:who-to-tell-detail", "api:who-to-tell-export"),
        Rule(TEAM, record=Activity),
    ),
    **register_pages("letters", Letter),
    **register_api("letters", Letter),
    **dict.fromkeys(
        ("letters:pdf", "letters:deliver", "api:letters-pdf", "api:letters-deliver"), Rule(TEAM, record=Letter)
    ),
    **register_pages("communications", Communication),
    **register_api("communications", Communication),
}
