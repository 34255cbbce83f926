"""A contractor, with nothing set up but a project, goes from a plant list to a draft schedule."""

import re
from datetime import timedelta
from urllib.parse import urlsplit

import pytest
from django.urls import reverse
from django.utils import timezone
from playwright.sync_api import expect

from construction.activities.models import Activity
from tests.browser import accessibility_faults
from tests.construction.jobs.town import PLANT_LIST, houses
from tests.open_data import town
from tests.places import EAST, NORTH, geojson

MOST_PAGES, MOST_CLICKS = 4, 20


class Contractor:
    """Counts the pages opened and the clicks made. Going to a box to type in it is one, and choosing a file is two."""

    def __init__(self, page):
        self.page, self.clicks, self.pages = page, 0, []
        page.on("load", lambda page: self.pages.append(urlsplit(page.url).path))

    def click(self, role, name):
        self.clicks += 1
        self.page.get_by_role(role, name=name).first.click()

    def type(self, label, text):
        self.clicks += 1
        self.page.get_by_label(label).fill(text)

    def drop(self, label, name, content):
        self.clicks += 2
        self.page.get_by_label(label).set_input_files({"name": name, "mimeType": "text/plain", "buffer": content})

    def click_map(self, east_m, north_m=0):
        self.clicks += 1
        point = self.page.locator("[data-map]").evaluate(
            "(map, place) => map.view.map.latLngToContainerPoint(RoadnoiseMaps.readPlace(place))",
            f"{EAST + east_m}, {NORTH + north_m}",
        )
        self.page.locator(".map-canvas").click(position={"x": point["x"], "y": point["y"]})

    def give_three_nights(self):
        first = timezone.localdate() + timedelta(days=60)
        self.type("First shift", str(first))
        self.type("Last shift starts", str(first + timedelta(days=2)))
        expect(self.page.locator("#when-summary")).to_contain_text("3 nights")


def is_sound(page):
    return accessibility_faults(page) == [] and page.evaluate("document.documentElement.scrollWidth <= innerWidth")


def settled(page):
    page.wait_for_selector("#job-offers:not([aria-busy]) input")
    page.wait_for_function("() => !document.getAnimations().length")


@pytest.mark.parametrize("width", [1280, 390])
def test_a_plant_list_goes_to_a_draft_schedule(visit, project, contractor, width):
    page = visit(contractor, width)
    user = Contractor(page)
    page.goto(project.get_absolute_url())
    user.click("link", "Check a job")
    page.wait_for_selector("[data-map-state=ready]")
    user.drop("Add building outlines", "outlines.geojson", geojson(*((house, {}) for house in houses(20, 2))))
    expect(page.get_by_label("Add building outlines")).to_be_hidden()
    page.wait_for_function("() => document.querySelector('[data-map]').view.shapes.length")
    user.click("button", "Draw a line")
    user.click_map(-200)
    user.click_map(200)
    user.click("button", "Finish")
    user.give_three_nights()
    expect(page.locator("#where-summary")).to_contain_text(re.compile(r"(39|40)\d m stretch"))
    user.drop("Drop your plant list", "plant.csv", PLANT_LIST.encode())
    expect(page.get_by_role("dialog")).to_contain_text("Wirtgen W100 planer")
    assert is_sound(page)
    user.click("button", "Use this list")

    expect(page.locator("#job-verdict")).to_contain_text("A schedule is needed, with council by")
    expect(page.locator(".job-crew > summary")).to_contain_text(["Milling", "Paving"])
    settled(page)
    assert is_sound(page)
    user.click("checkbox", re.compile("Finish with .*Road saw.* by 10 pm"))
    expect(page.locator(".job-crew > summary").filter(has_text="Cutting")).to_contain_text("until 10 pm")

    user.click("link", "Draft the schedule")
    user.type("Where is it?", "Main Road")
    user.click("radio", "Traffic is too heavy")
    assert is_sound(page)
    user.click("button", "Draft the schedule")
    expect(page.locator(".document")).to_contain_text(re.compile("Road saw.* by 10 pm"))
    assert len(user.pages) <= MOST_PAGES
    assert user.clicks <= MOST_CLICKS
    assert Activity.objects.get().plant.get(name="Komatsu PC200").status == "standby"


def test_route_positions_go_to_a_checked_job(visit, open_data, project, contractor):
    page = visit(contractor)
    user = Contractor(page)
    page.goto(reverse("jobs:new", args=[project.pk]))
    page.wait_for_selector("[data-map-state=ready]")
    user.type("Find the place", town.STRETCH)
    user.click("button", "Find")
    expect(page.get_by_text("Sourced from the LINZ Data Service")).to_be_visible()
    user.give_three_nights()
    page.get_by_label("Or pick a usual crew").select_option(label="Chipseal")

    expect(page.locator("#job-verdict")).to_contain_text("A schedule is needed")
    expect(page.locator("#where-summary")).to_contain_text("SH2, 002-0100/01.00 to 002-0100/01.30")
    expect(page.locator(".job-worst")).to_contain_text(re.compile(r"\d+ Main Road"))
    settled(page)
    user.click_map(65, north_m=25)
    expect(page.locator("#map-panel")).to_contain_text("5 Main Road")
    assert is_sound(page)
    assert len(user.pages) == 1
