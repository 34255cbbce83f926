from django.urls import reverse

from construction.activities.models import Activity
from construction.plant.services import add_plant
from tests.construction.works import X, Y


def test_a_job_is_checked_changed_and_drafted(api, contractor, project, today):
    client = api(contractor)
    new = {"project": project.pk, "start_date": "2027-03-15", "end_date": "2027-03-17", "nearest_m": 100}
    job = client.post(reverse("api:jobs-list"), new).json()
    assert (job["still_needed"], job["answer"]) == (["add the plant"], None)
    add_plant(Activity.objects.get(), "Test saw", kind="saw", lp10_db=80, lafmax10_db=85)

    def url(name):
        return reverse(f"api:jobs-{name}", args=[job["id"]])

    checked = client.post(url("check")).json()
    [home] = checked["answer"]["neighbours"]
    assert (checked["answer"]["council_due"], home["level_db"], home["response"]) == ("2027-03-08", 63, "letter")
    [screen] = [offer["key"] for offer in checked["offers"] if offer["kind"] == "screen"]
    screened = client.post(url("decide"), {"option": screen, "adopted": True}).json()
    assert screened["answer"]["neighbours"][0]["level_db"] == 58
    declined = client.post(url("decide"), {"option": screen, "adopted": False, "reason": "No room."}).json()
    assert [offer["reason"] for offer in declined["offers"] if offer["key"] == screen] == ["No room."]
    assert client.patch(url("detail"), {"nearest_m": 50}).json()["answer"]["neighbours"][0]["level_db"] == 69
    assert "reason" in client.post(url("draft")).json()
    assert client.post(url("draft"), {"reason": "congestion"}).json()["status"] == "draft"
    assert client.post(url("copy")).json()["answer"]["council_due"] == "2027-03-15"


def test_bad_input_is_refused_by_field(api, contractor, project):
    new = {"project": project.pk, "start_date": "2027-03-15"}
    for field, value in {"geometry": f"POINT ({Y * 9} {X})", "end_date": "2027-03-01", "nearest_m": -1}.items():
        refused = api(contractor).post(reverse("api:jobs-list"), new | {field: value})
        assert (refused.status_code, list(refused.json())) == (400, [field])
    assert not Activity.objects.exists()
