import pytest
from django.urls import reverse
from shapely import LineString, Point, box

from assessments.methods.tier2 import QUESTIONS
from assessments.receivers.models import Receiver
from assessments.screenings.measuring import Place
from assessments.site.models import Alignment, Building, WorkArea

X, Y = 1_781_000, 5_486_000
ALL_NO = dict.fromkeys(QUESTIONS, False)


def add(project, label, north, **fields):
    return Receiver.objects.create(project=project, label=label, x=X + 500, y=Y + north, **fields)


@pytest.fixture
def alignment(project):
    add(project, "14 Kōwhai Street", 40)
    add(project, "On the edge", -200)
    add(project, "Just beyond", 201)
    add(project, "Dairy", 10, use="commercial")
    add(project, "Old hall", 25, use="historic")
    return Alignment.objects.create(project=project, name="Option A", geometry=LineString([(X, Y), (X + 1000, Y)]))


def test_an_option_counts_only_ppfs_within_200_m(project, alignment):
    facts = Place(project, alignment).facts
    assert (facts.length_m, facts.ppfs, facts.nearest_ppf_m) == (1000, 2, 40)


def test_distance_is_to_the_nearest_wall_of_a_building(project):
    building = Building.objects.create(project=project, geometry=box(X + 490, Y + 18, X + 510, Y + 29), height_m=4)
    add(project, "Back of the house", 30, building=building)
    area = WorkArea.objects.create(project=project, name="Pit", geometry=Point(X + 500, Y))
    assert Place(project, work_area=area).surroundings.nearest_ppf_m == 18


def test_typed_distances_serve_with_no_map(project):
    Receiver.objects.create(project=project, label="Farmhouse", distance_m=65)
    found = Place(project).surroundings
    assert (found.nearest_ppf, found.nearest_ppf_m) == ("Farmhouse", 65)


def test_typed_and_measured_distances_count_together(project, alignment):
    for distance_m in (30, 200, 201):
        Receiver.objects.create(project=project, label="Farmhouse", distance_m=distance_m)
    facts = Place(project, alignment).facts
    assert (facts.ppfs, facts.nearest_ppf_m) == (4, 30)


def test_tier1_takes_typed_figures_and_refuses_maintenance(project, staff, api):
    body = {"project": project.pk, "rating": -1, "risk": "low", "reason": "Few homes."}
    url = reverse("api:tier1-screenings-list")
    assert set(api(staff).post(url, body).json()) == {"option", "length_m", "ppfs"}
    body |= {"option": "East", "length_m": 6000, "ppfs": 4}
    assert api(staff).post(url, body).json()["suggested_rating"] == -2
    project.kind = "maintenance"
    project.save()
    assert api(staff).post(url, body).status_code == 409


def test_an_answer_against_the_map_needs_a_note(project, alignment, staff, api):
    body = {"project": project.pk, "answers": dict.fromkeys(QUESTIONS, False)}
    url = reverse("api:tier2-screenings-list")
    assert "within 100 m" in api(staff).post(url, body).json()["notes"][0]
    made = api(staff).post(url, body | {"notes": "The house is being demolished."})
    assert (made.status_code, made.json()["tier3_required"]) == (201, False)


@pytest.fixture
def post(api, staff, project):
    return lambda route, **body: api(staff).post(f"/api/v1/{route}/", {"project": project.pk, **body})


TYPED_TIER1 = {"option": "East", "length_m": 300, "ppfs": 4, "rating": -1, "risk": "low", "reason": "Few homes."}
ROAD = {"road_type": "new", "aadt": 12_000, "speed_kmh": 80, "heavy_pct": 10, "surface": "SMA-10"}


def test_a_home_typed_in_tier1_reaches_tier2_and_the_road_screen(post, api, staff, project):
    post("tier1-screenings", **TYPED_TIER1, nearest_ppf_m=15)
    facts = api(staff).get("/api/v1/tier2-screenings/facts/", {"project": project.pk}).json()
    assert (facts["surroundings"]["nearest_ppf_m"], facts["answers"]) == (15, {"near_ppf": True})
    assert "15 m away" in post("tier2-screenings", answers=ALL_NO).json()["notes"][0]
    assert "15 m away" in post("road-screenings", **ROAD, ppfs=0).json()["notes"][0]
    road = post("road-screenings", **ROAD).json()
    assert (road["ppfs"], road["distance_m"], road["tier3_advised"]) == (4, 15, True)


def test_a_corrected_figure_replaces_the_one_before(post):
    post("tier1-screenings", **TYPED_TIER1, nearest_ppf_m=15)
    post("tier1-screenings", **TYPED_TIER1, nearest_ppf_m=150)
    assert post("tier2-screenings", answers=ALL_NO).json()["surroundings"]["nearest_ppf_m"] == 150


def test_an_all_clear_from_the_map_is_challenged_by_a_nearer_typed_home(post, project, alignment):
    post("tier1-screenings", **TYPED_TIER1, nearest_ppf_m=15)
    answers = ALL_NO | {"near_ppf": True}
    assert "“East”, put a PPF 15 m" in post("tier2-screenings", answers=answers).json()["notes"][0]
    assert post("tier2-screenings", answers=answers | {"night_work": True}).status_code == 201


def test_parts_made_through_the_api_share_facts_and_a_verdict(post, api, staff):
    typed = {"option": "Bypass", "length_m": 900, "ppfs": 60, "nearest_ppf_m": 30}
    whole = post("tier2-screenings", answers=ALL_NO | {"near_ppf": True}, typed=typed).json()["id"]
    rated = post("tier1-screenings", screening=whole, rating=-2, risk="medium", reason="As suggested.").json()
    assert {name: rated[name] for name in typed} == typed
    assert post("road-screenings", screening=whole, **ROAD).json()["distance_m"] == 30
    assert api(staff).get(f"/api/v1/tier2-screenings/{whole}/").json()["verdict"] == (
        "A detailed (Tier 3) assessment is required for road-traffic noise, "
        "but not for construction noise and vibration."
    )
