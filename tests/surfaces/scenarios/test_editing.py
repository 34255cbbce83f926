import pytest
from django.urls import reverse

from assessments.errors import InputError
from assessments.imports.services import import_file
from assessments.site.models import Barrier
from surfaces.scenarios.forms import SectionForm
from surfaces.scenarios.models import Scenario
from surfaces.scenarios.results import result_of
from surfaces.scenarios.services import copy_scenario, split_section
from tests.places import geojson, line
from tests.surfaces.scenarios.by_hand import SMA_10_DB, calculate, expected_db, levels


def test_a_copy_is_changed_and_calculated_in_one_step(web, staff, scenario):
    changes = {"name": "Quieter", "kind": "mitigation", "surface": "SMA 10", "traffic_change_pct": 50}
    web(staff).post(reverse("scenarios:copy", args=[scenario.project_id, scenario.pk]), changes)
    (home,) = levels(result_of(Scenario.objects.get(name="Quieter"))).values()
    assert home.level_db == pytest.approx(expected_db(surface_db=SMA_10_DB, aadt=15_000), abs=0.05)
    assert scenario.sections.values_list("surface", "aadt").get() == ("Grade 3/5", 10_000)


def test_an_unknown_surface_makes_no_copy(web, staff, scenario):
    changes = {"name": "Quieter", "kind": "mitigation", "surface": "velvet"}
    page = web(staff).post(reverse("scenarios:copy", args=[scenario.project_id, scenario.pk]), changes)
    assert list(page.context["form"].errors) == ["surface"]
    assert Scenario.objects.count() == 1


def test_splitting_keeps_the_level_and_lets_one_part_change(api, staff, scenario):
    first = scenario.sections.get()
    second = api(staff).post(f"/api/v1/road-sections/{first.pk}/split/", {"at_m": 1000}).json()
    assert [section.length_m for section in scenario.sections.all()] == [1000, 1000]
    api(staff).post(
        f"/api/v1/scenarios/{scenario.pk}/change/", {"traffic_change_pct": -100, "sections": [second["id"]]}
    )
    (home,) = levels(calculate(scenario)).values()
    assert home.level_db == pytest.approx(expected_db() - 3.01, abs=0.05)
    with pytest.raises(InputError, match="1,000 m long"):
        split_section(scenario.sections.first(), 1500)


def test_changes_cannot_reach_another_scenario_or_project(api, staff, scenario, other_project):
    theirs = Barrier.objects.create(project=other_project, name="Wall", geometry=line((0, 8), (9, 8)), height_m=3)
    sibling = copy_scenario(scenario, staff, name="Sibling").sections.get()
    url = f"/api/v1/scenarios/{scenario.pk}/"
    assert "sections" in api(staff).post(f"{url}change/", {"speed_kmh": 50, "sections": [sibling.pk]}).json()
    assert api(staff).patch(url, {"barriers": [theirs.pk]}).status_code == 400
    assert api(staff).post(f"{url}copy/", {"name": "Copy", "barriers": [theirs.pk]}).status_code == 400


@pytest.mark.parametrize(
    ("change", "field"),
    [
        ({"surface": ""}, "surface"),
        ({"surface": "Concrete"}, "surface"),
        ({"heavy_pct": 120}, "heavy_pct"),
        ({"median_m": 6}, "median_m"),
    ],
)
def test_a_bad_section_is_refused_by_field(api, staff, scenario, change, field):
    assert list(api(staff).patch(f"/api/v1/road-sections/{scenario.sections.get().pk}/", change).json()) == [field]


def test_roads_upload_and_an_unknown_surface_names_its_row(staff, project, scenario):
    traffic = {"AADT": 5000, "speed": 50, "heavy_pct": 5, "gradient": -4}

    def upload(surface):
        roads = [
            (line((0, 0), (0, 90)), traffic | {"surface": "2CHIP 3/5"}),
            (line((0, 90), (0, 200)), traffic | {"surface": surface}),
        ]
        import_file(staff, project, "roads", "roads.geojson", geojson(*roads), target=scenario)

    with pytest.raises(InputError, match="Row 2, surface"):
        upload("velvet")
    upload("40 mm EPA 7")
    assert list(scenario.sections.values_list("aadt", "gradient_pct")) == [(10_000, None), (5000, 4), (5000, 4)]


def test_exported_sections_import_again(web, staff, project, scenario):
    layout = {
        "width_m": 24,
        "median_m": 8,
        "carriageways": 2,
        "level_difference_m": 1.5,
        "height_m": 3,
        "gradient_pct": 4,
    }
    scenario.sections.update(**layout, speed_measured=True, one_way_downhill=True, surface_correction_db=-1.5)
    exported = web(staff).get(reverse("road-sections:export", args=[project.pk])).content
    empty = Scenario.objects.create(project=project, name="Empty")
    import_file(staff, project, "roads", "roads.xlsx", exported, target=empty)
    fields = SectionForm.Meta.fields[1:]
    assert empty.sections.values(*fields).get() == scenario.sections.values(*fields).get()


def test_the_criteria_must_be_chosen(scenario, staff, api):
    refused = api(staff).post("/api/v1/scenarios/", {"project": scenario.project_id, "name": "Bypass"})
    assert list(refused.json()) == ["road_type"]


@pytest.mark.parametrize(("correction", "needed"), [("", True), ("0", False)])
def test_a_surface_is_marked_optional_only_beside_a_typed_correction(project, correction, needed):
    assert SectionForm({"surface_correction_db": correction}, project=project).fields["surface"].required is needed
