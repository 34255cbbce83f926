from datetime import date, datetime, time

import pytest
from django.utils import timezone

from assessments.receivers.models import Receiver
from construction.methods.neighbours import Effect, expected_noise, expected_vibration, reasons_to_notify
from construction.neighbours import services
from construction.neighbours.letter_page import letter_to
from construction.neighbours.letters import suggested_wording
from construction.neighbours.models import Communication, Letter
from construction.neighbours.navigation import waiting
from construction.predictions import services as predictions
from tests.construction.works import change, pages_of

DURING = datetime(2027, 3, 16, 2)


@pytest.fixture
def letter(activity):
    wording = suggested_wording(activity) | {"reason_for_works": "The road is worn out."}
    return Letter.objects.create(project=activity.project, dated=date(2027, 3, 1), **wording)


@pytest.fixture
def home(activity):
    return Receiver.objects.get(label="14 Kōwhai Street")


def deliver(letter, user, **more):
    return services.record_delivery(letter, user, delivered_at=timezone.now(), delivered_by="Test", **more)


def standings(activity):
    return {recipient.effect.label: recipient.standing for recipient in services.recipients(activity)}


def test_those_over_the_limit_are_told_a_week_ahead(activity, contractor, api):
    answer = api(contractor).get(f"/api/v1/who-to-tell/{activity.pk}/").json()
    assert answer["notify_by"] == "2027-03-08"
    assert {row["address"]: row["reasons"] for row in answer["neighbours"]} == {
        "14 Kōwhai Street": ["Noise 32 dB over the limit"],
        "2 Rātā Road": ["Noise 18 dB over the limit"],
        "9 Far Road": ["Noise 4 dB over the limit"],
    }
    assert [item.due for item in waiting(contractor)] == [date(2027, 3, 8)]


@pytest.mark.parametrize(
    ("facts", "reasons"),
    [
        ({"distance_m": 100, "excess_db": 0}, ["Within 100 m of the work"]),
        ({"distance_m": 101, "excess_db": 0}, []),
        ({"distance_m": 190, "sensitivity": "Exams"}, ["Particularly sensitive"]),
        ({"distance_m": 300, "vibration_category": 2}, ["Vibration over Category B"]),
        ({"distance_m": 300, "floor_mm_s": 1.5}, ["Vibration is likely to be felt"]),
    ],
)
def test_other_reasons_to_tell_someone(facts, reasons):
    assert reasons_to_notify(Effect(1, "A home", **facts)) == reasons


def test_letters_do_not_overstate_or_reassure_without_a_result():
    assert "within" in expected_noise(Effect(1, "", 50, 60, 70, -10))
    assert "Short, sharp" in expected_noise(Effect(1, "", 50, 44, 45, 3, at_night=True))
    assert "limit" not in expected_noise(Effect(1, ""))
    assert expected_vibration(Effect(1, "")) == ""
    assert "may just feel" in expected_vibration(Effect(1, "", floor_mm_s=0.4, vibration_category=1))


def test_one_pdf_has_the_address_list_and_a_page_for_each_address(letter, contractor, api):
    addresses, *letters = pages_of(api(contractor).get(f"/api/v1/letters/{letter.pk}/pdf/").content)
    assert "Deliver by Monday 8 March 2027" in addresses
    assert len(letters) == 3
    for expected in [
        "14 Kōwhai Street",
        "The road is worn out.",
        "Ōtaki bypass",
        "This work cannot be done on weekdays during the day.",
        "to offer you somewhere else to stay",
        "Monday 15 March to Thursday 18 March 2027 (4 nights)",
        "about as loud as standing beside a busy road (about 77 decibels)",
        "Test site manager, 021 555 0100",
        "Test agency contact, 04 555 0199",
    ]:
        assert expected in letters[1]
    assert "Rātā" not in letters[1]
    assert "somewhere else" not in letters[2]


def test_a_large_drop_comes_in_parts(letter, contractor, api, monkeypatch):
    monkeypatch.setattr("construction.neighbours.letters.LETTERS_A_FILE", 2)
    url = f"/api/v1/letters/{letter.pk}/pdf/?part="
    addresses, last = pages_of(api(contractor).get(f"{url}2").content)
    assert "part 2 of 2" in addresses and "2 Rātā Road" in last
    assert list(api(contractor).get(f"{url}3").json()) == ["part"]


def test_a_letter_needs_both_contacts_and_a_reason_for_night_work(letter, contractor, api):
    url = f"/api/v1/letters/{letter.pk}/"
    assert list(api(contractor).patch(url, {"reason_for_hours": ""}).json()) == ["reason_for_hours"]
    assert list(api(contractor).patch(url, {"agency_contact": letter.site_contact_id}).json()) == ["agency_contact"]
    letter.site_contact.archive()
    assert api(contractor).get(f"{url}pdf/").status_code == 409


def test_a_letter_drop_is_recorded_once_and_leaves_out_those_missed(letter, home, contractor, api):
    body = {"delivered_at": "2027-03-01T11:00", "delivered_by": "Test", "missed": [home.pk]}
    assert api(contractor).post(f"/api/v1/letters/{letter.pk}/deliver/", body).json() == {"recorded": 2}
    assert standings(letter.activity)[home.label] == "Not yet told"
    assert len(pages_of(api(contractor).get(f"/api/v1/letters/{letter.pk}/pdf/?only_untold=true").content)) == 2
    assert [deliver(letter, contractor), deliver(letter, contractor)] == [1, 0]
    assert Communication.objects.first().history.get().history_user == contractor


def test_late_notice_and_changed_dates_are_shown(letter, activity, contractor, today):
    today(date(2027, 3, 9))
    deliver(letter, contractor)
    assert set(standings(change(activity, end_date=date(2027, 3, 17))).values()) == {
        "Told, with less than a week's notice"
    }
    assert list(waiting(contractor)) == []
    assert set(standings(change(activity, shift_end=time(6))).values()) == {"Tell again: dates or hours changed"}
    assert len(list(waiting(contractor))) == 1


@pytest.mark.parametrize(
    ("when", "told"),
    [
        (DURING, True),
        (datetime(2027, 3, 19, 4, 59), True),  # The last shift runs into Friday.
        (datetime(2027, 3, 16, 12), False),
        (datetime(2027, 3, 15, 2), False),
        (datetime(2027, 3, 22, 23), False),  # Added after the letter went out.
    ],
)
def test_notice_counts_only_for_the_dates_and_hours_given(letter, activity, home, contractor, when, told):
    deliver(letter, contractor)
    change(activity, end_date=date(2027, 3, 25))
    assert bool(services.notifications_at(letter.project, when, receiver=home)) is told


def test_an_address_is_matched_however_it_is_typed(letter, contractor, other_project):
    deliver(letter, contractor)
    assert services.notifications_at(letter.project, DURING, address="14 kowhai st, Ōtaki")
    for project, address in (
        (letter.project, "114 Kōwhai Street"),
        (letter.project, ""),
        (other_project, "14 Kowhai St"),
    ):
        assert not services.notifications_at(project, DURING, address=address)


def test_a_missed_visit_or_a_later_one_is_not_notice(activity, home):
    visit = {"project": activity.project, "kind": "visit", "receiver": home, "activity": activity}
    Communication.objects.create(**visit, outcome="not-reached", occurred_at=timezone.now())
    Communication.objects.create(**visit, occurred_at=timezone.make_aware(datetime(2027, 3, 16, 9)))
    assert services.notifications_at(activity.project, DURING, receiver=home) == []


def test_a_relocation_offer_waits_for_its_answer(home, contractor, council, api):
    body = {"project": home.project_id, "kind": "relocation", "people": "Test", "summary": "Two nights."}
    body["occurred_at"] = "2027-03-01T09:00"
    assert list(api(contractor).post("/api/v1/communications/", body).json()) == ["receiver"]
    assert api(contractor).post("/api/v1/communications/", body | {"receiver": home.pk}).json()["outcome"] == "awaiting"
    assert api(council).get("/api/v1/communications/").json()["count"] == 0


def test_a_letter_is_written_and_delivered_from_the_pages(activity, home, contractor, web):
    client, root = web(contractor), f"/projects/{activity.project_id}"
    assert "missing or out of date" in client.get(f"{root}/neighbours/{activity.pk}/").text
    predictions.refresh(activity.project)
    assert b"Tell 3 addresses by Monday 8 March" in client.get(f"{root}/neighbours/{activity.pk}/").content
    form = client.get(f"{root}/letters/new/?activity={activity.pk}").context["form"]
    filled = {field.name: field.value() or "" for field in form} | {"reason_for_works": "It is worn out."}
    page = client.post(f"{root}/letters/new/", filled).url
    drop = {"delivered_at": "2027-03-01T11:00", "delivered_by": "Test", "missed": [home.pk]}
    assert b"Tell 1 address by" in client.post(f"{page}deliver/", drop, follow=True).content
    assert b"2 addresses" in client.get(f"{root}/neighbours/").content
    second_drop = client.get(f"{page}deliver/").text
    assert home.label in second_drop and "2 Rātā Road" not in second_drop


def test_those_not_yet_told_are_offered_in_every_part(letter, contractor, web, monkeypatch):
    monkeypatch.setattr("construction.neighbours.letters.LETTERS_A_FILE", 1)
    deliver(letter, contractor, missed=Receiver.objects.filter(distance_m__lte=100))
    page = web(contractor).get(letter.get_absolute_url()).text
    assert [f"only_untold=1&amp;part={part}" in page for part in (1, 2, 3)] == [True, True, False]


def test_a_letter_names_the_holidays_off_and_warns_of_strong_vibration(letter, activity):
    easter = {"start_date": date(2027, 3, 29), "end_date": date(2027, 3, 31), "works_public_holidays": False}
    change(activity, moves_along=True, **easter)
    said = str(letter_to(letter, Effect(1, "A home", floor_mm_s=10)))
    assert "No shift starts on Monday 29 March 2027" in said
    assert "could be very strong" in said and "only part of the time" in said


def test_the_overview_counts_only_those_told_the_present_dates(letter, activity, home, contractor, web):
    client, page = web(contractor), f"/projects/{activity.project_id}/neighbours/"
    deliver(letter, contractor)
    change(activity, end_date=date(2027, 3, 25))
    assert "Tell again" in client.get(page).text
    deliver(letter, contractor, missed=[home])
    assert "2 addresses" in client.get(page).text
