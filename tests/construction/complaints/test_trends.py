from datetime import date, time

from django.urls import reverse

from construction.activities.models import Activity
from tests.conftest import make_project
from tests.construction.complaints.conftest import at

MARCH_AND_APRIL = {"since": "2025-03-01", "until": "2025-04-30"}


def work(project, first, last, starts, ends, **fields):
    hours = {"shift_start": time(starts), "shift_end": time(ends)}
    return Activity.objects.create(project=project, name="Work", start_date=first, end_date=last, **hours | fields)


def test_complaints_are_counted_by_cause_region_and_time_to_close(log, staff, api):
    log(cause="alarms", closure="Done", closed_at=at("2025-03-06T23:30"))
    log(cause="alarms", closure="Done", closed_at=at("2025-03-10T23:30"))
    log("2025-04-01T00:10", project=make_project(region="Otago"))
    log("2025-05-01T00:10")
    found = api(staff).get(reverse("api:complaints-trends"), MARCH_AND_APRIL).json()

    def counts(name):
        return {row["label"]: row["complaints"] for row in found[name] if row["complaints"]}

    assert (found["total"], found["still_open"], found["mean_days_to_close"]) == (3, 1, 3)
    assert counts("causes") == {"Reversing alarms": 2, "Not yet known": 1}
    assert counts("regions") == {"Wellington": 2, "Otago": 1}
    assert counts("closing") == {"Within a day": 1, "3 to 7 days": 1}
    assert [month["complaints"] for month in found["months"]] == [2, 1]


def test_a_night_counts_once_for_the_evening_on_which_it_begins(project, staff, api):
    # Thursday 27 March to Wednesday 2 April: the nights of 27, 28 and 31 March, and 1 and 2 April.
    paving = work(project, date(2025, 3, 27), date(2025, 4, 2), 21, 5)
    work(project, date(2025, 4, 1), date(2025, 4, 1), 2, 10)  # The night of 31 March again
    work(project, date(2025, 4, 10), date(2025, 4, 10), 5, 22)  # The nights of 9 and 10 April
    work(project, date(2025, 3, 3), date(2025, 4, 25), 7, 20)
    work(project, date(2025, 4, 14), date(2025, 4, 17), 21, 5, variant_of=paving)
    months = api(staff).get(reverse("api:complaints-trends"), MARCH_AND_APRIL).json()["months"]
    assert [month["nights_worked"] for month in months] == [3, 4]


def test_the_register_filters_by_status_region_and_date(log, staff, web):
    log(closure="Done")
    wanted = log("2025-04-01T00:10", project=make_project(region="Otago"))
    for query in ({"status": "overdue"}, {"region": "Otago"}, {"since": "1/4/2025"}):
        assert list(web(staff).get(reverse("all-complaints"), query).context["page"]) == [wanted]
