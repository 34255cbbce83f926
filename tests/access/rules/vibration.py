from construction.activities.models import Activity
from construction.predictions import services as predictions
from construction.vibration.models import GroundConditions, VibrationCriteria
from tests.access.rule import SIGNED_IN, STAFF, TEAM, Rule, register_api


def piling(demo):
    return Activity.objects.get(project=demo.project, name="Bridge piling")


def worst_receiver(demo):
    return {"receiver_id": predictions.latest(piling(demo)).shaking.receiver_ids[0]}


PAGES = ("overview", "export-surveys", "settings", "ground", "fit-plot", "ground-history", "criteria-history")
CALCULATORS = ("vibration", "airblast", "ground-borne-noise", "fwd-history")
RESULT_ROUTES = ("detail", "receivers", "working", "export")

RULES = {
    **{f"vibration:{name}": Rule(TEAM) for name in PAGES},
    "vibration:criteria": Rule(STAFF),
    **{f"vibration:{name}": Rule(TEAM, record=piling) for name in ("activity", "map", "export")},
    "vibration:receiver": Rule(TEAM, record=piling, arguments=worst_receiver),
    **{f"vibration-calculators:{name}": Rule(SIGNED_IN) for name in CALCULATORS},
    "vibration-calculators:plot": Rule(SIGNED_IN, arguments=lambda demo: {"name": "airblast"}),
    **register_api("ground-conditions", GroundConditions, without=["export", "restore"]),
    **register_api("vibration-criteria", VibrationCriteria, write=STAFF, without=["export", "restore"]),
    **{f"api:vibration-results-{name}": Rule(TEAM, record=piling) for name in RESULT_ROUTES},
    **{f"api:surveys-needed-{name}": Rule(TEAM, query="project={project}") for name in ("list", "export")},
    "api:fwd-histories-list": Rule(SIGNED_IN),
}
