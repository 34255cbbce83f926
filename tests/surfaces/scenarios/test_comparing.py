import io
import json

import openpyxl
import pyogrio
import pytest
from django.urls import reverse
from docx import Document
from pypdf import PdfReader

from surfaces.scenarios.results import side_by_side
from surfaces.scenarios.services import copy_scenario
from tests.surfaces.scenarios.by_hand import GRADE_3_5_DB, SMA_10_DB, calculate, expected_db


@pytest.fixture
def three(staff, scenario):
    """Do-nothing, do-minimum with twice the traffic, and that with a quieter surface."""
    minimum = copy_scenario(scenario, staff, name="Do-minimum", kind="do-minimum", traffic_change_pct=100)
    made = [scenario, minimum, copy_scenario(minimum, staff, name="=Asphalt", surface="SMA-10")]
    for one in made:
        calculate(one)
    return made


def download(client, scenario, kind):
    return client.get(reverse("scenarios:download", args=[scenario.project_id, kind])).content


def test_levels_changes_counts_and_both_tests(api, staff, three):
    found = api(staff).get(f"/api/v1/scenarios/{three[0].pk}/compare/", {"others": [s.pk for s in three[1:]]}).json()
    assert [(cell["category"], cell["change_db"]) for cell in found["ppfs"][0]["levels"]] == [
        ("C", None),
        ("C", 3),
        ("B", -4),
    ]
    assert found["counts"][0] == {"A": 0, "B": 0, "C": 1, "none": 0}
    assert [test["altered"] for test in found["altered_road_tests"]] == [True]
    (cluster,) = found["clusters"]
    assert (cluster["reduction_db"], cluster["needed_db"], cluster["effective"]) == (
        pytest.approx(GRADE_3_5_DB - SMA_10_DB, abs=0.01),
        5,
        True,
    )


def test_the_difference_map_is_one_band_when_the_whole_road_changes_alike(project, three):
    compared = side_by_side(project, three)
    assert [[(band.low, band.high) for band in compared.change_bands(result)] for result in compared.others] == [
        [(3, 5)],
        [(-5, -3)],
    ]


def test_an_unsound_comparison_says_so(web, staff, project, three):
    three[1].correction_set = "nz-2014"
    three[1].save()
    url = reverse("scenarios:compare", args=[project.pk])
    assert "Do-minimum is out of date" in web(staff).get(url).text
    calculate(three[1])
    page = web(staff).get(url).text
    assert "use different surface corrections" in page
    assert "have been withdrawn" in page


def test_an_uncalculated_or_foreign_scenario_cannot_be_compared(web, staff, project, other_project, scenario):
    asked = {"scenarios": scenario.pk}
    assert "Calculate these first" in web(staff).get(reverse("scenarios:compare", args=[project.pk]), asked).text
    calculate(scenario)
    assert web(staff).get(reverse("scenarios:download", args=[other_project.pk, "xlsx"]), asked).status_code == 409


def test_the_report_gives_the_answer_and_names_the_draft_set(web, staff, scenario):
    calculate(scenario)
    pdf = " ".join(page.extract_text() for page in PdfReader(io.BytesIO(download(web(staff), scenario, "pdf"))).pages)
    word = " ".join(Document(io.BytesIO(download(web(staff), scenario, "docx"))).element.xpath("//w:t/text()"))
    for text in (" ".join(pdf.split()), word):
        assert all(words in text for words in ("14 Kōwhai Street at 71 dB", "draft values", "± 4 dB", "71 C"))


def test_data_downloads_hold_the_same_levels(web, staff, three, tmp_path):
    client = web(staff)
    book = openpyxl.load_workbook(io.BytesIO(download(client, three[0], "xlsx")))
    assert book["All receivers"]["F2"].value == pytest.approx(expected_db(), abs=0.05)
    assert (book["Summary"]["A4"].value, book["Summary"]["A4"].data_type) == ("=Asphalt", "s")

    home = next(
        f
        for f in json.loads(download(client, three[0], "geojson"))["features"]
        if f["properties"]["layer"] == "receivers"
    )
    assert home["geometry"]["coordinates"] == pytest.approx([175.37, -40.63], abs=0.01)
    assert home["properties"]["correction_status"] == "draft"

    (path := tmp_path / "results.gpkg").write_bytes(download(client, three[0], "gpkg"))
    assert {name for name, _ in pyogrio.list_layers(path)} == {"contours", "changes", "roads", "receivers"}
    about, _, _, (stored,) = pyogrio.raw.read(path, layer="receivers", columns=["laeq_24h_db"])
    assert (about["crs"], stored[0]) == ("EPSG:2193", pytest.approx(expected_db(), abs=0.05))
