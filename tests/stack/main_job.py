"""The main job through the API of a running installation: from a new project to a schedule that council reads."""

import io
import math
import zipfile
from datetime import date, timedelta

import pypdf

from tests.stack.installation import Client

EAST, NORTH = 1_781_000, 5_485_000
PASSWORD = "tūī over the wetland"
PROJECT = {"name": "Ōtaki reseal", "kind": "maintenance", "region": "Wellington", "setting": "urban"}
RECEIVERS = f"Address,Easting,Northing\n14 Kōwhai Street,{EAST},{NORTH + 20}\n90 Rātā Road,{EAST},{NORTH + 3000}\n"
PLANT = "Equipment,Quantity,LAeq at 10 m (dB)\nConcrete saw,2,80\n"
# Two machines, at twice the reference distance, in front of a façade.
NEAREST_DB = 80 + 10 * math.log10(2) - 20 * math.log10(20 / 10) + 3


def upload(client, project, kind, text, **fields):
    preview = client.post(
        "uploads/", data={"kind": kind, "project": project, **fields}, files={"file": ("a.csv", text)}
    )
    assert preview.ok, preview.text
    client.json("POST", f"uploads/{preview.json()['id']}/confirm/")


def invite(site, staff, project, role):
    email = f"{role}-{project}@guest.test"
    link = staff.json("POST", "invitations/", project=project, email=email, role=role)["link"]
    guest = Client(site.url)
    guest.submit(link, name=f"Test {role}", password=PASSWORD)
    guest.headers["X-CSRFToken"] = guest.cookies["csrftoken"]
    return guest


def draft_schedule(client, project):
    upload(client, project, "receivers", RECEIVERS)
    place = {"type": "Point", "coordinates": [EAST, NORTH]}
    area = client.json("POST", "work-areas/", project=project, name="Saw cut", geometry=place)["id"]
    start = date.today() + timedelta(days=30)
    nights = {"start_date": str(start), "end_date": str(start + timedelta(days=10))}
    nights |= {"shift_start": "21:00", "shift_end": "05:00", "night_reason": "The lane is too busy by day."}
    activity = client.json("POST", "activities/", project=project, name="Night sawing", work_area=area, **nights)["id"]
    upload(client, project, "equipment", PLANT, target=activity)

    run = client.finished(client.json("POST", f"noise-programmes/{project}/calculate/"))
    assert run["status"] == "complete", run["error"]
    nearest, farthest = client.rows(f"noise-predictions/{activity}/receivers/")
    assert (nearest["label"], nearest["limit_db"], nearest["over"]) == ("14 Kōwhai Street", 45, True)
    assert math.isclose(nearest["laeq_db"], NEAREST_DB, abs_tol=0.05)
    assert not farthest["over"]
    return client.json("POST", "schedules/", project=project, activity=activity)["id"]


def do_main_job(site, staff):
    project = staff.json("POST", "projects/", **PROJECT)["id"]
    contractor, council = (invite(site, staff, project, role) for role in ("contractor", "council"))
    schedule = draft_schedule(contractor, project)
    assert contractor.post(f"schedules/{schedule}/issue/").status_code == 403
    assert council.rows("schedules/") == []

    staff.json("POST", f"schedules/{schedule}/issue/")
    assert [(row["id"], row["status"]) for row in council.rows("schedules/")] == [(schedule, "issued")]
    pdf = pypdf.PdfReader(io.BytesIO(council.get(f"schedules/{schedule}/pdf/").content))
    assert "14 Kōwhai Street" in " ".join(page.extract_text() for page in pdf.pages)
    word = zipfile.ZipFile(io.BytesIO(council.get(f"schedules/{schedule}/docx/").content))
    assert "14 Kōwhai Street" in word.read("word/document.xml").decode()
    assert council.patch(f"schedules/{schedule}/", json={}).status_code == 403
