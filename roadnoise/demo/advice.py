from construction.activities.models import Activity
from construction.advice import commitments, services
from construction.advice.models import ResponseRules
from construction.predictions import services as predictions
from roadnoise.demo import Demo

ORDER = 45


def build(demo: Demo) -> None:
    ResponseRules.objects.create(project=demo.project)
    paving = Activity.objects.get(project=demo.project, name="Night mill and pave")
    for offer in commitments.offers(paving, demo.contractor):
        if offer.kind in ("finish-early", "static-rolling"):
            commitments.adopt(paving, offer.key, demo.contractor)
    piling = Activity.objects.get(project=demo.project, name="Bridge piling")
    if best := services.current(piling, demo.contractor).best:
        services.add_variant(piling, best.change, demo.contractor)
        predictions.run_now(demo.project, demo.contractor)
