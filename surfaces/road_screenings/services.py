from assessments.accounts.models import User
from assessments.calculator_kit.spec import parse
from assessments.errors import InputError
from assessments.screenings.measuring import Place, Works
from assessments.screenings.services import typed_earlier
from assessments.screenings.wording import nearest_in_words
from surfaces.calculators import road_tier1, road_tier2
from surfaces.corrections.services import corrections_for
from surfaces.methods.road_screening import PPF_DISTANCE_M
from surfaces.road_screenings.models import RoadScreening

# Distances from a centre line, a lane's edge and the work differ by about this much without disagreeing.
_SAME_DISTANCE_M = 10


def record_screening(screening: RoadScreening, assessor: User) -> RoadScreening:
    """Measures whatever was left blank, or takes it from the screening that this is part of."""
    place = _place_of(screening)
    if screening.ppfs is None or (screening.distance_m is None and (screening.ppfs or place.works)):
        _measure(screening, place)
    screen(screening).assessor = assessor
    if not (screening.tier3_advised or screening.notes.strip()):
        _challenge(screening, place)
    screening.save()
    return screening


def screen(screening: RoadScreening) -> RoadScreening:
    """Works out both tiers, without saving."""
    risk = {"aadt": screening.opening_aadt or screening.aadt, "ppfs": screening.ppfs}
    screening.tier1 = road_tier1.CALCULATOR.run(risk).model_dump(mode="json")
    if screening.distance_m is not None:
        road = {name: getattr(screening, name) for name in road_tier2.ScreenInput.model_fields if name != "setting"}
        given = parse(road_tier2.ScreenInput, road | {"setting": screening.project.setting or "rural"})
        screening.tier2 = road_tier2.calculate(given, corrections_for(screening.project)).model_dump(mode="json")
    return screening


def _place_of(screening: RoadScreening) -> Place:
    if screening.screening:
        return screening.screening.place
    return Place(screening.project, screening.alignment, typed={} if screening.alignment else {"option": ""})


def _measure(screening: RoadScreening, place: Place) -> None:
    lanes = traffic_lanes(place.works, screening.width_m)
    ppfs: int | None
    if "ppfs" in place.typed or (place.ppfs and not place.ppfs.unmeasured(lanes)):
        ppfs = max(place.ppfs.count_within(lanes, PPF_DISTANCE_M), place.typed.get("ppfs", 0))
        nearest = place.nearest(lanes)
    elif screening.ppfs == 0:
        return
    elif earlier := typed_earlier(place):
        ppfs, nearest = earlier.ppfs, (earlier.nearest_ppf_m, "")
    else:
        how = "Choose a route option to measure from" if place.ppfs else "Add the PPFs as receivers"
        blank = [name for name in ("ppfs", "distance_m") if getattr(screening, name) is None]
        raise InputError(dict.fromkeys(blank, f"This cannot be measured. {how}, or type it."))
    if screening.ppfs is None:
        screening.ppfs = ppfs
    if screening.distance_m is None:
        screening.distance_m, screening.nearest_ppf = nearest


def _challenge(screening: RoadScreening, place: Place) -> None:
    """Refuses a pass that rests on a distance which the map, or an earlier screening, contradicts."""
    nearest_m, label = place.nearest(traffic_lanes(place.works, screening.width_m))
    if nearest_m is None and (earlier := typed_earlier(place)):
        nearest_m = earlier.nearest_ppf_m
    if nearest_m is None or nearest_m > PPF_DISTANCE_M:
        return
    if screening.distance_m is None or screening.distance_m > nearest_m + _SAME_DISTANCE_M:
        known = f"The nearest PPF is known to be {nearest_in_words(nearest_m, label)}."
        raise InputError({"notes": f"{known} Use that distance, or say in the notes why it does not apply."})


def nearest_ppf_differs(screening: RoadScreening) -> bool:
    """Only a distance that was measured is checked. A count does not record whether it was typed."""
    if not screening.nearest_ppf:
        return False
    place = _place_of(screening)
    return place.nearest(traffic_lanes(place.works, screening.width_m))[0] != screening.distance_m


def traffic_lanes(works: Works, width_m: float) -> Works:
    """An area is taken to be the road itself."""
    return [shape if shape.area else shape.buffer(width_m / 2, quad_segs=32) for shape in works]
