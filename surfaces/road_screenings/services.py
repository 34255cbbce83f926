from assessments.accounts.models import User
from assessments.calculator_kit.spec import parse
from assessments.errors import InputError
from assessments.screenings.measuring import Works, ppfs_of
from surfaces.calculators import road_tier1, road_tier2
from surfaces.corrections.services import corrections_for
from surfaces.methods.road_screening import PPF_DISTANCE_M
from surfaces.road_screenings.models import RoadScreening


def record_screening(screening: RoadScreening, assessor: User) -> RoadScreening:
    screen(screening).assessor = assessor
    screening.save()
    return screening


def screen(screening: RoadScreening) -> RoadScreening:
    """Measure whatever was left blank and work out both tiers, without saving."""
    if screening.ppfs is None or (screening.distance_m is None and (screening.ppfs or screening.alignment)):
        _measure(screening)
    risk = {"aadt": screening.opening_aadt or screening.aadt, "ppfs": screening.ppfs}
    screening.tier1 = road_tier1.CALCULATOR.run(risk).model_dump(mode="json")
    if screening.distance_m is not None:
        road = {name: getattr(screening, name) for name in road_tier2.ScreenInput.model_fields if name != "setting"}
        given = parse(road_tier2.ScreenInput, road | {"setting": screening.project.setting or "rural"})
        screening.tier2 = road_tier2.calculate(given, corrections_for(screening.project)).model_dump(mode="json")
    return screening


def _measure(screening: RoadScreening) -> None:
    ppfs, road = ppfs_of(screening.project), _traffic_lanes(screening)
    if not ppfs or ppfs.unmeasured(road):
        if screening.ppfs == 0:
            return
        how = "Choose a route option to measure from" if ppfs else "Add the PPFs as receivers"
        blank = [name for name in ("ppfs", "distance_m") if getattr(screening, name) is None]
        raise InputError(dict.fromkeys(blank, f"This cannot be measured. {how}, or type it."))
    if screening.ppfs is None:
        screening.ppfs = ppfs.count_within(road, PPF_DISTANCE_M)
    if screening.distance_m is None:
        screening.distance_m, screening.nearest_ppf = ppfs.nearest(road)


def nearest_ppf_has_changed(screening: RoadScreening) -> bool:
    """Only a distance that was measured is checked. A count does not record whether it was typed."""
    if not screening.nearest_ppf:
        return False
    return ppfs_of(screening.project).nearest(_traffic_lanes(screening))[0] != screening.distance_m


def _traffic_lanes(screening: RoadScreening) -> Works:
    return [screening.alignment.shape.buffer(screening.width_m / 2, quad_segs=32)] if screening.alignment else []
