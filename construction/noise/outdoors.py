"""A project's ground and weather, for the detailed method."""

from assessments.projects.models import Project
from assessments.site.models import Barrier, GroundArea, Highway, Street
from construction.methods.prediction.detailed.outdoors import COUNTRY_FACTOR, TOWN_FACTOR, Outdoors
from construction.methods.storable import shape_of
from construction.noise.models import NoiseRules

HIGHWAY_WIDTH_M = 10.0


def outdoors_of(project: Project, rules: NoiseRules) -> Outdoors:
    usual = COUNTRY_FACTOR if project.setting == Project.Setting.RURAL else TOWN_FACTOR
    areas = GroundArea.objects.active_in(project).order_by("id").values_list("geometry", "soft_pct")
    roads = [
        (line, width_m or HIGHWAY_WIDTH_M)
        for model in (Street, Highway)
        for line, width_m in model.objects.active_in(project).order_by("id").values_list("geometry", "width_m")
    ]
    hoardings = Barrier.objects.active_in(project).filter(kind=Barrier.Kind.HOARDING).order_by("id")
    return Outdoors(
        ground_factor=usual if rules.soft_ground_pct is None else rules.soft_ground_pct / 100,
        temperature_c=rules.temperature_c,
        humidity_pct=rules.humidity_pct,
        areas=tuple((outline, soft_pct / 100) for outline, soft_pct in areas),
        roads=tuple(roads),
        hoardings=tuple(map(shape_of, hoardings.values_list("geometry", flat=True))),
    )
