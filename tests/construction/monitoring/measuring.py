from datetime import datetime, timedelta
from io import BytesIO

from PIL import Image

from assessments.imports.services import import_file
from construction.monitoring.models import Log

DAY, NIGHT = "2027-03-02T10:00", "2027-03-02T22:00"


def add_sheet(client, home, route="noise-sheets", **fields):
    usual = {"project": home.project_id, "receiver": home.pk, "starts_at": DAY, "surveyor": "A tester", "work": "Rig"}
    usual |= {"position": "facade"} if route == "noise-sheets" else {"location": "foundation"}
    response = client.post(f"/api/v1/{route}/", usual | fields)
    assert response.status_code == 201, response.json()
    return response.json()


def minutes_from(start, levels):
    """A noise log's rows. None leaves a gap."""
    first = datetime.fromisoformat(start)
    return [f"{first + timedelta(minutes=at)},60,{level}" for at, level in enumerate(levels) if level is not None]


def upload(user, home, rows, kind="noise", **answers):
    heading = "Start,Duration (s),LAeq" if kind == "noise" else "Time,PPV (mm/s),Frequency (Hz)"
    answers = {"receiver": home.pk, "position": "facade", "location": "foundation"} | answers
    data = "\n".join([heading, *rows]).encode()
    return Log.objects.get(upload=import_file(user, home.project, f"{kind}-log", "log.csv", data, None, answers).upload)


def photo(size=(40, 30), orientation=1):
    exif = Image.Exif()
    exif[0x0112] = orientation
    Image.new("RGB", size, "teal").save(content := BytesIO(), "JPEG", exif=exif)
    return content.getvalue()
