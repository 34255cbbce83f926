from surfaces.choice.models import RoadFeature, SurfaceComparison, Treatment
from surfaces.reseals.models import ResealCheck
from surfaces.scenarios.models import Scenario
from tests.access.rule import TEAM, Rule, register_api, register_pages


def calculated(route, model):
    def workbook(demo):
        return {"pk": model.objects.filter(project=demo.project).first().pk, "kind": "xlsx"}

    names = [f"{route}:calculate", f"{route}:chart", f"api:{route}-calculate", f"api:{route}-result"]
    return {
        **register_pages(route, model),
        **register_api(route, model),
        **{name: Rule(TEAM, record=model) for name in names},
        **{name: Rule(TEAM, arguments=workbook) for name in (f"{route}:download", f"api:{route}-download")},
    }


RULES = {
    **calculated("surface-comparisons", SurfaceComparison),
    **calculated("treatments", Treatment),
    **calculated("reseal-checks", ResealCheck),
    "treatments:map-data": Rule(TEAM, record=Treatment),
    "reseal-checks:map-data": Rule(TEAM, record=ResealCheck),
    "treatments:adopt": Rule(TEAM, record=Treatment),
    "api:treatments-adopt": Rule(TEAM, record=Treatment),
    "api:reseal-checks-changes": Rule(TEAM, record=ResealCheck),
    **register_pages("road-features", RoadFeature),
    **register_api("road-features", RoadFeature),
    "road-features:warnings": Rule(TEAM),
    "road-features:warnings-export": Rule(TEAM, record=Scenario),
    "api:surface-warnings-detail": Rule(TEAM, record=Scenario),
    "api:surface-warnings-export": Rule(TEAM, record=Scenario),
}
