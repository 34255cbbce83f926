from datetime import timedelta

import pytest
from django.utils import timezone

from tests.surfaces.mitigation.steps import decide
from tests.surfaces.scenarios.by_hand import expected_db


@pytest.fixture
def offers(appraisal, staff, api):
    decide(appraisal, staff)
    return lambda: api(staff).get(f"/api/v1/appraisals/{appraisal.pk}/result/").data["treatments"]


def test_a_home_left_in_category_c_is_followed_from_offer_to_completion(offers, appraisal, staff, api, web):
    (farm,) = offers()
    needed_db = round(expected_db(offset_m=20)) - 40
    assert (farm["label"], farm["needed_db"], farm["stage"]) == ("The farm", needed_db, "Not yet offered")
    today = timezone.localdate()
    web(staff).post(f"{appraisal.get_absolute_url()}offer/", {"offered_on": today - timedelta(days=30)})
    (farm,) = offers()
    assert farm["stage"] == "Offered"
    url, done = f"/api/v1/building-treatments/{farm['treatment']}/", {"completed_on": today}
    assert "answer" in api(staff).patch(url, done).json()
    api(staff).patch(url, done | {"answer": "accepted", "reduction_db": needed_db - 1})
    assert [(each["stage"], each["is_closed"]) for each in offers()] == [("Falls short", False)]
    api(staff).patch(url, {"reduction_db": needed_db})
    assert "1 of 1 offer of treatment concluded." in web(staff).get(appraisal.get_absolute_url()).text


def test_a_building_has_one_record_and_no_dates_to_come(offers, appraisal, project, staff, api):
    asked = {"project": project.pk, "appraisal": appraisal.pk, "receiver": offers()[0]["receiver"]}
    tomorrow = {"offered_on": timezone.localdate() + timedelta(days=1)}
    assert api(staff).post(f"/api/v1/appraisals/{appraisal.pk}/offer/", tomorrow).status_code == 400
    made = [api(staff).post("/api/v1/building-treatments/", asked | more) for more in (tomorrow, {}, {})]
    assert [each.status_code for each in made] == [400, 201, 400]
