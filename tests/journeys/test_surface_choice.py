from django.urls import reverse
from playwright.sync_api import expect

from tests.browser import accessibility_faults
from tests.surfaces.roadside import chipseal_road


def test_from_a_chipseal_road_to_a_costed_treatment(visit, project, staff):
    scenario = chipseal_road(project, houses=((300, 45), (340, 60), (900, 70)))
    page = visit(staff)
    page.goto(scenario.get_absolute_url())
    page.get_by_role("link", name="Find the best treatment").click()
    page.get_by_label("Chipseal rate ($/m²)").fill("4")
    page.get_by_label("National median house price").fill("750000")
    for name in ("Grade 5", "Grade 6"):
        page.get_by_label(name, exact=True).check()
    page.get_by_role("button", name="Save and calculate").click()
    expect(page.locator(".error-summary")).to_contain_text("Say why these surfaces are ruled out")
    page.get_by_label("Why they are ruled out").fill("Too little texture")
    page.get_by_role("button", name="Save and calculate").click()

    expect(page.locator(".answer")).to_contain_text("puts all 3 PPFs in Category A")
    expect(page.get_by_role("region", name="Works")).to_contain_text("in place of Grade 3/5")
    expect(page.get_by_role("region", name="Works").locator("tfoot")).to_contain_text("$")
    assert accessibility_faults(page) == []

    page.get_by_role("link", name="Plan 1", exact=True).click()
    page.get_by_role("button", name="Make plan 1 a scenario").click()
    expect(page.locator("h1")).to_have_text("Best treatment, plan 1")
    expect(page.locator("main")).to_contain_text("The full prediction confirms")


def test_an_administrator_loads_the_set_in_force(visit, administrator):
    page = visit(administrator, width=390)
    page.goto(reverse("corrections:sets"))
    page.get_by_role("link", name="Load the set in force").click()
    table = {"name": "set.csv", "mimeType": "text/csv", "buffer": b"Surface,Cars (dB)\nGrade 2 or 3,9\nSMA-10,1\n"}
    page.locator("input[type=file]").set_input_files(table)
    page.locator("main form button.button").first.click()
    page.get_by_label("Name of the set").fill("Made-up set")
    page.get_by_role("button", name="Save 2 rows").click()
    expect(page.locator(".error-summary")).to_contain_text("Source")
    page.get_by_label("Source").fill("A test")
    page.get_by_role("button", name="Save 2 rows").click()
    expect(page.locator("h1")).to_have_text("Made-up set Current")
