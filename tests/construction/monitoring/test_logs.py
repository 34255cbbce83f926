from io import BytesIO

import pytest
from django.urls import reverse
from python_calamine import CalamineWorkbook

from assessments.errors import InputError
from construction.monitoring.models import Exclusion, FollowUp, Log
from construction.plant.services import add_plant
from tests.construction.activities.works import make_activity
from tests.construction.monitoring.measuring import DAY, NIGHT, minutes_from, upload


def periods(client, log, **query):
    return client.get(f"/api/v1/logs/{log.pk}/periods/", query).json()["results"]


def column(rows, name):
    return [row[name] for row in rows]


def test_periods_are_judged_against_the_limit_of_their_own_time(api, contractor, home):
    log = upload(contractor, home, minutes_from("2027-03-02T19:45", [43] * 30), position="free-field")
    rows = periods(api(contractor), log)
    assert column(rows, "laeq_db") == pytest.approx([46, 46])
    assert (column(rows, "limit_db"), column(rows, "verdict")) == ([75, 45], ["within", "over"])
    assert "from 2 Mar 2027, 20:00: 46 dB against a limit of 45 dB" in FollowUp.objects.get(log=log).finding


def test_only_programmed_times_can_be_judged(api, contractor, home):
    log = upload(contractor, home, minutes_from("2027-03-02T07:15", [70] * 30), only_programmed=True)
    rows = periods(api(contractor), log)
    assert column(rows, "verdict") == ["no-work", "within"]
    assert column(rows, "predicted") == [None, pytest.approx(63)]


def test_gaps_and_duplicates_are_reported(api, contractor, home):
    rows = minutes_from(DAY, [60] * 10 + [None] * 20 + [60] * 15)
    log = upload(contractor, home, [*rows, rows[0], rows[1].replace(",60,60", ",60,30")])
    found = periods(api(contractor), log)
    assert column(found, "laeq_db") == [pytest.approx(60), None, pytest.approx(60)]
    assert column(found, "coverage_pct") == pytest.approx([200 / 3, 0, 100])
    described = api(contractor).get(f"/api/v1/logs/{log.pk}/").json()
    assert "1 period is without any data" in " ".join(described["cautions"])
    assert all(said in " ".join(described["file_notes"]) for said in ("gap of 20 minutes", "counted once", "highest"))


def test_the_repeated_hour_in_april_is_kept_apart(api, web, contractor, project, home):
    log = upload(
        contractor, home, minutes_from("2027-04-04T02:00", [40] * 60) + minutes_from("2027-04-04T02:00", [50] * 60)
    )
    rows = periods(api(contractor), log, minutes=60)
    assert column(rows, "starts") == ["2027-04-04T02:00:00+13:00", "2027-04-04T02:00:00+12:00"]
    assert column(rows, "laeq_db") == pytest.approx([40, 50])
    assert column(periods(api(contractor), log, minutes=60, starts=rows[1]["starts"]), "laeq_db") == pytest.approx([50])
    page = web(contractor).get(log.get_absolute_url()).text
    assert all(said in page for said in ("02:15 NZDT", "02:15 NZST", "daylight saving ended"))
    content = web(contractor).get(reverse("logs:periods", args=[project.pk, log.pk]), {"minutes": 60}).content
    exported = CalamineWorkbook.from_filelike(BytesIO(content)).get_sheet_by_index(0).to_python()
    assert [row[1:3] for row in exported[1:]] == [["NZDT", 40], ["NZST", 50]]


def test_the_missing_hour_in_september_is_not_a_gap(api, contractor, home):
    log = upload(
        contractor, home, minutes_from("2027-09-26T01:45", [40] * 15) + minutes_from("2027-09-26T03:00", [41] * 15)
    )
    assert column(periods(api(contractor), log), "coverage_pct") == [100, 100]


def test_an_exclusion_changes_the_verdict_and_can_be_undone(api, contractor, home):
    client, log = api(contractor), upload(contractor, home, minutes_from(NIGHT, [40] * 14 + [70]))
    spike = {"project": home.project_id, "log": log.pk, "reason": "A dog", "ends_at": "2027-03-02T22:15"}
    assert list(client.post("/api/v1/exclusions/", spike | {"starts_at": "2027-03-02T22:15"}).json()) == ["ends_at"]
    made = client.post("/api/v1/exclusions/", spike | {"starts_at": "2027-03-02T22:14"}).json()
    (row,) = periods(client, log)
    assert (row["laeq_db"], row["excluded_s"], row["verdict"]) == (pytest.approx(40), 60, "within")
    assert FollowUp.objects.get().closed_on is None
    client.delete(f"/api/v1/exclusions/{made['id']}/")
    assert periods(client, log)[0]["laeq_db"] == pytest.approx(58.3, abs=0.01)  # 10 lg((14 × 10⁴ + 10⁷) / 15)


def test_ticked_periods_that_touch_make_one_exclusion(api, web, contractor, home):
    log = upload(contractor, home, minutes_from(NIGHT, [70] * 15))
    first_ms = int(log.starts_at.timestamp() * 1000)
    ticked = {"periods": [first_ms + 60_000 * minute for minute in range(15)], "minutes": 1}
    assert "Say why" in web(contractor).post(log.get_absolute_url(), ticked).text
    assert (
        "outside the log"
        in web(contractor).post(log.get_absolute_url(), {"periods": 1, "minutes": 1, "reason": "x"}).text
    )
    page = web(contractor).post(log.get_absolute_url(), ticked | {"reason": "Rain"}, follow=True).text
    assert "No 15-minute period could be judged" in page
    assert (Exclusion.objects.get().starts_at, Exclusion.objects.get().ends_at) == (log.starts_at, log.ends_at)
    assert api(contractor).get(f"/api/v1/logs/{log.pk}/plot/").content.startswith(b"\x89PNG")


def test_the_worst_vibration_need_not_be_the_highest(api, contractor, home):
    rows = ["2027-03-02 22:01,30,60", "2027-03-02 22:02,16,4", "2027-03-02 22:40,1,"]
    shop = {"receiver": None, "address": "1 Shop Lane", "use": "commercial", "character": "transient"}
    log = upload(contractor, home, rows, "vibration", **shop)
    found = periods(api(contractor), log)
    assert column(found, "verdict") == ["over-b", "no-data", "within-a"]
    assert [found[0][name] for name in ("peak_mm_s", "ppv_mm_s", "limit_b")] == [30, 16, 15]
    assert api(contractor).get(f"/api/v1/logs/{log.pk}/frequencies/").content.startswith(b"\x89PNG")


def test_vibration_changes_limit_at_8_pm_and_shows_its_prediction(api, contractor, project, home):
    add_plant(make_activity(project, "Rolling"), "Roller", lp10_db=75, vibration_source="measured", ppv_10m_mm_s=4)
    rows = [f"2027-03-02 {time},0.5,20" for time in ("10:00:00", "19:59:59", "20:00:00")]
    found = [
        row
        for row in periods(api(contractor), upload(contractor, home, rows, "vibration", location="floor"))
        if row["readings"]
    ]
    assert column(found, "verdict") == ["within-a", "within-a", "over-a"]
    assert column(found, "predicted") == [pytest.approx(2.53, abs=0.01), None, None]  # 4 × √(10/100) × 2


@pytest.mark.parametrize(
    ("rows", "answers", "said"),
    [
        (minutes_from(DAY, [50, 50]), {"position": None}, "Microphone position"),
        (minutes_from(DAY, [50, 50]), {"receiver": [10**30]}, "Receiver"),
        (minutes_from("2020-03-02T10:00", [50]) + minutes_from(DAY, [50]), {}, "more than two years"),
    ],
)
def test_an_upload_that_will_not_do_saves_nothing(contractor, home, rows, answers, said):
    with pytest.raises(InputError, match=said):
        upload(contractor, home, rows, **answers)
    assert not Log.objects.exists()


def test_undoing_an_exclusion_returns_to_the_log_which_doubts_a_future_date(web, contractor, home):
    log = upload(contractor, home, minutes_from("2098-03-02T22:00", [60] * 15))
    exclusion = log.exclusions.create(project=log.project, starts_at=log.starts_at, ends_at=log.ends_at, reason="Dog")
    page = web(contractor).post(f"{exclusion.get_absolute_url()}archive/", follow=True)
    assert page.context["record"] == log
    assert "60 dB against a limit of 45 dB" in page.text and "dated in the future" in page.text
