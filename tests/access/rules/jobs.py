from assessments.receivers.models import Receiver
from assessments.runs.models import Run
from construction.activities.models import Activity
from construction.plant.models import Crew, PlantItem
from tests.access.rule import TEAM, Rule

PAGES = ("new", "save", "check", "refresh", "plant-list", "machines", "buildings", "options", "commit", "copy", "draft")
API = ("list", "detail", "check", "decide", "copy", "draft")


def with_its_job(model, name):
    def arguments(demo):
        part = model.objects.active_in(demo.project).filter(activity__variant_of=None).first()
        return {"activity_id": part.activity_id, name: part.pk}

    return Rule(TEAM, arguments=arguments)


def a_receiver(demo):
    return {"receiver_id": Receiver.objects.active_in(demo.project).first().pk}


RULES = {
    **{f"jobs:{name}": Rule(TEAM, record=Activity) for name in PAGES},
    **{f"api:jobs-{name}": Rule(TEAM, record=Activity) for name in API},
    "jobs:fetching": Rule(TEAM, record=Run),
    "jobs:machine": with_its_job(PlantItem, "item_id"),
    "jobs:crew": with_its_job(Crew, "crew_id"),
    "jobs:building": Rule(TEAM, record=Activity, arguments=a_receiver),
}
