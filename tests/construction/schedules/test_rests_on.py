"""Levels are those of tests.construction.works: 77 dB at 20 m, 63 at 100 m, 49 at 500 m and 43 at 1,000 m."""

from datetime import time

import pytest

from assessments.issuing.composing import document_of
from assessments.issuing.models import Content
from assessments.receivers.models import Receiver
from construction.plant.models import Crew
from construction.plant.services import add_plant
from construction.schedules.models import NightRequest
from construction.schedules.services import assess_request, draft_schedule
from construction.vibration.models import GroundConditions
from tests.construction.works import change, pages_of

AS_IT_WAS = "3 are over; the worst is 14 Kōwhai Street, 77 dB against 45 dB."


@pytest.fixture
def edit(api, contractor):
    """`edit(label, ...)` changes a receiver as the contractor, or with no values archives it."""

    def send(label, /, **values):
        url = f"/api/v1/receivers/{Receiver.objects.active().get(label=label).pk}/"
        response = api(contractor).patch(url, values) if values else api(contractor).delete(url)
        assert response.status_code < 300, response.json()

    return send


@pytest.fixture
def review(activity, contractor, staff, api):
    def by_kind():
        url = f"/api/v1/schedules/{draft_schedule(activity, contractor).pk}/review/"
        return {each["kind"]: each for each in api(staff).get(url).json()["rests_on"]}

    return by_kind


def test_hidden_receivers_are_named_with_who_hid_them_and_the_result_without(edit, review, activity, staff, web):
    edit("14 Kōwhai Street")
    edit("2 Rātā Road", occupied_days="never")
    edit("9 Far Road", occupied_days="never")
    edit("1 Distant Road", notes="A change that lowers nothing")
    found = review()
    assert found["archived"]["receivers"] == ["14 Kōwhai Street"]
    assert found["archived"]["without"] == "1 is over; the worst is 14 Kōwhai Street, 77 dB against 45 dB."
    assert found["unoccupied"]["receivers"] == ["9 Far Road", "2 Rātā Road"]
    assert (found["receivers"]["without"], found["receivers"]["changes_answer"]) == (AS_IT_WAS, True)
    assert (found["archived"]["by"], found["archived"]["on"]) == (["Test contractor"], "2027-03-01")

    schedule = activity.schedules.get()
    page = web(staff).get(schedule.get_absolute_url()).text
    assert page.index(AS_IT_WAS) < page.index('<article class="document">')
    assert AS_IT_WAS in web(staff).get(schedule.url_to("issue")).text
    pages = pages_of(web(staff).get(schedule.url_to("pdf")).content)
    assert "1 receiver archived, so left out: 14 Kōwhai Street" in " ".join(pages)


@pytest.mark.parametrize(
    ("kind", "changes"),
    [
        ("moved", [{"distance_m": 300}, {"distance_m": 2000}]),
        ("reclassified", [{"use": "industrial", "is_ppf": False}]),
        ("unoccupied", [{"occupied_from": "09:00", "occupied_to": "17:00"}]),
        ("unoccupied", [{"distance_m": 2000}, {"occupied_days": "never"}]),
        ("archived", [{"distance_m": 2000}, {}]),
    ],
)
def test_each_way_of_hiding_a_receiver_is_seen_through(edit, review, kind, changes):
    for values in changes:
        edit("14 Kōwhai Street", **values)
    assert review()[kind]["without"] == AS_IT_WAS


@pytest.mark.parametrize(("distance_m", "listed"), [(20, False), (900, True)])
def test_a_receiver_entered_again_is_left_out_only_if_it_came_back_quieter(edit, review, project, distance_m, listed):
    edit("14 Kōwhai Street")
    Receiver.objects.create(project=project, label="14 Kowhai St", distance_m=distance_m)
    assert review().get("archived", {}).get("without") == (AS_IT_WAS if listed else None)


def test_a_change_for_the_worse_is_not_listed(edit, review):
    edit("2 Rātā Road", distance_m=50)
    assert set(review()) == {"stated-level"}


@pytest.mark.parametrize(
    ("kind", "values"),
    [
        ("on-time", {"on_time_pct": 10}),
        ("screening", {"screening_db": 10}),
        ("setback", {"setback_m": 60}),
        ("stated-level", {"lp10_db": 70}),
    ],
)
def test_plant_figures_that_lower_the_level_are_undone(review, activity, contractor, api, kind, values):
    api(contractor).patch(f"/api/v1/plant/{activity.plant.get().pk}/", values)
    found = review()[kind]
    assert (found["without"], found["by"]) == (AS_IT_WAS, ["Test contractor"])


def test_a_machine_taken_off_the_list_is_put_back(review, activity):
    add_plant(activity, "Twin machine", lp10_db=80, lafmax10_db=85).archive()
    assert "14 Kōwhai Street, 80 dB against 45 dB" in review()["removed-plant"]["without"]


def test_soil_figures_are_undone(review, activity, project):
    """With no damping, 5 mm/s at 10 m is still 0.5 at 1,000 m, against 0.3 at night."""
    add_plant(activity, "Test shaker", lp10_db=60, vibration_source="measured", ppv_10m_mm_s=5)
    GroundConditions.objects.create(project=project, alpha_per_m=0.9)
    assert review()["soil"]["without"].startswith("4 buildings are over vibration Category A")


def test_a_draft_from_before_these_were_kept_is_still_reviewed(edit, review):
    edit("14 Kōwhai Street")
    review()
    Content.objects.update(data={})
    assert review()["archived"]["receivers"] == ["14 Kōwhai Street"]


def test_standby_plant_and_crews_in_turn_are_undone(review, activity, project):
    """Two equal machines at one point are 3 dB louder than one."""
    first, second = (Crew.objects.create(project=project, activity=activity, name=name) for name in ("Mill", "Pave"))
    change(activity.plant.get(), crew=first)
    add_plant(activity, "Twin machine", lp10_db=80, lafmax10_db=85, crew=second)
    add_plant(activity, "Spare machine", lp10_db=90, lafmax10_db=95, crew=second, status="standby")
    found = review()
    assert "14 Kōwhai Street, 80 dB against 45 dB" in found["crews"]["without"]
    assert (found["standby"]["what"], found["standby"]["changes_answer"]) == (
        "Not counted: Spare machine (standby).",
        True,
    )


def test_a_request_that_needs_no_schedule_only_for_hidden_receivers_says_so(edit, activity, contractor):
    for label in ("14 Kōwhai Street", "2 Rātā Road", "9 Far Road"):
        edit(label)
    request = assess_request(NightRequest(project=activity.project, activity=activity, reason="other"), contractor)
    assert request.schedule_needed is False
    assert "3 receivers were left out or altered" in request.finding


def test_a_school_that_is_shut_at_night_is_listed_but_is_no_headline(review, project, activity):
    Receiver.objects.create(
        project=project, label="Test School", distance_m=50, use="school", occupied_from=time(8), occupied_to=time(16)
    )
    assert review()["closed"]["receivers"] == ["Test School"]
    assert "left out or altered" not in repr(document_of(activity.schedules.get()))
