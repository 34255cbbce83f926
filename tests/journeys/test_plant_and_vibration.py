from django.urls import reverse
from playwright.sync_api import expect

from tests.browser import accessibility_faults
from tests.construction.activities.works import make_activity, make_receiver

PLANT_LIST = "Plant,Qty,On-time %\n12t vibe roller,1,100\nKāpiti yard sweeper,1,100\nAsphalt paver,1,60\n"


def test_a_contractor_goes_from_a_plant_list_to_the_working_for_a_building(visit, contractor, project):
    activity = make_activity(project, "Paving")
    make_receiver(project, 40)
    page = visit(contractor)
    page.goto(reverse("activities:detail", args=[project.pk, activity.pk]))
    page.get_by_role("link", name="Upload a plant list").click()
    page.set_input_files("[type=file]", {"name": "plant.csv", "mimeType": "text/csv", "buffer": PLANT_LIST.encode()})
    page.locator("form:has([type=file]) .button").first.click()

    page.get_by_role("button", name="Save 3 rows").click()
    expect(page.get_by_role("alert").first).to_contain_text("Confirm that it runs for only 60%")
    assert accessibility_faults(page) == []
    expect(page.get_by_role("group", name="Kāpiti yard sweeper").get_by_label("What it is")).to_have_value(
        "typical-sweeper"
    )
    page.get_by_label("It runs for no more than this").check()
    page.get_by_role("button", name="Save 3 rows").click()
    page.wait_for_url(activity.get_absolute_url())
    page.goto(reverse("activities:detail", args=[project.pk, activity.pk]))
    expect(page.get_by_role("row", name="12t vibe roller")).to_contain_text("9 mm/s at 10 m")

    page.goto(reverse("vibration:activity", args=[project.pk, activity.pk]))
    expect(page.locator(".answer")).to_contain_text("9.0 mm/s indoors by day against 1 mm/s")  # 9 × √(10/40) × 2
    expect(page.get_by_role("list", name="Legend").get_by_text("Category B setback")).to_be_visible()
    assert accessibility_faults(page) == []
    page.get_by_role("link", name="40 Tūī Street").click()
    expect(page.get_by_role("row", name="Free-field ppv")).to_contain_text("4.5 mm/s")


def test_the_calculator_asks_only_for_the_chosen_sources_fields(visit, council):
    page = visit(council, width=390)
    page.goto(reverse("vibration-calculators:vibration"))
    page.get_by_label("Source of vibration").select_option("blasting")
    expect(page.get_by_label("Soil class")).to_be_hidden()
    page.get_by_label("Charge (kg)").fill("25")
    page.get_by_label("Distance (m)").fill("50")
    page.get_by_role("button", name="Calculate").click()
    expect(page.locator(".answer")).to_contain_text("about 29 mm/s")  # 1140 × 10^−1.6
    expect(page.locator("#result .notice")).to_have_count(0)
    expect(page.locator("figure img")).not_to_have_js_property("naturalWidth", 0)
    assert accessibility_faults(page) == []
