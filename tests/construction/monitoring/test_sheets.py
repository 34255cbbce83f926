import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from construction.monitoring.models import FollowUp, NoiseSheet
from construction.monitoring.navigation import waiting
from construction.noise.models import NoiseRules
from tests.construction.monitoring.measuring import DAY, NIGHT, add_sheet


def verdict(sheet):
    return sheet["result"]["finding"]["verdict"]


def test_a_reading_in_the_open_loses_the_residual_and_gains_the_facade(api, contractor, home):
    sheet = add_sheet(api(contractor), home, position="free-field", laeq_db=70, residual_db=60, lafmax_db=80)
    assert sheet["result"]["level"] == pytest.approx(72.54, abs=0.01)
    assert (sheet["result"]["lafmax_db"], sheet["limit_db"], sheet["predicted_db"]) == (83, 80, 63)
    assert (verdict(sheet), sheet["under_way"]) == ("within", "Digging")
    assert not FollowUp.objects.exists()


def test_a_sample_that_runs_into_the_night_takes_the_night_limit(api, contractor, home):
    assert add_sheet(api(contractor), home, starts_at="2027-03-02T19:45", laeq_db=50)["limit_db"] == 75
    assert add_sheet(api(contractor), home, starts_at="2027-03-02T19:46", laeq_db=50)["limit_db"] == 45


def test_a_reading_nearer_the_work_is_corrected_to_the_building(api, contractor, home):
    sheet = add_sheet(api(contractor), home, position="free-field", laeq_db=80, distance_m=10, building_distance_m=100)
    assert sheet["result"]["level"] == pytest.approx(63)


@pytest.mark.parametrize("fields", [{"position": "indoors"}, {"purpose": "machine"}])
def test_some_readings_are_not_judged(api, contractor, home, fields):
    assert verdict(add_sheet(api(contractor), home, starts_at=NIGHT, laeq_db=90, **fields)) == "not-judged"


@pytest.mark.parametrize(
    ("fields", "named"),
    [
        ({"laeq_db": None}, "laeq_db"),
        ({"lafmax_db": 50}, "lafmax_db"),
        ({"receiver": None}, "receiver"),
        ({"building_distance_m": 40}, "distance_m"),
        ({"starts_at": "9999-12-31T10:00"}, "starts_at"),
    ],
)
def test_bad_input_is_refused_by_field(api, contractor, home, fields, named):
    sheet = add_sheet(api(contractor), home, laeq_db=60)
    assert list(api(contractor).patch(f"/api/v1/noise-sheets/{sheet['id']}/", fields).json()) == [named]


def test_an_exceedance_waits_until_closed_and_reopens_only_if_it_worsens(api, contractor, council, home):
    client = api(contractor)
    sheet = f"/api/v1/noise-sheets/{add_sheet(client, home, starts_at=NIGHT, laeq_db=55)['id']}/"
    follow_up = f"/api/v1/follow-ups/{FollowUp.objects.get().pk}/"
    assert "55 dB against a limit of 45 dB" in client.get(follow_up).json()["finding"]
    assert (len(list(waiting(contractor))), list(waiting(council))) == (1, [])
    assert client.delete(follow_up).status_code == 409
    assert set(client.patch(follow_up, {"closed_on": "2027-03-03"}).json()) == {"cause", "action"}
    client.patch(follow_up, {"closed_on": "2027-03-03", "cause": "A pump", "action": "Screened it"})
    client.patch(sheet, {"notes": "Windy"})
    assert list(waiting(contractor)) == []
    client.patch(sheet, {"laeq_db": 58})
    assert len(list(waiting(contractor))) == 1
    client.patch(sheet, {"laeq_db": 40})
    assert client.get(follow_up).json()["finding"].startswith("This is no longer an exceedance")


def test_short_events_make_a_15_minute_level_and_a_machine(api, contractor, home):
    client = api(contractor)
    sheet = add_sheet(client, home, starts_at=NIGHT, method="events")
    url = f"/api/v1/noise-sheets/{sheet['id']}/"
    assert verdict(sheet) == "not-judged"
    event = {"project": home.project_id, "sheet": sheet["id"], "description": "Saw", "laeq_db": 80, "duration_s": 30}
    assert list(client.post("/api/v1/short-events/", event | {"count": 31}).json()) == ["count"]
    saved = client.post("/api/v1/short-events/", event | {"count": 3}).json()
    assert client.get(url).json()["result"]["level"] == pytest.approx(70)
    assert FollowUp.objects.count() == 1
    assert list(client.post(f"{url}machine/", {"name": "Saw", "distance_m": 20}).json()) == ["event"]
    machine = client.post(f"{url}machine/", {"name": "Saw", "distance_m": 20, "event": saved["id"]}).json()
    assert machine["lp10_db"] == 83  # 80, less 3 for the façade, plus 6 for half the distance
    client.delete(f"/api/v1/short-events/{saved['id']}/")
    assert verdict(client.get(url).json()) == "not-judged"


@pytest.mark.parametrize(
    ("starts_at", "location", "ppv", "expected", "level"),
    [
        (DAY, "floor", 1, "within-a", 1),
        (NIGHT, "floor", 0.31, "over-a", 0.31),
        (NIGHT, "floor", 1.01, "over-b", 1.01),
        (DAY, "foundation", 0.6, "over-a", 1.2),  # A resonant floor doubles it.
    ],
)
def test_vibration_is_judged_on_its_largest_direction(api, contractor, home, starts_at, location, ppv, expected, level):
    readings = {"vertical_mm_s": ppv, "transverse_mm_s": ppv / 2}
    sheet = add_sheet(api(contractor), home, "vibration-sheets", starts_at=starts_at, location=location, **readings)
    assert (verdict(sheet), sheet["result"]["level"]) == (expected, level)


def test_a_shop_at_night_has_only_the_damage_limits(api, contractor, home):
    shop = {"receiver": None, "address": "1 Shop Lane", "use": "commercial", "starts_at": NIGHT, "ppv_mm_s": 9}
    sheets = [add_sheet(api(contractor), home, "vibration-sheets", frequency_hz=hz, **shop) for hz in (4, 15)]
    assert [verdict(sheet) for sheet in sheets] == ["over-b", "over-a"]  # Half of 15 and of 20 mm/s.
    assert verdict(add_sheet(api(contractor), home, "vibration-sheets", location="floor", **shop)) == "not-judged"


def test_a_sheet_says_when_its_limits_have_changed(api, web, contractor, project, home):
    sheet = NoiseSheet.objects.get(pk=add_sheet(api(contractor), home, laeq_db=75)["id"])
    assert "have changed" not in web(contractor).get(sheet.get_absolute_url()).text
    NoiseRules.objects.create(project=project, force_long_term=True)
    assert "have changed" in web(contractor).get(sheet.get_absolute_url()).text
    page = web(contractor).post(reverse("noise-sheets:judge", args=[project.pk, sheet.pk]), follow=True).text
    assert "75 dB against a limit of 70 dB" in page
    assert "have changed" not in page


@pytest.mark.parametrize("route", ["noise-sheets:list", "noise-sheets:export", "monitoring:overview"])
def test_queries_do_not_grow_with_sheets(api, web, contractor, project, home, route):
    counts, client = [], web(contractor)
    for _ in range(3):
        add_sheet(api(contractor), home, starts_at=NIGHT, laeq_db=60)
        with CaptureQueriesContext(connection) as queries:
            assert client.get(reverse(route, args=[project.pk])).status_code == 200
        counts.append(len(queries))
    assert counts[1] == counts[2]
