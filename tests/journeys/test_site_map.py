"""Changing many receivers on the site map: by mouse, by keyboard and on a phone."""

import pytest
from django.urls import reverse
from playwright.sync_api import expect

from assessments.receivers.models import Receiver
from assessments.site.models import Building, WorkArea
from tests.browser import accessibility_faults
from tests.places import at, box

PIXEL_OF = """label => {
  const { view } = document.querySelector("[data-map]");
  const shape = view.shapes.findLast(({ item }) => item.label === label);
  const { x, y } = view.map.latLngToContainerPoint(RoadnoiseMaps.centreOf(shape));
  return { x, y };
}"""


@pytest.fixture
def street(project, transactional_db):
    for number in range(1, 6):
        building = Building.objects.create(project=project, geometry=box(30 * number, 0, 30 * number + 14, 12))
        Receiver.objects.create(project=project, label=f"{number} Rātā Road", building=building, **at(30 * number, 0))
    Building.objects.create(project=project, name="Shed", geometry=box(140, 3, 144, 7))
    return reverse("site:page", args=[project.pk])


def open_map(page, address):
    page.goto(address)
    expect(page.locator("[data-map]")).to_have_attribute("data-map-state", "ready")
    return page.locator(".map-canvas")


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def save_several(page, count, use):
    expect(page.get_by_role("heading", name=f"{count} selected")).to_be_visible()
    assert accessibility_faults(page) == []
    page.locator("#map-panel [name=use]").select_option(use)
    press(page, "Save all")
    expect(page.get_by_text(f"Saved {count} receivers.")).to_be_visible()
    return "".join(label[0] for label in Receiver.objects.filter(use=use).values_list("label", flat=True))


def test_several_are_selected_by_shift_click_and_by_area(visit, contractor, street):
    page = visit(contractor)
    canvas = open_map(page, street)
    canvas.click(position=page.evaluate(PIXEL_OF, "1 Rātā Road"))
    expect(page.get_by_label("Address or name")).to_have_value("1 Rātā Road")
    canvas.click(position=page.evaluate(PIXEL_OF, "3 Rātā Road"), modifiers=["Shift"])
    assert save_several(page, 2, "commercial") == "13"

    canvas = open_map(page, street)
    first, last = (page.evaluate(PIXEL_OF, f"{number} Rātā Road") for number in (4, 5))
    press(page, "Select an area")
    canvas.click(position={"x": first["x"] - 20, "y": first["y"] - 30})
    canvas.click(position={"x": last["x"] + 20, "y": last["y"] + 30})
    assert save_several(page, 2, "school") == "45"
    assert Receiver.objects.count() == 5, "The shed between them stays a shed"


def test_a_phone_and_a_keyboard_can_do_the_same(visit, contractor, street):
    page = visit(contractor, 390, 800)
    open_map(page, street)
    for number in (2, 4):
        page.get_by_label(f"Select {number} Rātā Road").press("Space")
    page.get_by_role("button", name="Change ticked").press("Enter")
    expect(page.locator("#map-panel")).to_be_focused()
    expect(page.locator(".map-canvas")).to_be_in_viewport(ratio=0.9)
    assert save_several(page, 2, "marae") == "24"
    open_map(page, street)
    page.get_by_role("button", name="Select all in view").press("Enter")
    assert save_several(page, 5, "industrial") == "12345"


def test_a_work_area_is_drawn_and_saved_without_leaving_the_map(visit, contractor, street):
    page = visit(contractor)
    canvas = open_map(page, street)
    ends = [page.evaluate(PIXEL_OF, f"{number} Rātā Road") for number in (1, 5)]
    page.get_by_text("Add", exact=True).click()
    press(page, "Work area")
    press(page, "Draw a line")
    for end in ends:
        canvas.click(position={"x": end["x"], "y": end["y"] + 60})
    page.get_by_label("Name", exact=True).fill("Kerb")
    press(page, "Save")
    expect(page.get_by_label("Legend")).to_contain_text("Work area")
    assert WorkArea.objects.get().length_m == pytest.approx(120, abs=1.5)
