from datetime import date, time
from io import BytesIO

import pytest
from django.urls import reverse
from openpyxl import load_workbook
from shapely import Point

from assessments.receivers.models import Receiver
from assessments.site.models import WorkArea
from construction.activities.models import Activity
from construction.complaints import privacy
from construction.complaints.circumstances import circumstances_of
from construction.complaints.due_times import Allowances
from construction.complaints.models import Complaint
from construction.complaints.surface_paths import PATHS
from construction.neighbours.models import Communication
from construction.plant.services import add_plant
from tests.construction.complaints.conftest import at

X, Y = 1_781_000, 5_486_000


def step(complaint, name):
    return reverse("complaints:step", args=[complaint.project_id, complaint.pk, name])


def call_back_due(complaint):
    return {stage.name: stage.due_at for stage in complaint.stages(Allowances())}.get("call_back")


def test_a_description_is_enough_to_log_one_anonymously(project, contractor, web):
    url = reverse("complaints:add", args=[project.pk])
    start = {field.name: field.value() or "" for field in web(contractor).get(url).context["form"]}
    page = web(contractor).post(url, start | {"description": "Banging"}, follow=True)
    assert "The complainant is anonymous" in page.text
    assert (Complaint.objects.get().status, call_back_due(Complaint.objects.get())) == ("open", None)


def test_nobody_is_rung_at_night_unless_they_asked(log):
    assert call_back_due(log(phone="021 555 0100")) == at("2025-03-06T07:30")
    assert call_back_due(log(phone="021 555 0100", call_back="any-time")) == at("2025-03-06T01:30")
    assert call_back_due(log(phone="021 555 0100", call_back="none")) is None


def test_due_times_count_real_hours_when_the_clocks_change(log):
    assert log("2025-09-28T01:30").due_at == at("2025-09-28T04:30")


def test_the_next_step_falls_due_and_a_new_procedure_moves_it(log, project, staff, api):
    complaint = log(immediate_action="Stopped the saw")
    assert (complaint.due_at, complaint.status) == (at("2025-03-07T23:30"), "overdue")
    api(staff).post(reverse("api:complaint-procedures-list"), {"project": project.pk, "investigate_days": 5})
    assert Complaint.objects.get().due_at == at("2025-03-10T23:30")


def test_closing_needs_details_and_times_that_make_sense(log, contractor, web):
    complaint, client = log(), web(contractor)
    refused = client.post(step(complaint, "closure"), {"closure": "", "closed_at": "2025-03-01T09:00"})
    assert set(refused.context["form"].errors) == {"closure", "closed_at"}
    client.post(step(complaint, "closure"), {"closure": "Satisfied", "closed_at": "2025-03-07T11:30"})
    closed = Complaint.objects.get()
    assert (closed.status, closed.hours_to_close, closed.due_at) == ("closed", 36, None)
    client.post(reverse("complaints:reopen", args=[complaint.project_id, complaint.pk]))
    assert Complaint.objects.get().status == "overdue"


def test_a_typed_time_cannot_be_in_the_future(log, contractor, web):
    refused = web(contractor).post(step(log(), "call_back"), {"called_back_at": "2098-03-01T09:00"})
    assert refused.context["form"].errors == {"called_back_at": ["That time is in the future."]}


def test_escalation_emails_staff_without_personal_details(
    log, project, staff, contractor, web, settings, mailoutbox, django_capture_on_commit_callbacks
):
    complaint = log(name="Test Resident", address="14 Kōwhai Street")
    project.contact_set.create(name="Manager", kind="agency", phone="1", email=staff.email)
    settings.EMAIL_ENABLED = True
    with django_capture_on_commit_callbacks(execute=True):
        web(contractor).post(step(complaint, "escalation"), {"escalation": "Not satisfied"})
    [message] = mailoutbox
    assert message.to == [staff.email]
    assert not any(said in message.subject + message.body for said in ("Resident", "Kōwhai"))
    assert "Escalated complaint from 14 Kōwhai Street" in web(staff).get("/").text


def test_it_shows_the_work_under_way_its_level_and_earlier_complaints(log, project):
    Receiver.objects.create(project=project, label="14 Kōwhai Street", x=X, y=Y + 50)
    area = WorkArea.objects.create(project=project, name="Pit", geometry=Point(X, Y))
    nights = {
        "start_date": date(2025, 3, 3),
        "end_date": date(2025, 3, 5),
        "shift_start": time(21),
        "shift_end": time(5),
    }
    add_plant(Activity.objects.create(project=project, name="Night dig", work_area=area, **nights), "Rig", lp10_db=81)
    earlier, _ = log("2025-03-04T10:00", address="14 Kowhai St"), log("2025-03-04T11:00", address="4 Kowhai St")
    found = circumstances_of(log("2025-03-06T02:15", address="14 KOWHAI STREET, Ōtaki"))
    # The guide's example for equation 2: 81 dB at 10 m is 70 dB at a façade 50 m away.
    assert "predicted at 70 dB there, against 45 dB. Loudest: Night dig." in found.sentence
    assert (found.earlier, found.notices) == ([earlier], [])
    assert circumstances_of(earlier).sentence == "No activity was programmed for that time."


def test_a_receiver_in_another_project_is_refused(project, other_project, staff, api):
    theirs = Receiver.objects.create(project=other_project, label="Elsewhere", distance_m=10)
    body = {"project": project.pk, "description": "Noise", "receiver": theirs.pk}
    assert list(api(staff).post(reverse("api:complaints-list"), body).json()) == ["receiver"]


@pytest.mark.parametrize(
    ("path", "has", "lacks"),
    [
        ("new-road", "as-assessed", "business-case"),
        ("reseal", "wear-in", "repair"),
        ("defect", "repair", "wear-in"),
        ("existing-road", "business-case", "to-specification"),
    ],
)
def test_a_road_surface_complaint_follows_its_path(log, contractor, web, path, has, lacks):
    complaint, client = log(subject="road-surface"), web(contractor)
    client.post(step(complaint, "surface"), {"surface_path": path})
    assert client.post(step(complaint, "surface"), {"surface_path": path, "surface_steps": [lacks]}).status_code == 200
    page = client.post(step(complaint, "surface"), {"surface_path": path, "surface_steps": [has]}, follow=True)
    assert [done for _, done in page.context["surface_steps"]] == [name == has for name in PATHS[path].steps]


def test_the_procedure_has_a_history_and_an_export(project, staff, contractor, web):
    page = reverse("complaints:procedure", args=[project.pk])
    for close_days in (14, 21):
        web(staff).post(
            page, {"respond_hours": 1, "investigate_days": 2, "follow_up_days": 7, "close_days": close_days}
        )
    assert "Days to close: from 14 to 21" in web(contractor).get(page).text
    export = web(contractor).get(reverse("api:complaint-procedures-export"))
    assert list(load_workbook(BytesIO(export.content)).active.values)[1][:5] == (project.name, 1, 2, 7, 21)


def test_notice_of_one_activity_is_not_notice_of_another(log, project, contractor, web):
    home = Receiver.objects.create(project=project, label="14 Kōwhai Street", distance_m=30)
    nights = {
        "start_date": date(2025, 3, 5),
        "end_date": date(2025, 3, 5),
        "shift_start": time(21),
        "shift_end": time(5),
    }
    dig, _ = (Activity.objects.create(project=project, name=name, **nights) for name in ("Dig", "Pave"))
    Communication.objects.create(
        project=project, kind="letter", receiver=home, activity=dig, occurred_at=at("2025-02-20T10:00")
    )
    complaint = log(address=home.label)
    page = web(contractor).get(complaint.get_absolute_url()).text
    assert "Yes</span> Dig:" in page and "No</span> Pave:" in page
    privacy.redact(complaint)
    assert "Had they been told?" not in web(contractor).get(complaint.get_absolute_url()).text


def test_a_vibration_complaint_shows_the_vibration_predicted(log, project, contractor, api):
    Receiver.objects.create(project=project, label="14 Kōwhai Street", distance_m=10)
    nights = {
        "start_date": date(2025, 3, 5),
        "end_date": date(2025, 3, 5),
        "shift_start": time(21),
        "shift_end": time(5),
    }
    rolling = Activity.objects.create(project=project, name="Rolling", **nights)
    add_plant(rolling, "Roller", lp10_db=50, vibration_source="measured", ppv_10m_mm_s=2)
    complaint = log(address="14 Kowhai St", subject="vibration")
    found = api(contractor).get(reverse("api:complaints-circumstances", args=[complaint.pk])).json()
    # 2 mm/s on the ground, doubled by a floor that may resonate, against the guide's night limit.
    assert found["activities"][0]["floor_mm_s"] == pytest.approx(4)
    assert "Vibration from Rolling could reach 4.0 mm/s, against 0.3 mm/s." in found["sentence"]
