"""From an empty installation and a typed address to the screening's PDF, against the open-data stand-ins."""

from urllib.parse import urlsplit

from playwright.sync_api import expect
from pypdf import PdfReader

from assessments.people.way_in import first_administrator_link
from tests.browser import accessibility_faults
from tests.open_data import town

MOST_PAGES = 6
VERDICT = "is required for construction noise and vibration, but not for road-traffic noise"


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def look(page):
    expect(page.locator("[data-map-state=ready]")).to_be_visible()
    assert accessibility_faults(page) == []


def test_a_typed_address_becomes_a_screening_pdf_in_six_pages(visit, open_data_off):
    page, pages = visit(), set()
    page.on("framenavigated", lambda frame: pages.add(urlsplit(frame.url).path))
    page.goto(urlsplit(first_administrator_link()).path)
    for name, value in {
        "name": "Test manager",
        "email": "manager@agency.test",
        "password": "kererū on the wire",
    }.items():
        page.locator(f"[name={name}]").fill(value)
    press(page, "Make my account")

    page.get_by_role("link", name="Create a project").first.click()
    page.get_by_label("Name", exact=True).fill("Tauira turning lane")
    for name, value in {"kind": "construction", "region": "Wellington", "setting": "urban"}.items():
        page.locator(f"[name={name}]").select_option(value)
    press(page, "Create and screen the work")

    look(page)
    assert open_data_off.requests == []
    press(page, "Switch on open data")
    expect(page.get_by_role("link", name="© OpenStreetMap contributors")).to_be_visible()
    page.get_by_label("Find the place").fill(town.ADDRESS)
    page.keyboard.press("Enter")
    expect(page.get_by_label("Length of the work there")).to_be_visible()
    look(page)
    press(page, "Continue")

    # Along x = 16 to 116, the homes on the north side are 20 m from the centre line.
    expect(page.locator(".answer").first).to_contain_text("Main Road, Tauira, 20 m away")
    for question in page.locator(".question:visible").all():
        question.get_by_label("Yes" if "night work" in question.inner_text() else "No").check()
    page.get_by_label("The existing road is altered").check()
    expect(page.get_by_label("Vehicles a day, both ways")).to_have_value("12000")
    page.get_by_label("How much closer").fill("1")
    page.keyboard.press("Tab")
    expect(page.locator("#so-far")).to_contain_text(VERDICT)
    look(page)
    press(page, "Record the screening")

    expect(page.get_by_role("link", name="Download PDF")).to_be_visible()
    look(page)
    with page.expect_download() as download:
        page.get_by_role("link", name="Download PDF").click()
    sheets = PdfReader(download.value.path()).pages
    first = " ".join(sheets[0].extract_text().split())
    assert all(said in first for said in (VERDICT, "Outside 5 Main Road", "LINZ Data Service", "with medium risk"))
    assert len(sheets[0].images) == 1 and len(sheets) <= 3
    assert len(pages) <= MOST_PAGES, pages
