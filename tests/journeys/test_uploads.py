from playwright.sync_api import expect

from assessments.receivers.models import Receiver
from tests.browser import accessibility_faults


def test_a_contractor_pastes_cells_answers_a_question_and_fixes_a_cell(visit, project, contractor):
    page = visit(contractor, width=390)
    page.goto(f"/projects/{project.pk}/uploads/")
    page.get_by_role("main").get_by_role("link", name="Receivers").click()
    page.get_by_label("Or paste cells").fill("Address\tGap\n14 Kōwhai Street\t35\n2 Main Road\tfar\nNowhere\t-1\n")
    page.get_by_role("button", name="Preview").click()

    expect(page.get_by_text("needs an answer from you")).to_be_visible()
    assert accessibility_faults(page) == []
    page.get_by_label("Gap").select_option(label="Distance (m)")
    page.get_by_role("button", name="Read the file again").click()

    page.get_by_role("group", name="Row 3").get_by_label("Gap").fill("120 m")
    page.get_by_role("group", name="Row 4").get_by_label("Leave this row out").check()
    page.get_by_role("button", name="Read the file again").click()

    assert accessibility_faults(page) == []
    page.get_by_role("button", name="Save 2 rows").click()
    expect(page.get_by_text("Added 2 receivers")).to_be_visible()
    assert dict(Receiver.objects.values_list("label", "distance_m")) == {"14 Kōwhai Street": 35, "2 Main Road": 120}
