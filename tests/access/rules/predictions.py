from assessments.receivers.models import Receiver
from construction.activities.models import Activity
from construction.noise.models import AgreedLimit, CriteriaSet, Diversion, NoiseRules
from tests.access.rule import SIGNED_IN, STAFF, TEAM, Rule, register_api, register_pages


def a_receiver(demo):
    return {"receiver_id": demo.project.receivers.first().pk}


def the_project(demo):
    return demo.project


def a_set_of_limits(demo):
    return CriteriaSet.objects.create(title="Test", citation="Made up", limits="otherwise 55")


RULES = {
    **dict.fromkeys(
        ("criteria-sets:list", "criteria-sets:add", "api:criteria-sets-list", "api:criteria-sets-read"), Rule(STAFF)
    ),
    **{
        f"criteria-sets:{name}": Rule(STAFF, record=a_set_of_limits)
        for name in ("detail", "edit", "archive", "restore")
    },
    **{f"api:criteria-sets-{name}": Rule(STAFF, record=a_set_of_limits) for name in ("detail", "restore")},
    "predictions:calculator": Rule(SIGNED_IN),
    **{f"predictions:{name}": Rule(TEAM) for name in ("overview", "calculate", "map", "export", "calendar")},
    "predictions:criteria": Rule(TEAM, STAFF),
    "predictions:rules-history": Rule(TEAM),
    "predictions:receiver": Rule(TEAM, record=Receiver),
    **{f"predictions:{name}": Rule(TEAM, record=Activity) for name in ("activity", "activity-map", "activity-export")},
    "predictions:working": Rule(TEAM, record=Activity, arguments=a_receiver),
    **register_pages("agreed-limits", AgreedLimit, write=STAFF),
    **register_pages("diversions", Diversion),
    **register_api("noise-rules", NoiseRules, write=STAFF, without=["export", "restore"]),
    **register_api("agreed-limits", AgreedLimit, write=STAFF),
    **register_api("diversions", Diversion),
    "api:diversions-effect": Rule(TEAM, record=Diversion),
    **{
        f"api:noise-programmes-{name}": Rule(TEAM, record=the_project)
        for name in ("detail", "calculate", "receivers", "calendar", "contours", "export")
    },
    **{
        f"api:noise-predictions-{name}": Rule(TEAM, record=Activity)
        for name in ("detail", "receivers", "working", "contours", "export")
    },
    "api:noise-calculation-exports-list": Rule(SIGNED_IN),
}
