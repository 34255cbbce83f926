import pytest
from django.urls import reverse
from playwright.sync_api import expect
from werkzeug import Response

from assessments.receivers.models import Receiver
from assessments.site.models import WorkArea
from tests.browser import accessibility_faults
from tests.open_data import town
from tests.places import EAST, NORTH


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def ready(page):
    expect(page.locator("[data-map-state=ready]")).to_be_visible()


def find(page, text):
    page.get_by_label("Go to").fill(text)
    page.keyboard.press("Enter")
    expect(page.get_by_text("Found ")).to_be_visible()


def click_at(page, x, y):
    where = (
        "text => document.querySelector('[data-map]').view.map.latLngToContainerPoint(RoadnoiseMaps.readPlace(text))"
    )
    page.locator(".map-canvas").click(position=page.evaluate(where, f"{EAST + x}, {NORTH + y}"))


def test_an_empty_installation_is_switched_on_and_filled_from_an_address(visit, open_data_off, administrator, project):
    page = visit(administrator)
    page.goto(reverse("site:page", args=[project.pk]))
    ready(page)
    assert accessibility_faults(page) == [] and open_data_off.requests == []
    press(page, "Switch on open data")
    expect(page.get_by_role("link", name="© OpenStreetMap contributors")).to_be_visible()
    find(page, town.ADDRESS)
    press(page, "Bring in the surroundings")
    expect(page.get_by_text("Added 25 buildings, 24 receivers")).to_be_visible()
    expect(page.get_by_text("Sourced from the LINZ Data Service")).to_be_visible()
    page.get_by_text("2 to confirm").click()
    assert accessibility_faults(page) == []
    page.locator(".to-confirm").get_by_label("40 Main Road").check()
    page.get_by_label("The ticked ones are").select_option("industrial")
    press(page, "Confirm ticked")
    expect(page.get_by_text("1 to confirm")).to_be_visible()
    assert Receiver.objects.get(use="industrial").label == "40 Main Road, Tauira"


def test_a_stretch_is_chosen_by_route_positions_or_two_clicks(visit, open_data, contractor, project):
    page = visit(contractor)
    page.goto(reverse("site:page", args=[project.pk]))
    ready(page)
    page.get_by_text("Or a stretch of highway").click()
    page.get_by_label("From route position").fill("002-0100/1.6")
    page.get_by_label("To route position").fill("2.3")
    press(page, "Follow the highway")
    expect(page.get_by_text("Found SH2, 002-0100/01.60 to 002-0100/02.30 (700 m)")).to_be_visible()
    press(page, "Click both ends on the map")
    click_at(page, 800, 10)
    click_at(page, 990, 150)
    expect(page.get_by_text("Found SH2, 002-0100/01.80 to 002-0100/02.15")).to_be_visible()
    assert accessibility_faults(page) == []
    press(page, "Bring in the surroundings")
    expect(page.get_by_text("LINZ shows no buildings here")).to_be_visible()
    assert WorkArea.objects.get().shape.length == pytest.approx(350, abs=4)


def test_a_background_that_does_not_load_is_explained(visit, open_data, contractor, project):
    open_data.faults["tiles"] = lambda request: Response("Not a picture", content_type="image/png")
    page = visit(contractor, width=390)
    page.goto(reverse("site:page", args=[project.pk]))
    expect(page.get_by_text("The map's background did not load")).to_be_visible()
    expect(page.get_by_text("Natural Earth")).to_be_visible()
