from datetime import date, time

from django.urls import reverse
from playwright.sync_api import expect
from shapely import Point

from assessments.receivers.models import Receiver
from assessments.site.models import WorkArea
from construction.activities.models import Activity
from construction.plant.services import add_plant
from tests.browser import accessibility_faults


def test_a_contractor_calculates_and_follows_a_figure_to_its_working(visit, project, contractor):
    Receiver.objects.create(project=project, label="14 Kōwhai Street", x=1_780_000, y=5_485_100)
    activity = Activity.objects.create(
        project=project,
        name="Night paving",
        work_area=WorkArea.objects.create(project=project, name="Patch", geometry=Point(1_780_000, 5_485_000)),
        start_date=date(2027, 7, 5),
        end_date=date(2027, 7, 8),
        shift_start=time(21),
        shift_end=time(5),
    )
    add_plant(activity, "Paving train", lp10_db=77, kind="other")
    page = visit(contractor)
    page.goto(reverse("activities:detail", args=[project.pk, activity.pk]))
    page.get_by_role("button", name="Calculate", exact=True).click()
    expect(page.locator(".answer").first).to_contain_text("14 Kōwhai Street at 60 dB against 45 dB")
    page.get_by_role("link", name="Show contours").click()
    expect(page.get_by_role("list", name="Legend").get_by_text("60 to 65 dB")).to_be_visible(timeout=20_000)
    assert accessibility_faults(page) == []
    page.get_by_role("region", name="Receivers, worst first").get_by_role("link").click()
    expect(page.get_by_text("−20 lg(100.0 m / 10 m)")).to_be_visible()
    page.get_by_role("link", name="All the work heard here").click()
    expect(page.locator(".answer")).to_contain_text("over the limit on 4 nights")


def test_the_quick_calculator_on_a_phone_and_its_link(visit, contractor):
    page = visit(contractor, width=390)
    page.goto(reverse("predictions:calculator"))
    page.select_option("[name=m1-machine]", "generator-50kva")
    page.fill("[name=m1-distance_m]", "80")
    expect(page.locator("[name=m1-speed_kmh]")).to_be_hidden()
    page.keyboard.press("Enter")
    expect(page.locator(".answer")).to_contain_text("is 58 dB")

    page.select_option("[name=m2-machine]", "own")
    page.select_option("[name=m2-motion]", "slow")
    for name, value in {"lp10_db": "82", "distance_m": "50", "traverse_m": "20"}.items():
        page.fill(f"[name=m2-{name}]", value)
    page.keyboard.press("Enter")
    expect(page.locator(".answer")).to_contain_text("is 71 dB")
    assert page.evaluate("document.documentElement.scrollWidth") <= 390

    colleague = visit(contractor)
    colleague.goto(page.url)
    expect(colleague.locator(".answer")).to_contain_text("is 71 dB")
