import io
import math

import pytest
from openpyxl import load_workbook

from assessments.imports.services import import_file
from assessments.receivers.models import Receiver
from assessments.runs.services import latest, stale_reason
from assessments.site.models import Alignment
from surfaces.choice.models import RoadFeature
from surfaces.reseals.models import ResealCheck
from surfaces.reseals.runs import RESEAL
from surfaces.scenarios.services import unsaved_copy
from tests.surfaces.roadside import EAST, NORTH, chipseal_road, line


@pytest.fixture
def scenario(project):
    return chipseal_road(project, houses=((300, 25), (1100, 30)), surface="SMA-10")


@pytest.fixture
def checked(project, staff, api):
    def upload(text, role="programme", check=None, **fields):
        check = check or ResealCheck.objects.create(project=project, name="Check", **fields)
        import_file(staff, project, f"reseal-{role}", "rows.csv", text.encode(), target=check)
        return check, api(staff).get(f"/api/v1/reseal-checks/{check.pk}/changes/", {"page_size": 1000}).data["results"]

    return upload


def rise_db(house_m, back_m, start_m, end_m, change_db):
    """Over hard ground, a length of straight road counts by its angle of view from the source line."""

    def angle(start, end):
        return math.atan((end - house_m) / back_m) - math.atan((start - house_m) / back_m)

    return 10 * math.log10(1 + angle(start_m, end_m) / angle(0, 1200) * (10 ** (change_db / 10) - 1))


def test_a_programme_is_placed_by_route_position(project, scenario, checked, staff, web):
    Alignment.objects.create(project=project, name="SH2", geometry=line(0, 1200), start_route_position="002-0946/05.00")
    RoadFeature.objects.create(
        project=project, name="ON4", kind="required-surface", geometry=line(600, 700), surface="SMA"
    )
    rows = ["Start RP,End RP,Proposed surface", "002-0946/5.23,002-0946/5.31,2CHIP 3/5"]
    rows += ["002-0946/5.60,002-0946/5.65,PA-10", "002-0962/1.00,002-0962/2.00,Grade 3"]
    check, (breach, noisier, elsewhere) = checked("\n".join(rows), scenario=scenario)
    assert (breach["condition"], breach["verdict"]) == ("ON4 requires SMA here.", "quieter")
    assert breach["action"] == "Meet the condition with SMA-10, at 1.3 times the cost."
    assert (noisier["before"], noisier["before_from_scenario"], noisier["change_db"]) == ("SMA-10", True, 7)
    (home,) = noisier["affected"]
    assert home["after_db"] - home["before_db"] == pytest.approx(rise_db(300, 25, 230, 310, 7), abs=0.1)
    assert (elsewhere["verdict"], elsewhere["ppfs"]) == ("unknown", None)
    page = web(staff).get(check.get_absolute_url()).text
    assert "1 of 2 assessed reseals would be noisier" in page
    assert "New Zealand 2022 (draft)" in page
    layers = web(staff).get(f"{check.get_absolute_url()}map.json").json()["layers"]
    assert {"Noisier", "Quieter", "PPF, louder"} <= {layer["name"] for layer in layers}


def test_reseals_that_cannot_be_assessed_are_not_called_no_noisier(checked, staff, web):
    check, _ = checked("Start,End,Proposed surface\n0,300,2CHIP 2/4\n")
    page = web(staff).get(check.get_absolute_url()).text
    assert ("There is no result yet." in page, "would be noisier" in page) == (True, False)


def test_ramm_says_what_is_there_and_the_road_can_be_drawn_backwards(scenario, checked):
    ramm = "road_id,start_m,end_m,surf_material,chip_size,chip_2nd_size\n1201,0,2000,1CHIP,4,\n"
    check, _ = checked(ramm, "surfaces", scenario=scenario, start_m=500, drawn_backwards=True)
    _, (change,) = checked("road_id,start_m,end_m,Surface\n1201,500,700,RACK 2/4\n", check=check)
    assert (change["before"], change["change_db"]) == ("Grade 4", 2)
    (home,) = change["affected"]
    assert home["label"] == "2 Kōwhai Road"
    assert home["after_db"] - home["before_db"] == pytest.approx(rise_db(1100, 30, 1000, 1200, 2), abs=0.1)


def test_a_road_carried_on_outside_the_project_moves_no_row(scenario, checked):
    unsaved_copy(scenario.sections.first(), name="Onward", geometry=line(0, -500), road_type="outside").save()
    _, (change,) = checked("Start,End,Proposed surface\n230,310,2CHIP 3/5\n", scenario=scenario, start_m=0)
    (home,) = change["affected"]
    share = (math.atan(10 / 25) + math.atan(70 / 25)) / (math.atan(900 / 25) + math.atan(800 / 25))
    assert home["after_db"] - home["before_db"] == pytest.approx(10 * math.log10(1 + share * (10**0.7 - 1)), abs=0.1)


def test_without_a_scenario_each_change_is_still_ranked_and_exported(checked, staff, web):
    rows = [
        "Road,From,To,Existing surface,Proposed surface",
        "=A1,0,100,OGPA,Grade 2",
        "B,0,100,Grade 3,",
        "C,0,90,SMA 10,tar",
    ]
    check, changes = checked("\n".join(rows))
    assert [(change["row"], change["change_db"], change["ppfs"]) for change in changes] == [
        (2, 8, None),
        (4, None, None),
    ]
    assert "PPFs are not assessed" in web(staff).get(check.get_absolute_url()).text
    book = load_workbook(io.BytesIO(web(staff).get(f"{check.get_absolute_url()}download/xlsx/").content))
    assert (book["Reseals"]["C2"].value, book["Reseals"]["C2"].data_type) == ("=A1", "s")
    assert web(staff).get(f"{check.get_absolute_url()}download/pdf/").content.startswith(b"%PDF")


def test_a_long_list_is_paged_in_order(checked, staff, api):
    rows = [f"Road {n},0,{n + 1},SMA-10,Grade 3" for n in range(1_050)]
    check, _ = checked("\n".join(["Road,From,To,Existing surface,Proposed surface", *rows]))
    page = api(staff).get(f"/api/v1/reseal-checks/{check.pk}/changes/", {"page_size": 70, "page": 15}).data
    assert (page["count"], [change["end_m"] for change in page["results"]]) == (1_050, list(range(70, 0, -1)))


def test_a_check_with_no_file_or_no_change_says_what_to_do(project, checked, staff, web, api):
    check = ResealCheck.objects.create(project=project, name="Check")
    assert "Upload a RAMM surface export" in web(staff).get(check.get_absolute_url()).text
    assert api(staff).post(f"/api/v1/reseal-checks/{check.pk}/calculate/").status_code == 400
    checked("start_m,end_m,surf_material\n0,100,SMA 10\n", "surfaces", check)
    assert "No change of surface was found" in web(staff).get(check.get_absolute_url()).text


def test_a_placed_road_with_no_neighbours(project, checked):
    scenario = chipseal_road(project, houses=(), surface="SMA-10", correction_set="nz-2014")
    _, (change,) = checked("From,To,Surface\n0,300,Grade 3\n", scenario=scenario, start_m=0)
    assert (change["verdict"], change["ppfs"]) == ("noisier", 0)


def test_without_a_model_homes_are_counted_and_each_row_gets_its_own_action(project, checked, staff, web):
    Alignment.objects.create(project=project, name="SH2", geometry=line(0, 3000))
    for along_m, back_m in [(100, 30), (150, 90), (150, 110), *((1100 + 10 * n, 30) for n in range(5))]:
        Receiver.objects.create(project=project, label="Home", x=EAST + along_m, y=NORTH + back_m)
    rows = ["From,To,Existing surface,Proposed surface", "2000,2900,PA-10 30 mm,Grade 2/4"]
    rows += ["1000,1300,PA-10 30 mm,SMA-10", "0,300,PA-10 30 mm,Grade 2/4", "400,500,Grade 2/4,Grade 2/4"]
    check, (large, slight, remote, same) = checked("\n".join(rows), start_m=0, base_rate_per_m2=5)
    assert [(row["change_db"], row["nearby"]) for row in (large, slight, remote)] == [(8, 2), (1, 5), (8, 0)]
    assert (large["reading"][:12], slight["reading"][:13]) == ("A large rise", "A slight rise")
    # Surface guide (2014), table 3.3: in town PA-10 costs 6 times grade 4, and grade 2/4 costs 1.6 times.
    assert large["alternative"]["extra_cost"] == pytest.approx((6 - 1.6) * 5 * 300 * 7)
    assert large["action"] == "Change to PA-10 30 mm, for about $46,200 more, or get an acoustics assessment first."
    assert slight["action"].startswith("Go ahead, and tell the neighbours.")
    assert (remote["action"], same["action"]) == ("Go ahead: no PPF is affected.", "Go ahead.")
    assert large["change_2014_db"] == 6  # Table 2.1, for cars: grade 2/4 is +6 and PA-10 is 0.
    assert "2 PPFs within 100 m" in web(staff).get(check.get_absolute_url()).text
    assert web(staff).get(f"{check.get_absolute_url()}download/pdf/").content.startswith(b"%PDF")
    Receiver.objects.first().archive()
    assert stale_reason(latest(RESEAL, check))


@pytest.mark.parametrize(
    ("headings", "dates", "shown"),
    [
        ("Surface date,Programme year", "14/02/2015,2031/32", "2031/32"),
        ("Proposed date,Date laid", "01/03/2031,14/02/2015", "2031-03-01"),
        ("Surface date", "14/02/2015", ""),
        ("Year", "2031", "2031"),
    ],
)
def test_a_planned_reseal_shows_its_own_date(checked, headings, dates, shown):
    _, (change,) = checked(f"From,To,Existing surface,Proposed surface,{headings}\n0,100,SMA-10,Grade 3,{dates}\n")
    assert change["date"] == shown
