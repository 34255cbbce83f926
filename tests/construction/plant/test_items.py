import pytest
from django.urls import reverse

from construction.plant.models import PlantItem
from construction.plant.services import add_plant, save_measured_plant
from construction.plant.validation import STATED
from tests.construction.activities.works import EAST, NORTH, make_activity


@pytest.fixture
def activity(project):
    return make_activity(project)


@pytest.fixture
def post(api, contractor, activity):
    body = {"project": activity.project_id, "activity": activity.pk}
    return lambda **fields: api(contractor).post("/api/v1/plant/", body | fields)


@pytest.fixture
def patch(api, contractor):
    return lambda item, **fields: api(contractor).patch(f"/api/v1/plant/{item.pk}/", fields).json()


def test_a_sure_name_brings_its_noise_vibration_and_sources(post):
    item = post(name="12 t vibe roller").json()
    assert (item["lp10_db"], item["ppv_10m_mm_s"], item["frequency_hz"], item["kind"]) == (81, 9, 37, "roller")
    assert (item["machine_type"], item["stand_in"]) == ("steel-roller", "a large padfoot roller")
    assert item["level_source"].startswith("Taken as a large padfoot roller. One level, from Transport for NSW")
    assert "Hamm 3414" in item["vibration_reference"]


def test_a_stated_level_keeps_the_librarys_vibration_but_not_its_credit(post):
    item = post(name="Grader", lp10_db=74).json()
    assert (item["lp10_db"], item["level_source"], item["ppv_10m_mm_s"]) == (74, STATED, 0.9)


def test_an_unknown_roller_is_flagged(activity):
    item = add_plant(activity, "Ōtaki roller", lp10_db=75)
    assert (item.library_key, item.machine().lacks_data) == ("", True)


@pytest.mark.parametrize(
    ("fields", "named"),
    [
        ({}, "name"),
        ({"name": "Ōtaki yard sweeper"}, "library_key"),
        ({"name": "Portaloo"}, "lp10_db"),
        ({"library_key": "piling-impact"}, "lp10_db"),
        ({"name": "Grader", "on_time_pct": 120}, "on_time_pct"),
        ({"name": "Grader", "lp10_db": "nan"}, "lp10_db"),
        ({"name": "Grader", "lafmax10_db": 60}, "lafmax10_db"),
        ({"name": "Grader", "motion": "slow"}, "traverse_m"),
        ({"name": "Truck", "motion": "fast", "vehicles_per_hour": 10}, "speed_kmh"),
        ({"name": "Grader", "x": NORTH, "y": EAST}, "x"),
        ({"name": "Blast", "vibration_source": "blasting"}, "charge_kg"),
    ],
)
def test_a_machine_that_cannot_be_calculated_is_refused(post, fields, named):
    assert list(post(**fields).json()) == [named]


def test_another_projects_activity_cannot_be_used(post, other_project):
    assert list(post(name="Grader", activity=make_activity(other_project).pk).json()) == ["activity"]


def test_swapping_the_entry_swaps_its_figures(activity, patch):
    item = add_plant(activity, library_key="piling-vibratory", quantity=2)
    swapped = patch(item, library_key="piling-bored")
    assert (swapped["name"], swapped["lp10_db"], swapped["quantity"]) == ("Rotary bored piling", 83, 2)
    assert (swapped["machine_type"], swapped["ppv_10m_mm_s"]) == ("bored-piling", 1.5)


def test_editing_a_figure_drops_the_librarys_credit_but_not_a_persons(activity, patch):
    item = add_plant(activity, "Grader")
    assert patch(item, ppv_10m_mm_s=2)["vibration_reference"] == STATED
    assert "Mean of 2 levels" in patch(item, quantity=3)["level_source"]
    assert patch(item, lp10_db=70)["level_source"] == STATED
    patch(item, level_source="Supplier's data sheet")
    assert patch(item, lp10_db=71)["level_source"] == "Supplier's data sheet"


def test_a_rollers_own_equation_replaces_the_librarys_measurement(activity, patch):
    item = add_plant(activity, "Roller")
    changed = patch(item, vibration_source="roller", drums=2, amplitude_mm=0.5, drum_width_m=1.2)
    assert (changed["ppv_10m_mm_s"], changed["frequency_hz"], changed["vibration_reference"]) == (None, None, STATED)


def test_a_measured_machine_is_moved_to_10_m_and_found_first(activity, project):
    save_measured_plant(project, by=None, name="14 t excavator", laeq_db=68, distance_m=20)
    ours, bigger = add_plant(activity, "Excavator, 14 tonne"), add_plant(activity, "30 t excavator")
    assert (ours.lp10_db, ours.level_source, ours.ppv_10m_mm_s) == (74, "Measured on this project", 5.4)
    assert (bigger.lp10_db, bigger.measured_plant) == (82, None)


def test_a_stand_in_goes_when_the_machine_gets_its_own_level(activity, patch):
    item = add_plant(activity, "PTR")
    assert (item.stand_in, item.vibration_source) == ("a steel roller that is not vibrating", "")
    assert patch(item, lp10_db=74)["stand_in"] == ""


def test_a_measured_machines_own_spectrum_is_used(web, contractor, activity):
    form = {"name": "Blue paver", "kind": "paver", "lp10_db": 70, "octaves_db": "0, 0, 0, 0, 70, 0, 0, 0"}
    address = reverse("measured-plant:add", args=[activity.project_id])
    assert "Give eight levels" in web(contractor).post(address, form | {"octaves_db": "70 60"}).text
    web(contractor).post(address, form)
    item = add_plant(activity, "Blue paver")
    assert (item.type_slug, item.spectrum_db[3:5]) == ("paver", pytest.approx((-70, 0), abs=0.001))


def test_plant_stored_with_no_type_is_known_by_its_entry_or_name(activity):
    stored = [PlantItem(library_key="rockbreaker", name="Big Bertha"), PlantItem(name="Kango"), PlantItem(name="Rig")]
    assert [(item.type_slug, item.is_impact) for item in stored] == [
        ("excavator-breaker", True),
        ("hand-breaker", True),
        ("", False),
    ]


def test_the_form_saves_a_position_and_returns_to_the_activity(web, contractor, activity):
    usual = {"quantity": 1, "on_time_pct": 100, "source_height_m": 2, "screening_db": 0, "setback_m": 0}
    form = usual | {
        "activity": activity.pk,
        "library_key": "generator-50kva",
        "motion": "stationary",
        "position": f"{EAST}, {NORTH}",
    }
    saved = web(contractor).post(reverse("plant:add", args=[activity.project_id]), form)
    assert saved.url == reverse("activities:detail", args=[activity.project_id, activity.pk])
    assert PlantItem.objects.values_list("x", "y", "lp10_db").get() == (EAST, NORTH, 73)


def test_the_library_can_be_searched(web, api, council):
    assert (
        "25 to 35 t" in web(council).get(reverse("equipment-library"), {"q": "30t digger"}).context["entries"][0].name
    )
    assert api(council).get("/api/v1/equipment/match/", {"name": "excavtor"}).json()["sure"] is False
