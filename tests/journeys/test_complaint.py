from playwright.sync_api import expect

from assessments.receivers.models import Receiver
from construction.complaints.models import Complaint
from tests.browser import accessibility_faults


def record(page, link, **typed):
    page.get_by_role("link", name=link).click()
    for name, text in typed.items():
        page.fill(f"[name={name}]", text)
    page.get_by_role("button", name="Save").click()


def test_a_complaint_goes_from_a_phone_to_closure(visit, project, contractor, staff):
    home = Receiver.objects.create(project=project, label="14 Kōwhai Street", distance_m=30)
    phone = visit(contractor, width=375, height=740)
    phone.goto("/")
    phone.get_by_role("link", name="Complaints", exact=True).click()
    phone.get_by_role("link", name="Log a complaint").click()
    phone.get_by_label("Description").fill("Beeping <b>all</b> night")
    phone.get_by_label("Address").fill("14 Kowhai St")
    phone.get_by_label("Phone").fill("021 555 0100")
    phone.get_by_label("Yes, even at night").check()
    phone.get_by_role("button", name="Log the complaint").click()
    expect(phone.get_by_text("Beeping <b>all</b> night")).to_be_visible()
    assert accessibility_faults(phone) == []

    record(phone, "Immediate action", immediate_action="Stopped the truck.")
    record(phone, "Call back")
    record(
        phone, "Investigate and correct", investigation="A hired truck had a beeper.", corrective_action="Swapped it."
    )
    record(phone, "Escalate to", escalation="They want to hear from the agency.")

    desk = visit(staff)
    desk.goto("/")
    desk.get_by_role("link", name="Escalated complaint from 14 Kowhai St").click()
    record(desk, "Follow up", follow_up="Rang them. It has been quiet since.")
    record(desk, "Close", closure="They are satisfied.")
    expect(desk.get_by_role("heading", level=1)).to_contain_text("Closed")
    complaint = Complaint.objects.get()
    assert (complaint.receiver, complaint.due_at, complaint.history.count()) == (home, None, 7)
