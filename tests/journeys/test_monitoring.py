from django.urls import reverse
from playwright.sync_api import expect

from tests.browser import accessibility_faults
from tests.construction.activities.works import make_receiver
from tests.construction.monitoring.measuring import NIGHT, minutes_from, photo


def test_a_night_survey_goes_from_a_phone_to_a_closed_follow_up(visit, contractor, project):
    make_receiver(project, 40)
    page = visit(contractor, width=390)
    page.goto(reverse("noise-sheets:add", args=[project.pk]))
    page.get_by_label("Date and start time").fill(NIGHT)
    page.get_by_label("Receiver").select_option(label="40 Tūī Street")
    page.get_by_label("What was working").fill("Road saw")
    page.get_by_label("In the open").check()
    page.get_by_label("Average level, LAeq").fill("60")
    page.get_by_label("Residual level").fill("50")
    page.set_input_files("[type=file]", {"name": "meter.jpg", "mimeType": "image/jpeg", "buffer": photo()})
    assert accessibility_faults(page) == []
    page.get_by_role("button", name="Save", exact=True).click()
    expect(page.locator(".answer")).to_contain_text("63 dB against a limit of 45 dB")  # 59.5 + 3
    expect(page.get_by_role("link", name="meter.jpg", exact=True)).to_be_visible()
    assert page.evaluate("document.documentElement.scrollWidth") == 390

    page.goto("/")
    page.get_by_role("link", name="Follow up an exceedance").click()
    page.get_by_role("link", name="Record the cause").click()
    page.get_by_label("What caused it").fill("Sawing after 10 pm")
    page.get_by_label("What was done").fill("Sawing now comes first")
    page.get_by_label("Closed on").fill("2027-03-03")
    page.get_by_role("button", name="Save").click()
    expect(page.locator(".facts .tag")).to_have_text("Closed")


def test_a_log_is_uploaded_and_its_spurious_minute_excluded(visit, contractor, project):
    make_receiver(project, 40)
    log = "\n".join(["Start,Duration (s),LAeq", *minutes_from(NIGHT, [40] * 7 + [70] + [40] * 22)])
    page = visit(contractor)
    page.goto(reverse("monitoring:overview", args=[project.pk]))
    page.get_by_role("link", name="Upload a noise log").click()
    page.set_input_files("[type=file]", {"name": "night.csv", "mimeType": "text/csv", "buffer": log.encode()})
    page.locator("form:has([type=file]) .button").first.click()
    page.get_by_label("Receiver").select_option(label="40 Tūī Street")
    page.get_by_label("1 m from the building").check()
    page.get_by_role("button", name="Save 30 rows").click()
    expect(page.locator(".answer")).to_contain_text("58 dB against a limit of 45 dB")
    assert accessibility_faults(page) == []

    page.get_by_role("link", name="2 Mar 2027, 22:00").click()
    page.get_by_label("Exclude 2 Mar 2027, 22:07").check()
    page.get_by_label("Why they are spurious").fill("A car alarm")
    page.get_by_role("button", name="Exclude the ticked periods").click()
    expect(page.locator(".answer")).to_contain_text("Nothing is over the limit in 2 periods of 15 minutes")
    expect(page.locator("figure img")).not_to_have_js_property("naturalWidth", 0, timeout=30_000)
