"""From a new project to an issued schedule, as staff, a contractor and a council officer."""

import io
from pathlib import Path

import docx
from playwright.sync_api import expect
from pypdf import PdfReader

from tests.conftest import PASSWORD
from tests.places import EAST, NORTH, geojson, line

RECEIVERS = f"Address,Easting,Northing\n14 Kōwhai Street,{EAST},{NORTH + 50}\n9 Rātā Road,{EAST},{NORTH - 900}\n"
PLANT = "Equipment,Qty,On-time %,Level at 10 m (dB)\nMilling machine,1,100,82\nLight tower,2,50,70\n"
# 82 dB at 10 m is 82 − 13.98 + 3 = 71.0 dB at 50 m. Two half-time 70 dB, in line beside it, add under 0.3 dB.
VERDICT = "14 Kōwhai Street at 71 dB against 45 dB"


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def follow(page, *names):
    for name in names:
        page.get_by_role("link", name=name, exact=True).first.click()


def fill(page, **values):
    for name, value in values.items():
        field = page.locator(f"main [name={name}]")
        field.select_option(value) if field.evaluate("field => field.tagName") == "SELECT" else field.fill(value)


def upload(page, name, content):
    page.set_input_files("[type=file]", {"name": name, "mimeType": "text/plain", "buffer": content})
    press(page, "Preview")


def downloaded(page, link):
    with page.expect_download() as download:
        page.get_by_role("link", name=link).first.click()
    return io.BytesIO(Path(download.value.path()).read_bytes())


def pdf_text(page):
    return " ".join(" ".join(sheet.extract_text() for sheet in PdfReader(downloaded(page, "PDF")).pages).split())


def create_project(page, email):
    page.goto("/")
    fill(page, login=email, password=PASSWORD)
    page.keyboard.press("Enter")
    follow(page, "Create a project")
    fill(page, name="Ōtaki reseal", kind="construction", region="Wellington", setting="urban")
    fill(page, route_position="01N-0262/11.50", start_date="2037-05-04", end_date="2037-05-29")
    press(page, "Create the project")
    follow(page, "Overview", "Conditions", "Add a designation condition")
    fill(page, reference="CNV2", text="Council gets a schedule five working days ahead.")
    press(page, "Save")


def invite(staff, newcomer, email, role):
    follow(staff, "Overview", "People")
    fill(staff, email=email)
    staff.get_by_role("radio", name=role).check()
    press(staff, "Invite")
    newcomer.goto(staff.get_by_label("Invitation link").input_value())
    fill(newcomer, name=f"Test {role}", password="kererū on the wire")
    press(newcomer, "Join the project")
    expect(newcomer.get_by_role("heading", level=1)).to_have_text("Ōtaki reseal")


def map_the_site(page):
    for kind in ("route options", "work areas"):
        follow(page, "Map the site", f"Upload {kind}")
        upload(page, "line.geojson", geojson((line((-200, 0), (200, 0)), {"name": "Main Road"})))
        press(page, "Save 1 row")
    follow(page, "Map the site", "Upload receivers")
    upload(page, "receivers.csv", RECEIVERS.encode())
    press(page, "Save 2 rows")


def screen(page):
    follow(page, "Screen the work", "Main Road")
    expect(page.locator(".answer")).to_contain_text("1 PPF is within 200 m")
    for question in page.locator(".question:visible").all():
        question.get_by_label("Yes" if "night work" in question.inner_text() else "No").check()
    page.get_by_label("It will not").check()
    press(page, "Record the screening")
    expect(page.get_by_text("Tier 3 is required because of night work within 50 m.")).to_be_visible()
    assert "A detailed (Tier 3) assessment is required" in pdf_text(page)


def plan_the_work(page):
    follow(page, "Check a job")
    page.get_by_label("Or use a mapped place").select_option(label="Main Road")
    fill(page, start_date="2037-05-04", end_date="2037-05-07", shift_start="21:00", name="Night milling")
    expect(page.locator("#when-summary")).to_contain_text("4 nights, 4 to 7 May 2037, 9 pm to 5 am")
    page.set_input_files("[name=plant_list]", {"name": "plant.csv", "mimeType": "text/csv", "buffer": PLANT.encode()})
    page.get_by_label("It runs for no more than this").check()
    press(page, "Use this list")
    expect(page.locator("#job-verdict")).to_contain_text("A schedule is needed")
    follow(page, "Draft the schedule")
    fill(page, description="Milling the old surface.")
    page.get_by_role("radio").first.check()
    press(page, "Draft the schedule")
    expect(page.locator(".document")).to_contain_text(VERDICT)
    follow(page, "Edit")
    fill(page, mitigation="Milling stops at 11 pm.")
    press(page, "Save")
    expect(page.get_by_role("link", name="Issue", exact=True)).to_have_count(0)


def test_the_main_job(visit, staff):
    agency, contractor, council = visit(), visit(), visit()
    create_project(agency, staff.email)
    invite(agency, contractor, "crew@roading.test", "Contractor")
    invite(agency, council, "officer@council.test", "Council officer")
    map_the_site(agency)
    screen(agency)
    plan_the_work(contractor)

    assert council.request.get(contractor.url).status == 404
    agency.goto(contractor.url)
    follow(agency, "Issue")
    press(agency, "Issue")
    expect(agency.locator("#status")).to_have_text("Issued")
    expect(agency.get_by_role("link", name="Edit", exact=True)).to_have_count(0)

    follow(council, "Schedules")
    council.get_by_role("row", name="S-001").get_by_role("link").first.click()
    expect(council.locator("main form")).to_have_count(0)
    assert all(said in pdf_text(council) for said in (VERDICT, "Milling stops at 11 pm."))
    assert any("Milling stops at 11 pm." in p.text for p in docx.Document(downloaded(council, "Word")).paragraphs)
