from django.urls import reverse
from playwright.sync_api import expect

from surfaces.scenarios.services import start_run
from tests.browser import accessibility_faults
from tests.journeys.test_site_and_road_noise import SLOW, press, ready_map
from tests.surfaces.mitigation.conftest import coarse_contours, minimum  # noqa: F401


def follow(page, name):
    page.get_by_role("link", name=name, exact=True).first.click()


def test_scenarios_become_an_issued_report_with_a_chosen_option(visit, staff, council, project, minimum):  # noqa: F811
    start_run(minimum)
    page = visit(staff)
    page.set_default_timeout(SLOW)
    page.goto(minimum.get_absolute_url())
    press(page, "Change the surface")
    page.get_by_label("New surface").fill("SMA-10")
    press(page, "Show the effect")
    expect(page.locator(".answer")).to_contain_text("Compared with Do-minimum", timeout=SLOW)

    follow(page, "Choose mitigation and report")
    follow(page, "Start the appraisal")
    page.get_by_label("Chipseal rate").fill("5")
    page.get_by_label("National median house price").fill("750000")
    press(page, "Save and calculate")
    expect(page.locator(".answer")).to_contain_text("An option has yet to be chosen for 3 of 3 areas", timeout=SLOW)
    for name, option in [("1, south", "SMA-10"), ("2, north", "SMA-10"), ("3, north", "No mitigation")]:
        follow(page, f"Area {name} side")
        expect(page.get_by_role("row", name="Benefit-cost ratio")).to_be_visible()
        page.get_by_label("Acoustics, SMA-10").select_option("3")
        page.get_by_role("radio", name=option).check()
        page.get_by_label("Why").fill(f"The team prefers {option} here.")
        if option == "No mitigation":
            ready_map(page)
            assert accessibility_faults(page) == []
        press(page, "Save")
    expect(page.locator(".answer")).to_contain_text("The best practicable option is", timeout=SLOW)
    press(page, "Record 1 offer")
    expect(page.get_by_role("row", name="The farm")).to_contain_text("Offered")
    ready_map(page)
    assert accessibility_faults(page) == []

    press(page, "Draft the report")
    follow(page, "Sign off")
    page.get_by_label("Reviewed by").fill("Test Specialist, Test Acoustics")
    press(page, "Sign off")
    follow(page, "Issue")
    press(page, "Issue")
    expect(page.locator("#status")).to_have_text("Issued")

    page = visit(council)
    page.goto(reverse("road-reports:list", args=[project.pk]))
    follow(page, "RTN-001 revision 1")
    for said in ("NZS 6806 applies", "The team prefers SMA-10 here.", "Test Specialist, Test Acoustics"):
        expect(page.locator(".review-main")).to_contain_text(said)
    with page.expect_download() as download:
        follow(page, "Download PDF")
    assert download.value.path().read_bytes().startswith(b"%PDF")
