"""Council's question: what is on tonight near this address?"""

from datetime import date
from importlib import import_module

import pytest

from assessments.issuing import services as reviews
from assessments.issuing.workflow import ISSUE, WITHDRAW
from assessments.receivers.models import Receiver
from construction.schedules.nearby import works_near
from construction.schedules.services import draft_schedule
from tests.construction.works import X, Y, change, make_activity


@pytest.fixture
def draft(project, today, staff):
    activity = make_activity(project, mapped=True)
    Receiver.objects.create(project=project, label="5 Hidden Lane", x=X + 50, y=Y - 300).archive()
    change(Receiver.objects.get(label="2 Rātā Road"), addresses="2A Rātā Road\n2B Rātā Road")
    return change(draft_schedule(activity, staff), mitigation="We promise:\n- Sawing stops at 10 pm.")


@pytest.fixture
def issued(draft, staff):
    return reviews.move(draft, ISSUE, staff)


def test_council_is_given_the_level_the_commitments_and_who_to_call(issued, council, web, today):
    today(date(2027, 3, 16))
    assert "What is on near this address?" in web(council).get("/").text
    page = web(council).get("/schedules/near/", {"q": "14 kowhai st, Ōtaki"}).text
    for said in (
        "1 job is on today or tonight",
        "Tuesday 16 March 2027, 9 pm to 5 am",
        "Up to 77 dB outside 14 Kōwhai Street, against a limit of 45 dB",
        "<li>Sawing stops at 10 pm.</li>",
        'href="tel:0215550100"',
    ):
        assert said in page


@pytest.mark.parametrize(
    ("asked", "expected"),
    [
        ("2b rata rd", ("2B Rātā Road", True, 63, 100)),
        ("14 Kowhai", ("14 Kōwhai Street", True, 77, 20)),
        ("4 Kōwhai Street", ("14 Kōwhai Street", False, 77, None)),
        ("Far Road", ("9 Far Road", False, 49, None)),
        ("5 Hidden Lane", (None, False, None, 300)),
    ],
)
def test_a_near_miss_is_said_to_be_one(issued, council, api, asked, expected):
    (found,) = api(council).get("/api/v1/schedules/near/", {"q": asked}).json()["results"]
    assert (found["address"], found["exact"], found["level_db"], found["distance_m"]) == expected


def test_a_house_number_in_the_street_where_the_work_is_finds_it(issued, council):
    (found,) = works_near(council, "12 Main Rd, Ōtaki")
    assert found.level == "The schedule gives no level for this address."
    assert works_near(council, "12 Main Street") == []


def test_only_what_was_issued_and_is_still_to_come_is_found(draft, council, staff, outsider, today):
    def standings(user=council, address="14 Kōwhai Street"):
        return [work.standing for work in works_near(user, address)]

    assert standings() == []
    issued = reviews.move(draft, ISSUE, staff)
    change(issued.activity.plant.get(), lp10_db=60)
    assert works_near(council, "14 Kōwhai Street")[0].place.level_db == 77
    assert (standings(), standings(outsider), standings(address="1 Elsewhere Road")) == (["Coming"], [], [])
    today(date(2027, 3, 18))
    assert standings() == ["Tonight"]
    today(date(2027, 3, 19))
    assert standings() == []
    today(date(2027, 3, 16))
    reviews.move(issued, WITHDRAW, staff, comment="Deferred")
    assert standings() == []


def test_the_list_of_schedules_is_searched_by_address_too(issued, council, web, api):
    assert issued.title in web(council).get(f"/projects/{issued.project_id}/schedules/", {"q": "14 Kōwhai St"}).text
    counts = [api(council).get("/api/v1/schedules/", {"q": q}).json()["count"] for q in ("9 Far Road", "Near Road")]
    assert counts == [1, 0]


def test_an_earlier_schedules_addresses_are_read_from_its_document():
    table = {
        "caption": "Predicted noise, worst first",
        "columns": ["No.", "Receiver", "Distance (m)", "LAeq (dB)", "Limit (dB)"],
        "rows": [["1", "9 Far Road", "1,200", "41", "45"]],
    }
    told = {"text": "Addresses to be told: 9 Far Road; 2 Rātā Road; and 3 more."}
    migration = import_module("construction.schedules.migrations.0002_addresses_of_earlier_schedules")
    found = migration._places({"noise": [table], "communication": [told]})
    assert found == [["9 Far Road", 1200, 41, 45], ["2 Rātā Road", None, None, None]]
