from datetime import date, timedelta

import pytest
from django.utils import timezone

from construction.activities.services import make_variant
from construction.complaints.forms import ComplaintForm
from construction.instruments.models import Calibration, Kit
from construction.plant.services import add_plant
from construction.predictions import services as predictions
from construction.quality.forms import InspectionForm
from construction.quality.navigation import waiting
from tests.construction.activities.works import make_activity, make_receiver
from tests.construction.monitoring.measuring import add_sheet


def calibrate(kit, part, first, last):
    days = {"calibrated_on": date.fromisoformat(first), "valid_until": date.fromisoformat(last)}
    return Calibration.objects.create(project=kit.project, kit=kit, part=part, **days)


def test_calibration_is_checked_on_the_day_of_the_survey(api, contractor, project):
    kit, home = Kit.objects.create(project=project, name="Kit"), make_receiver(project, 50)
    calibrate(kit, "meter", "2026-01-01", "2028-01-01")
    calibrate(kit, "calibrator", "2026-03-01", "2027-03-01")
    calibrate(kit, "calibrator", "2027-03-03", "2028-03-03")
    days = [
        add_sheet(api(contractor), home, kit=kit.pk, laeq_db=50, starts_at=f"2027-03-0{day}T09:00") for day in "123"
    ]
    lapse = "Kit: the field calibrator was not in calibration on 2 Mar 2027; its calibration ran out on 1 Mar 2027."
    assert [sheet["calibration_warnings"] for sheet in days] == [[], [lapse], []]
    assert kit.lapses(date(2027, 2, 1), date(2027, 4, 1)) == [lapse]


def test_a_microphone_needs_its_own_certificate_only_once_it_has_had_one(project):
    kit = Kit.objects.create(project=project, name="Kit")
    assert len(kit.lapses(date(2027, 3, 2))) == 2
    for part, last in (("meter", "2028-01-01"), ("calibrator", "2028-01-01"), ("microphone", "2027-01-01")):
        calibrate(kit, part, "2026-01-01", last)
    assert ["microphone" in said for said in kit.lapses(date(2027, 3, 2))] == [True]


def test_buildings_at_risk_need_a_survey_before_and_after(api, contractor, project):
    add_plant(make_activity(project), "Roller", lp10_db=75, vibration_source="measured", ppv_10m_mm_s=9)
    near, client = make_receiver(project, 20), api(contractor)  # 9 × √(10/20) = 6.4 mm/s, which is over 5.
    make_receiver(project, 100)
    predictions.run_now(project)

    def survey(stage, day):
        found = {"surveyor": "A surveyor", "condition": "Sound", "damage": "none", "stage": stage, "surveyed_on": day}
        return client.post("/api/v1/condition-surveys/", {"project": project.pk, "receiver": near.pk, **found}).json()[
            "id"
        ]

    def progress():
        rows = client.get("/api/v1/condition-surveys/needed/", {"project": project.pk}).json()["results"]
        return [(row["receiver"], row["before"], row["after"]) for row in rows]

    assert progress() == [(near.pk, None, None)]
    before = survey("before", "2027-02-20")
    survey("after", "2027-03-05")
    assert progress() == [(near.pk, before, None)]
    after = survey("after", "2027-03-20")
    assert progress() == [(near.pk, before, after)]


def test_an_inspection_waits_until_it_and_its_actions_are_done(api, contractor, project):
    client, today = api(contractor), timezone.localdate()
    planned = {"project": project.pk, "scope": "Screens", "planned_on": today - timedelta(days=1)}
    url = f"/api/v1/inspections/{client.post('/api/v1/inspections/', planned).json()['id']}/"
    assert [item.overdue for item in waiting(contractor)] == [True]
    assert set(client.patch(url, {"done_on": today, "outcome": "actions"}).json()) == {"inspector", "actions"}
    client.patch(url, {"done_on": today, "outcome": "actions", "inspector": "An auditor", "actions": "Close the gaps"})
    assert [item.label for item in waiting(contractor)] == ["Finish the actions from the site inspection: Screens"]
    client.patch(url, {"actions_closed_on": today})
    assert list(waiting(contractor)) == []


@pytest.mark.parametrize(("kind", "missing"), [("surveys", 10), ("toolbox", 0)])
def test_survey_training_lists_the_topics_still_to_cover(api, contractor, project, kind, missing):
    record = {"person": "A crew", "kind": kind, "trained_on": "2027-02-01", "trainer": "A course", "topics": ["safety"]}
    saved = api(contractor).post("/api/v1/training/", {"project": project.pk, **record}).json()
    assert len(saved["missing_topics"]) == missing


@pytest.mark.parametrize("form", [InspectionForm, ComplaintForm])
def test_a_trial_variant_is_not_offered_as_work_that_happened(project, contractor, form):
    activity = make_activity(project)
    make_variant(activity, by=contractor, name="Trial")
    assert list(form(project=project).fields["activity"].queryset) == [activity]
