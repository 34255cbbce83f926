import pytest
from django.urls import reverse
from playwright.sync_api import expect

from assessments.receivers.models import Receiver
from assessments.site.models import Alignment, WorkArea
from surfaces.methods import noise_map
from tests.browser import accessibility_faults
from tests.places import EAST, NORTH, at, box, geojson, line

SLOW = 120_000  # The first scene compiles the engine.


def ready_map(page):
    expect(page.locator("[data-map]")).to_have_attribute("data-map-state", "ready", timeout=30_000)
    return page.locator(".map-canvas")


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def click_map(page, *points):
    for x, y in points:
        page.locator(".map-canvas").click(position={"x": x, "y": y})


def test_an_empty_project_is_found_drawn_on_and_given_a_neighbour(visit, contractor, project):
    page = visit(contractor)
    page.goto(reverse("work-areas:add", args=[project.pk]))
    ready_map(page)
    page.get_by_label("Name", exact=True).fill("Compound")
    page.get_by_label("Go to").fill("otaki")
    press(page, "Find")
    expect(page.get_by_text("Found Ōtaki.")).to_be_visible()
    press(page, "Draw an area")
    click_map(page, (300, 150), (400, 150), (400, 250), (300, 250))
    press(page, "Finish")
    assert accessibility_faults(page) == []
    press(page, "Save")
    expect(page.get_by_role("heading", name="Compound")).to_be_visible()
    drawn = WorkArea.objects.get().shape
    # At zoom 15 and latitude 40.76° a pixel is 3.62 m, and Ōtaki is near 1781500 E, 5485800 N.
    assert drawn.area == pytest.approx(362**2, rel=0.02)
    assert (drawn.centroid.x, drawn.centroid.y) == pytest.approx((1_781_500, 5_485_800), abs=2_000)

    page.goto(reverse("receivers:list", args=[project.pk]))
    ready_map(page)
    press(page, "Add by clicking the map")
    page.locator(".map-canvas").press("Enter")
    page.get_by_label("Address or name").fill("14 Kōwhai <b>Street")
    press(page, "Add receiver")
    expect(page.locator(".map-status")).to_contain_text("Added 14 Kōwhai <b>Street")
    press(page, "Finish adding")
    row = page.get_by_role("row", name="14 Kōwhai")
    expect(row).to_be_visible()
    ready_map(page).click()
    expect(row).to_have_class("map-selected")
    assert Receiver.objects.values_list("x", "y").get() == pytest.approx(drawn.centroid.coords[0], abs=5)


def test_dragging_a_receiver_moves_it(visit, contractor, project):
    receiver = Receiver.objects.create(project=project, label="Home", **at(0, 0))
    page = visit(contractor)
    page.goto(reverse("receivers:edit", args=[project.pk, receiver.pk]))
    page.get_by_text("Where it is").click()
    ready_map(page).scroll_into_view_if_needed()
    centre = page.locator(".map-canvas").bounding_box()
    page.locator(".map-editor-pane path").hover()
    page.mouse.down()
    page.locator(".map-canvas").hover(position={"x": centre["width"] / 2 + 50, "y": centre["height"] / 2})
    page.mouse.up()
    expect(page.get_by_label("Place on the map")).not_to_have_value(f"{EAST}, {NORTH}")
    press(page, "Save")
    expect(page.get_by_text("Saved Home.")).to_be_visible()
    # At zoom 18 and latitude 40.63° a pixel is 0.453 m.
    assert Receiver.objects.get().x - EAST == pytest.approx(50 * 0.453, abs=1.5)


def test_outlines_become_a_compared_and_reported_assessment(visit, staff, project, monkeypatch):
    monkeypatch.setattr(noise_map, "GRID_POINTS", 3_000)
    Alignment.objects.create(project=project, name="Highway", geometry=line((-300, 0), (300, 0)))
    homes = [(box(30 * n, 25, 30 * n + 12, 34), {"address": f"{n + 1} Rātā Road"}) for n in range(3)]
    outlines = geojson(*homes, (box(0, 50, 4, 54), {"address": ""}))
    page = visit(staff)
    page.set_default_timeout(SLOW)
    page.goto(reverse("imports:new", args=[project.pk, "buildings"]))
    page.locator("[type=file]").set_input_files(
        {"name": "outlines.geojson", "mimeType": "text/plain", "buffer": outlines}
    )
    press(page, "Preview")
    press(page, "Save 4 rows")
    press(page, "Make receivers")
    expect(page.get_by_text("Added 3 receivers. Left out 1 small building.")).to_be_visible()

    page.goto(reverse("scenarios:add", args=[project.pk]))
    page.get_by_label("Name", exact=True).fill("Chipseal")
    page.get_by_label("Kind").select_option("do-minimum")
    page.get_by_label("Criteria for").select_option("altered")
    press(page, "Save")
    page.get_by_role("link", name="Use “Highway”").click()
    for name, value in {"aadt": "10000", "speed_kmh": "80", "heavy_pct": "10", "surface": "2CHIP 3/5"}.items():
        page.locator(f"[name={name}]").fill(value)
    press(page, "Save")
    press(page, "Calculate")
    expect(page.locator(".answer")).to_contain_text("3 of 3 PPFs are over", timeout=SLOW)
    ready_map(page)
    page.get_by_role("link", name="Contours").click()
    expect(page.get_by_label("Legend")).to_contain_text("65 to 70 dB")
    page.get_by_role("row", name="2 Rātā Road").get_by_role("cell").first.click()
    expect(page.locator(".map-popup")).to_contain_text("2 Rātā Road")
    expect(page.locator(".leaflet-popup")).to_have_css("opacity", "1")  # It fades in, with too little contrast.
    assert accessibility_faults(page) == []

    press(page, "Change the surface")
    page.get_by_label("New surface").fill("50 mm EPA 7")
    press(page, "Show the effect")
    expect(page.locator(".answer")).to_contain_text("All 3 PPFs are within", timeout=SLOW)
    page.get_by_role("link", name="Compare scenarios").click()
    expect(page.locator(".answer")).to_contain_text("50 mm EPA 7: 0 PPFs over Category A, against 3.")
    ready_map(page)
    expect(page.get_by_label("Legend")).to_contain_text("dB quieter")
    with page.expect_download() as download:
        page.get_by_role("link", name="Report (PDF)").click()
    assert download.value.path().read_bytes().startswith(b"%PDF")
