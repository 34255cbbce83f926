import io

import pytest
from django.urls import reverse
from openpyxl import load_workbook
from pypdf import PdfReader

from assessments.imports.services import import_file
from surfaces.choice.models import RoadFeature, SurfaceComparison
from tests.surfaces.roadside import EAST, NORTH, PRICES, chipseal_road, line


@pytest.fixture
def section(project):
    return chipseal_road(project).sections.get()


def add(client, section, /, **fields):
    form = {"section": section.pk, "discount_pct": 0, "period_years": 56, **PRICES} | fields
    return client.post(reverse("surface-comparisons:add", args=[section.project_id]), form, follow=True)


def test_a_section_is_costed_and_ranked(section, contractor, web, api):
    page = add(web(contractor), section, braking_area="intersection", own_rates="epa 7, 40mm: $30, 8 years")
    comparison = SurfaceComparison.objects.get()
    result = api(contractor).get(f"/api/v1/surface-comparisons/{comparison.pk}/result/").data
    rows = {row["surface"]: row for row in result["candidates"]}
    # 1,200 m by 7 m at $24, eight times; the only road is 8 dB quieter at all three homes, at $6,000 a decibel.
    porous = [rows["PA-10 30 mm"][name] for name in ("cost", "whole_of_life", "benefit")]
    assert porous == pytest.approx([201_600, 1_612_800, 144_000])
    assert (rows["EPA-7 40 mm"]["change_db"], rows["EPA-7 40 mm"]["life_years"]) == (-12, 8)
    assert result["stress_class"] == 6  # 600 trucks a lane a day
    assert "New Zealand 2022 (draft)" in page.text


def test_reports_name_the_set_and_say_when_they_are_out_of_date(section, staff, web):
    add(web(staff), section, ruled_out=["AC-10"], ruled_out_reason="=1+1 <b>skid</b>")
    section.aadt = 30_000
    section.save()
    address = SurfaceComparison.objects.get().get_absolute_url()
    text = " ".join(
        PdfReader(io.BytesIO(web(staff).get(f"{address}download/pdf/").content)).pages[0].extract_text().split()
    )
    assert "out of date" in text
    assert "New Zealand 2022 (draft)" in text
    book = load_workbook(io.BytesIO(web(staff).get(f"{address}download/xlsx/").content))
    assert "Ruled out: =1+1 <b>skid</b>" in [row[-1] for row in book["Surfaces"].values]
    assert "<b>skid" not in web(staff).get(address).text
    assert "out of date" not in web(staff).post(f"{address}calculate/", follow=True).text


@pytest.mark.parametrize(
    ("fields", "field"),
    [
        ({"own_rates": "PA-10 is dear"}, "own_rates"),
        ({"own_rates": "moon dust: 4"}, "own_rates"),
        ({"own_rates": "PA-10: 4\nOGPA 10: 5"}, "own_rates"),
        ({"ruled_out": ["AC-10"]}, "ruled_out_reason"),
        ({"house_price": "nan"}, "house_price"),
        ({"section": ""}, "section"),
    ],
)
def test_bad_input_is_named_and_saves_nothing(section, staff, web, fields, field):
    assert list(add(web(staff), section, **fields).context["form"].errors) == [field]
    assert not SurfaceComparison.objects.exists()


@pytest.mark.parametrize("bad", [{"own_rates": {"a": 1}}, {"own_rates": [{"surface": 3}]}, {"ruled_out": [["AC-10"]]}])
def test_the_api_refuses_lists_of_the_wrong_shape(section, staff, api, bad):
    response = api(staff).post(
        "/api/v1/surface-comparisons/", {"project": section.project_id, "section": section.pk, **PRICES, **bad}
    )
    assert (response.status_code, list(response.data)) == (400, list(bad))


def test_features_upload_warn_and_export(section, contractor, web, api):
    project = section.project
    rows = [
        "Name,Kind,NAASRA,Surface,WKT",
        f'Edge line,ATP,,,"{line(0, 200).wkt}"',
        f'ON4,Required surface,,OGPA,"{line(0, 400).wkt}"',
        f"Culvert,,190,,POINT ({EAST + 700} {NORTH})",
    ]
    import_file(contractor, project, "road-features", "features.csv", "\n".join(rows).encode())
    warnings = api(contractor).get(f"/api/v1/surface-warnings/{section.scenario_id}/").data
    assert [warning["kind"] for warning in warnings] == ["designation", "rumble-strip", "roughness"]
    assert (
        "ON4 requires OGPA, but 400 m has Grade 3/5"
        in web(contractor).get(reverse("road-features:warnings", args=[project.pk])).text
    )
    exported = web(contractor).get(reverse("road-features:export", args=[project.pk])).content
    before = set(RoadFeature.objects.values_list("name", "kind", "naasra", "surface", "geometry"))
    RoadFeature.objects.all().delete()
    import_file(contractor, project, "road-features", "again.xlsx", exported)
    assert set(RoadFeature.objects.values_list("name", "kind", "naasra", "surface", "geometry")) == before


def test_no_warnings_is_not_good_news_without_homes(section, contractor, web):
    page = reverse("road-features:warnings", args=[section.project_id])
    assert "No homes are on the map" not in web(contractor).get(page).text
    section.project.receivers.update(is_ppf=False)
    assert "No homes are on the map" in web(contractor).get(page).text
