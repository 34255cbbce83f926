import pytest
from django.core.exceptions import PermissionDenied
from django.urls import reverse

from assessments.errors import InputError
from assessments.imports.services import import_file
from surfaces.corrections import services
from surfaces.corrections.models import LoadedSet
from surfaces.scenarios.results import result_of
from surfaces.scenarios.services import start_run
from tests.surfaces.roadside import chipseal_road

MADE_UP = "Surface,Cars (dB),Trucks (dB)\nGrade 2 or 3,+9,\nSMA-10,−1.5,\nPA-10 30 mm; PA-14 30 mm,-3,-6\n".encode()


def load(user, data=MADE_UP, name="set.csv", **answers):
    details = {"title": "Made-up set", "source": "A test", "matching": "classes"} | answers
    import_file(user, None, "correction-set", name, data, answers=details)
    return services.get_set()


def test_a_loaded_set_becomes_the_default_and_old_results_keep_theirs(project, administrator, web):
    scenario = chipseal_road(project)
    start_run(scenario)
    before = result_of(scenario).summary
    assert (load(administrator).title, services.get_set().status) == ("Made-up set", "current")
    assert result_of(scenario).stale_reason
    assert "New Zealand 2022 (draft)" in web(administrator).get(scenario.get_absolute_url()).text
    start_run(scenario)
    after = result_of(scenario).summary
    assert after["loudest"]["level_db"] - before["loudest"]["level_db"] == pytest.approx(9 - 7)
    assert after["correction_set"]["notice"] == "Surface corrections: Made-up set (current)."


def test_one_set_is_in_force_at_a_time(administrator, web, api):
    first, second = load(administrator), load(administrator, title="Second")
    assert services.get_set(first.key).status == "superseded"
    web(administrator).post(reverse("corrections:withdraw", args=[second.key]))
    assert services.get_set().key == "nz-2022-draft"
    assert api(administrator).post(f"/api/v1/correction-sets/{first.key}/reinstate/").data["status"] == "current"
    assert services.get_set().key == first.key
    assert api(administrator).post("/api/v1/correction-sets/nz-2014/reinstate/").status_code == 404


@pytest.mark.parametrize(
    ("data", "answers", "said"),
    [
        (b"Surface,Cars\nGrade 2 or 3,1\n1CHIP 3,2\n", {}, "Grade 3 already has a value, in row 2"),
        (b"Surface,Cars\nSMA-10,70\n", {}, "Row 2, column “Cars”"),
        (b"Surface,Cars\nSMA-10,\n", {}, "Cars"),
        (MADE_UP, {"title": ""}, "Name of the set"),
        (MADE_UP, {"offset_db": "nan"}, "Added to every value"),
    ],
)
def test_a_bad_set_saves_nothing(administrator, data, answers, said):
    with pytest.raises(InputError, match=said):
        load(administrator, data, **answers)
    assert not LoadedSet.objects.exists()


def test_only_an_administrator_loads_a_set(staff):
    with pytest.raises(PermissionDenied):
        load(staff)


@pytest.mark.parametrize("key", ["nz-2022-draft", "nz-2014"])
def test_an_exported_set_loads_again(administrator, web, key):
    original = services.get_set(key)
    exported = web(administrator).get(reverse("corrections:set-export", args=[key])).content
    assert load(administrator, exported, "set.xlsx").rows == original.rows


def test_pages_and_api_offer_the_loaded_set(administrator, contractor, web, api):
    key = load(administrator).key
    asked = {"set": key, "surface": "RACK 2/4", "heavy_pct": 5, "speed_kmh": 80}
    assert "adds 9 dB" in web(contractor).get(reverse("corrections:calculator"), asked).text
    assert (
        "“tar” is not recognised"
        in web(contractor).get(reverse("corrections:calculator"), asked | {"surface": "tar"}).text
    )
    assert (
        api(contractor).post(f"/api/v1/correction-sets/{key}/correction/", {"surface": "AC-14"}).data["correction_db"]
        == -1.5
    )
    entries = api(contractor).get("/api/v1/surfaces/", {"heavy_pct": 10, "speed_kmh": 70}).data["results"]
    two_coat = next(entry for entry in entries if entry["surface"] == "Grade 3/5")
    expected = {key: 9, "nz-2022-draft": 7, "nz-2014": 2.3, "nz-2007": 2.3, "qld-2005": 2.3}
    assert two_coat["corrections_db"] == pytest.approx(expected, abs=0.05)
    assert (two_coat["ramm_code"], two_coat["urban_cost"], two_coat["life_years"]) == ("2CHIP", 1.3, 8)
    assert list(api(contractor).get("/api/v1/surfaces/", {"speed_kmh": "nan"}).data) == ["speed_kmh"]


def test_the_newest_measured_correction_is_used_in_its_own_project_only(project, other_project):
    earlier = services.save_measured(project, surface="sma10", correction_db=1, source="Survey 1")
    services.save_measured(project, surface="SMA 10", correction_db=2.5, source="Survey 2")
    earlier.refresh_from_db()
    found = [services.corrections_for(each).correct("SMA-10") for each in (project, other_project)]
    assert [(each.correction_db, each.status) for each in found] == [(2.5, "measured"), (0, "draft")]
    assert not earlier.in_use
    with pytest.raises(InputError, match="surface"):
        services.save_measured(project, surface="tar", correction_db=1, source="Survey 3")
