"""Invented measurements beside the earthworks, with the kits that made them."""

from datetime import date, datetime, time, timedelta
from io import BytesIO

import numpy as np
from django.core.files.base import ContentFile
from django.utils import timezone
from PIL import Image, ImageDraw

from assessments.imports.services import import_file
from assessments.receivers.models import Receiver
from construction.attachments.checking import check_files
from construction.attachments.services import attach
from construction.instruments.models import Calibration, Kit
from construction.monitoring.models import Exclusion, FollowUp, Log, NoiseSheet, ShortEvent, VibrationSheet
from construction.predictions import services as predictions
from roadnoise.demo import Demo

ORDER = 60
INVENTED = "Invented demo figures."


def build(demo: Demo) -> None:
    earthworks = demo.made.activities["Bulk earthworks"]
    days = [day for day in earthworks.shifts().dates() if day < demo.today]
    homes = [Receiver.objects.get(pk=row.receiver_id) for row in predictions.current(earthworks).rows(limit=3)]
    noise_kit, vibration_kit = _kits(demo)
    visit = {"project": demo.project, "surveyor": "Demo Contractor", "activity": earthworks, "notes": INVENTED}
    visit["work_location"] = "Eastern approach"
    _noise_sheets(visit | {"kit": noise_kit, "weather": "Overcast and dry", "wind_speed_m_s": 2}, homes, days)
    _vibration_sheets(visit | {"kit": vibration_kit, "mounting": "fastened"}, homes, days)
    for follow_up in FollowUp.objects.filter(project=demo.project):
        _close(follow_up)
    demo.made.noise_log = _noise_log(demo, homes[0], noise_kit, days[-1])
    demo.made.vibration_log = _vibration_log(demo, homes[0], vibration_kit, days[-1])


def _at(day: date, hour: int, minute: int = 0) -> datetime:
    return timezone.make_aware(datetime.combine(day, time(hour, minute)))


def _kits(demo: Demo) -> tuple[Kit, Kit]:
    extras = {"wind_shield": "90 mm foam ball", "tripod": "1.5 m aluminium", "wind_meter": "Hand-held vane"}
    noise = Kit.objects.create(project=demo.project, name="Noise kit 1", meter_class="1", **extras)
    vibration = Kit.objects.create(project=demo.project, name="Vibration kit 1", kind="vibration")
    certificates = [(noise, "meter", 200, 730), (noise, "calibrator", 400, 365), (noise, "calibrator", 40, 365)]
    for number, (kit, part, days_ago, lasts) in enumerate([*certificates, (vibration, "monitor", 120, 365)], start=1):
        Calibration.objects.create(
            project=demo.project,
            kit=kit,
            part=part,
            instrument_type=f"Demo {part}",
            serial_number=f"DEMO-{part[:3].upper()}-01",
            calibrated_on=demo.today - timedelta(days=days_ago),
            valid_until=demo.today + timedelta(days=lasts - days_ago),
            certificate=f"DEMO-{number:03}",
        )
    return noise, vibration


def _noise_sheets(visit: dict[str, object], homes: list[Receiver], days: list[date]) -> None:
    def sheet(home: int, day: int, **fields: object) -> NoiseSheet:
        usual = {"position": "facade", "check_before_db": 94.0, "check_after_db": 93.9}
        return NoiseSheet.objects.create(receiver=homes[home], starts_at=_at(days[day], 10), **visit | usual | fields)

    loud = sheet(0, 2, work="Excavators loading trucks", laeq_db=76.4, lafmax_db=84.2, residual_db=58.5)
    attach(loud, check_files([ContentFile(_sketch(), "Microphone position.png")]), "Demo sketch of the position")
    sheet(1, 6, position="free-field", laeq_db=61.8, lafmax_db=74, residual_db=59.6, other_sounds="Highway traffic")
    events = sheet(2, 12, method="events", residual_db=55, purpose="complaint", other_sounds="Highway traffic")
    for description, laeq_db, lafmax_db, duration_s, count in (("Tipping", 74, 83, 20, 4), ("Grader", 68, 73, 45, 5)):
        levels = {"laeq_db": laeq_db, "lafmax_db": lafmax_db, "duration_s": duration_s, "count": count}
        ShortEvent.objects.create(project=events.project, sheet=events, description=description, **levels)


def _vibration_sheets(visit: dict[str, object], homes: list[Receiver], days: list[date]) -> None:
    for home, day, vertical, frequency_hz in ((0, 7, 1.9, 28), (1, 8, 0.45, 31), (2, 9, 0.3, 12)):
        VibrationSheet.objects.create(
            receiver=homes[home],
            starts_at=_at(days[day], 11),
            duration_minutes=10,
            work="Vibratory roller",
            location="foundation",
            orientation="Longitudinal along the front wall",
            vertical_mm_s=vertical,
            transverse_mm_s=round(vertical * 0.6, 2),
            longitudinal_mm_s=round(vertical * 0.4, 2),
            frequency_hz=frequency_hz,
            **visit,
        )


def _close(follow_up: FollowUp) -> None:
    measured_on, noise = timezone.localdate(follow_up.source.starts_at), follow_up.source.kind == "noise"
    follow_up.cause = "Trucks were loaded beside the boundary." if noise else "The roller was on its high setting."
    follow_up.action = "Loading moved behind the stockpile." if noise else "It now runs static near the house."
    follow_up.owner, follow_up.closed_on = "Demo Contractor", measured_on + timedelta(days=1)
    follow_up.created_at, follow_up.due_on = follow_up.source.ends_at, measured_on + timedelta(days=2)
    follow_up.save()


def _sketch() -> bytes:
    picture = Image.new("RGB", (640, 420), "#e8f1f4")
    pen = ImageDraw.Draw(picture)
    pen.rectangle((0, 330, 640, 420), fill="#9db88a")
    pen.rectangle((60, 170, 300, 330), fill="#f4efe4", outline="#444444")
    pen.polygon([(40, 170), (180, 80), (320, 170)], fill="#7d5a50")
    pen.line([(335, 330), (355, 270), (375, 330), (355, 270), (355, 235)], fill="#222222", width=3)
    pen.ellipse((345, 217, 365, 237), fill="#222222")
    pen.text((380, 215), "Microphone, 1 m from wall", fill="#222222", font_size=18)
    picture.save(png := BytesIO(), "PNG")
    return png.getvalue()


def _upload(demo: Demo, kind: str, lines: list[str], receiver: Receiver, kit: Kit, **answers: object) -> Log:
    answers |= {"name": f"{kind.capitalize()} logger at {receiver.label}", "notes": INVENTED}
    answers |= {"receiver": receiver.pk, "kit": kit.pk}
    data = "\n".join(lines).encode()
    batch = import_file(demo.contractor, demo.project, f"{kind}-log", f"{kind}.csv", data, answers=answers)
    return Log.objects.get(upload=batch.upload)


def _minutes(day: date, first_hour: int, last_hour: int) -> tuple[list[datetime], np.ndarray]:
    minutes = np.arange(first_hour * 60, last_hour * 60)
    return [datetime.combine(day, time()) + timedelta(minutes=minute) for minute in minutes.tolist()], minutes / 60


def _noise_log(demo: Demo, receiver: Receiver, kit: Kit, day: date) -> Log:
    (times, hours), random = _minutes(day, 4, 24), np.random.default_rng(1)
    traffic_db = 41 + 14 * np.sin(np.pi * (hours - 4) / 20) ** 0.6
    working = (hours >= 7.5) & (hours < 17) & ~((hours >= 12) & (hours < 12.5))
    works_db = np.where(working, 65 + 11 * ((hours >= 10.9) & (hours < 11.8)) + 2 * np.sin(hours * 2), 0)
    mower_db = np.where((hours >= 15.1) & (hours < 15.4), 82, 0)
    laeq_db = 10 * np.log10(sum(10 ** (each / 10) for each in (traffic_db, works_db, mower_db)))
    laeq_db += random.normal(0, 1.2, len(hours))
    rows = zip(times, laeq_db, laeq_db + random.uniform(2, 7, len(hours)), hours, strict=True)
    lines = [f"{at:%d/%m/%Y %H:%M},60,{eq:.1f},{top:.1f}" for at, eq, top, hour in rows if not 19.2 < hour < 19.9]
    lines.insert(0, "Start,Duration (s),LAeq,LAFmax")
    log = _upload(demo, "noise", lines, receiver, kit, position="facade", only_programmed=True, weather="Dry and calm.")
    span = {"starts_at": _at(day, 15, 5), "ends_at": _at(day, 15, 25)}
    Exclusion.objects.create(project=demo.project, log=log, reason="The resident was mowing the lawn", **span)
    return log


def _vibration_log(demo: Demo, receiver: Receiver, kit: Kit, day: date) -> Log:
    (times, hours), random = _minutes(day, 7, 18), np.random.default_rng(2)
    rolling = ((hours >= 10.9) & (hours < 11.8)) | ((hours >= 14) & (hours < 15))
    ppv_mm_s = np.where(rolling, np.where(hours < 12, 0.9, 0.4), 0.12) * random.uniform(0.4, 1, len(hours))
    frequency_hz = np.where(rolling, random.normal(29, 2, len(hours)), random.uniform(6, 60, len(hours)))
    rows = zip(times, ppv_mm_s, frequency_hz, strict=True)
    lines = ["Start,PPV (mm/s),Frequency (Hz)", *(f"{at:%d/%m/%Y %H:%M},{ppv:.2f},{hz:.0f}" for at, ppv, hz in rows)]
    return _upload(demo, "vibration", lines, receiver, kit, location="foundation")
