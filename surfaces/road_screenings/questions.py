"""The road-traffic screen, from what a project manager knows: traffic, speed and the broad kind of surface."""

from copy import copy

import shapely
from django import forms

from assessments.errors import InputError
from assessments.methods.decibels import whole_db
from assessments.registers.serializers import Values
from assessments.screenings.measuring import Place
from assessments.site.highways import Traffic, traffic_near
from surfaces.corrections.services import corrections_for
from surfaces.methods.corrections import CorrectionSet
from surfaces.methods.road_screening import PPF_DISTANCE_M
from surfaces.road_screenings.models import RoadScreening
from surfaces.road_screenings.realignment import Move, moves_of, todays_road
from surfaces.road_screenings.services import screen, traffic_lanes
from surfaces.scenarios.models import DEFAULT_WIDTH_M

GROWTH_TO_DESIGN_YEAR = 1.3
UNCHANGED = "Road-traffic noise, because the finished road's lanes, traffic, speed and surface are the same as today's."
_KINDS = {"chipseal": "Chipseal", "asphalt": "Asphalt", "porous": "Porous (low-noise) asphalt"}
_SURFACES = {
    "chipseal": ("Grade 2/4", "Grade 3/5", "Grade 3", "Grade 4/6", "Grade 4", "Grade 5", "Grade 6"),
    "asphalt": ("SMA-14", "SMA-10", "AC-14", "AC-10"),
    "porous": ("PA-10 30 mm", "PA-10 50 mm", "PA-7 40 mm"),
}
_TOWN_SPEED_KMH = 60
_ON_THIS_FORM = {"surface": "surface_after", "before_surface": "surface_now"}


def fields(place: Place) -> dict[str, forms.Field]:
    today = traffic_near(place.project, shapely.union_all(place.works)) if place.works else None
    source = " ".join([f"Filled in from {today.name}.", *today.notes]) if today and today.aadt else ""
    closer = "0 if no closer."
    if todays_road(place):
        closer = "Leave it blank to measure it, since this route leaves today's highway."
    today = today or Traffic("", None, None, None)

    def number(label: str, low: float, high: float, initial: float | None = None, hint: str = "") -> forms.FloatField:
        shown = None if initial is None else f"{round(initial, 1):g}"
        return forms.FloatField(
            label=label, min_value=low, max_value=high, initial=shown, help_text=hint, required=False
        )

    return {
        "road_type": forms.ChoiceField(
            label="How will the finished road differ from today's?",
            choices={
                "same": "It will not: the same lanes, traffic, speed and surface",
                "altered": "The existing road is altered",
                "new": "It is a new road, where there was none",
            },
            widget=forms.RadioSelect,
            error_messages={"required": "Choose one."},
        ),
        "aadt": number("Vehicles a day, both ways", 1, 500_000, today.aadt, source),
        "heavy_pct": number("Trucks and buses (%)", 0, 100, today.heavy_pct),
        "speed_kmh": number("Speed limit (km/h)", 1, 300, today.speed_kmh),
        "surface_now": forms.ChoiceField(label="Surface today", choices={"": "Not known", **_KINDS}, required=False),
        "surface_after": forms.ChoiceField(
            label="Surface afterwards", choices={"": "Same, or undecided", **_KINDS}, required=False
        ),
        "closer_m": number("How much closer will the lanes come to any PPF? (m)", 0, 1000, hint=closer),
        "speed_after_kmh": number("New speed limit (km/h)", 1, 300),
        "extra_traffic_pct": number("Extra traffic that the project brings (%)", 0, 900),
        "design_aadt": number(
            "Vehicles a day in the design year", 1, 1_000_000, hint="With the project. Left blank, it grows by 30%."
        ),
        "gradient_pct": number("Gradient (%)", 0, 50),
        "width_m": number("Width across the lanes (m)", 2, 200, hint=f"Left blank, it is {DEFAULT_WIDTH_M:g} m."),
    }


def judge(place: Place, given: Values) -> RoadScreening | str:
    if given["road_type"] == "same":
        return UNCHANGED
    is_altered = given["road_type"] == "altered"
    today = todays_road(place) if is_altered else None
    needed = ["aadt", "heavy_pct", "speed_kmh", *(["closer_m"] if is_altered and not today else [])]
    if blank := [name for name in needed if given[name] is None]:
        raise InputError(dict.fromkeys(blank, "Enter this to screen the road's noise."))
    extra = 1 + (given["extra_traffic_pct"] or 0) / 100 if is_altered else 1
    road = RoadScreening(
        project=place.project,
        alignment=place.alignment,
        road_type=given["road_type"],
        opening_aadt=round(given["aadt"] * extra),
        aadt=round(given["design_aadt"] or given["aadt"] * extra * GROWTH_TO_DESIGN_YEAR),
        speed_kmh=given["speed_kmh"],
        heavy_pct=given["heavy_pct"],
        gradient_pct=given["gradient_pct"] or 0,
        width_m=given["width_m"] or DEFAULT_WIDTH_M,
    )
    _measure(road, place)
    if is_altered:
        _alter(road, given, extra)
    now, after = given["surface_now"] if is_altered else None, given["surface_after"]
    assumed = [_choose_surfaces(road, now, after)]
    try:
        if today and given["closer_m"] is None:
            distances = _screen_moves(road, moves_of(place, today, road.width_m))
        else:
            distances = _move_closer(road, given["closer_m"], is_new_line=bool(today)) if is_altered else ""
            screen(road)
        assumed += _try_quietest(road, after or now or "asphalt")
    except InputError as error:
        raise InputError({_ON_THIS_FORM.get(name, name): said for name, said in error.errors.items()}) from None
    if not given["design_aadt"]:
        assumed.append("Traffic is assumed to grow by 30% to the design year, which is 2% a year for 15 years.")
    road.notes = " ".join([distances, *assumed]).strip()
    return road


def _measure(road: RoadScreening, place: Place) -> None:
    lanes = traffic_lanes(place.works, road.width_m)
    road.ppfs = max(place.ppfs.count_within(lanes, PPF_DISTANCE_M), place.facts.ppfs)
    road.distance_m, road.nearest_ppf = place.nearest(lanes)


def _alter(road: RoadScreening, given: Values, extra_traffic: float) -> None:
    road.before_aadt = max(1, round(road.aadt / extra_traffic))
    if given["speed_after_kmh"]:
        road.before_speed_kmh, road.speed_kmh = road.speed_kmh, given["speed_after_kmh"]


def _move_closer(road: RoadScreening, closer_m: float, is_new_line: bool) -> str:
    """The nearest PPF is taken to be the one that the lanes move towards."""
    if not closer_m or road.distance_m is None:
        return ""
    # Lanes cannot move further than the gap, so a larger move means that the gap is already the new road's.
    if is_new_line or closer_m > road.distance_m:
        road.before_distance_m = round(road.distance_m + closer_m, 2)
        return f"The nearest PPF's distance is taken to be from the new lanes, and {closer_m:g} m more today."
    road.before_distance_m, road.distance_m = road.distance_m, round(road.distance_m - closer_m, 2)
    return ""


def _screen_moves(road: RoadScreening, moves: list[Move]) -> str:
    """Keeps the nearest PPF that needs Tier 3, or else the nearest of all."""
    if not moves:
        screen(road)
        return ""
    for move in [*moves, moves[0]]:
        road.nearest_ppf, road.distance_m, road.before_distance_m = move
        if screen(road).tier3_advised:
            break
    said = f"{move.label} is {move.before_m:.0f} m from today's lanes and {move.after_m:.0f} m from the new ones."
    return said if move is moves[0] else f"{said} It is the nearest PPF that needs Tier 3."


def _try_quietest(road: RoadScreening, kind: str) -> list[str]:
    """The loudest surface decides the advice, but its level alone would be read as a prediction."""
    if not road.tier2:
        return []
    quietest = copy(road)
    try:
        quietest.surface = _quietest_first(kind, corrections_for(road.project), road)[0]
    except InputError:
        return []
    lowest_db = road.tier2["lowest_db"] = screen(quietest).tier2["laeq_24h_db"]
    said = []
    if quietest.tier3_advised != road.tier3_advised:
        said.append(f"On {quietest.surface} no Tier 3 would be needed, so the choice of surface decides this.")
    elif road.tier3_advised and whole_db(lowest_db) < whole_db(road.tier2["laeq_24h_db"]):
        said.append(f"The lower level is for {quietest.surface}, on which the advice is the same.")
    if road.tier3_advised and road.speed_kmh <= _TOWN_SPEED_KMH and (older_db := road.tier2["laeq_24h_2014_db"]):
        said.append(
            f"The corrections are for 80 km/h, and may read high at {road.speed_kmh:g} km/h: on {road.surface}, "
            f"the withdrawn 2014 set gives {whole_db(older_db)} dB."
        )
    return said


def _choose_surfaces(road: RoadScreening, now: str | None, after: str) -> str:
    """Errs towards a loud road and a large change, and says how. `now` is None for a new road."""
    corrections, kind = corrections_for(road.project), after or now or "chipseal"
    if now == "" and after:
        raise InputError({"surface_now": "Say what is there today, since the change decides the result."})
    road.surface = _quietest_first(kind, corrections, road)[-1]
    said = f"The surface is taken as the loudest {_KINDS[kind].lower()}, {road.surface}"
    if not now or now == kind:
        return f"{said}."
    road.before_surface = _quietest_first(now, corrections, road)[0]
    return f"{said}, and today's as the quietest {_KINDS[now].lower()}, {road.before_surface}."


def _quietest_first(kind: str, corrections: CorrectionSet, road: RoadScreening) -> list[str]:
    known = {}
    for surface in reversed(_SURFACES[kind]):
        try:
            known[surface] = corrections.correct(surface, road.heavy_pct, road.speed_kmh).correction_db
        except InputError:
            continue
    if not known:
        raise InputError({"surface_after": f"{corrections.name} has no correction for {_KINDS[kind].lower()}."})
    return sorted(known, key=known.__getitem__)
