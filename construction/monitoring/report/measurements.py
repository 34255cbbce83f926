"""The report's sections on survey sheets and logs."""

from collections.abc import Iterator
from io import BytesIO

from django.db.models import Q
from PIL import Image

from assessments.documents.model import Block, Bullets, Cell, Facts, Figure, Heading, Notice, Paragraph, Table
from assessments.methods.decibels import whole_db
from assessments.records.columns import cells
from construction.attachments.models import Attachment
from construction.methods.monitoring.verdicts import Verdict
from construction.methods.monitoring.wording import clock_text, length_text, log_cautions
from construction.methods.vibration.wording import ppv_text
from construction.monitoring import plots
from construction.monitoring.logs.viewing import View
from construction.monitoring.models import Exclusion, NoiseSheet, VibrationSheet
from construction.monitoring.models.sheets import AnySheet
from construction.monitoring.selectors import Monitored
from construction.monitoring.sheets.results import result_of

MOST_PERIODS, MOST_PHOTOS = 40, 24
_CURVE = "Measured ppv against frequency, with the limits for building damage. Those for people are not drawn"
_POSITIONS = {"facade": "At the façade", "free-field": "In the open", "indoors": "Indoors"}
_PERIOD_COLUMNS = (
    "LAeq at",
    "LAFmax",
    "LAeq limit",
    "Predicted",
    "Measured (%)",
    "Highest",
    "Its",
    "Level",
    "Category",
    "Verdict",
)


def _verdict(verdict: Verdict) -> Cell:
    return Cell(verdict.words, verdict.tone or None)


def _when_and_where(sheet: AnySheet) -> list[str]:
    length = length_text(sheet.duration_minutes * 60)
    return [f"{clock_text(sheet.starts_at)}\n{length}", f"{sheet.place}\n{sheet.source}"]


def _who_measured(sheet: AnySheet) -> list[str]:
    return [clock_text(sheet.starts_at), sheet.surveyor, str(sheet.kit or "Not recorded")]


def _db(level_db: float | None) -> str:
    return "–" if level_db is None else str(whole_db(level_db))


def _noise_row(sheet: NoiseSheet) -> list[str | Cell]:
    result = result_of(sheet)
    read = "Short events" if sheet.method == "events" else f"{sheet.laeq_db:g} dB"
    residual = "" if sheet.residual_db is None else f"\nResidual {sheet.residual_db:g} dB"
    judged = result.finding.verdict != Verdict.NOT_JUDGED
    return [
        *_when_and_where(sheet),
        f"{read}\n{_POSITIONS[sheet.position]}{residual}",
        f"{result.level_text.removesuffix(' dB') or '–'} / {_db(result.lafmax_db)}",
        f"{sheet.limit_db} / {_db(sheet.lafmax_limit_db)}" if judged else "–",
        _db(sheet.predicted_db if judged else None),
        _verdict(result.finding.verdict),
    ]


def _noise_conditions(sheet: NoiseSheet) -> list[str]:
    wind = "" if sheet.wind_speed_m_s is None else f"wind {sheet.wind_speed_m_s:g} m/s {sheet.wind_direction}".strip()
    checks = ("–" if level is None else f"{level:.1f}" for level in (sheet.check_before_db, sheet.check_after_db))
    return [*_who_measured(sheet), "; ".join(filter(None, [sheet.weather, wind])) or "Not recorded", " / ".join(checks)]


def noise_sheets(monitored: Monitored) -> Iterator[Block]:
    if sheets := monitored.noise_sheets:
        yield Heading("Attended noise measurements")
        yield Table(
            ["When", "Place and work", "Measured", "Works (dB)", "Limit (dB)", "Predicted (dB)", "Verdict"],
            [_noise_row(sheet) for sheet in sheets],
            "Noise results",
            numeric=[3, 4, 5],
            widths=[2.2, 3.3, 2.5, 1.6, 1.4, 1.6, 1.9],
            note="Pairs are LAeq(15 min) / LAFmax. A dash is a level that was not measured, and so not assessed.",
        )
        yield Table(
            ["When", "Measured by", "Kit", "Weather", "Calibrator before / after (dB)"],
            [_noise_conditions(sheet) for sheet in sheets],
            "How each was measured",
            widths=[2.8, 2.6, 2.2, 4.2, 2.4],
        )


def _vibration_row(sheet: VibrationSheet) -> list[str | Cell]:
    result, frequency = result_of(sheet), f" at {sheet.frequency_hz:g} Hz" if sheet.frequency_hz else ""
    return [
        *_when_and_where(sheet),
        f"{sheet.peak_mm_s:g} mm/s{frequency}\n{sheet.get_location_display()}",
        "–" if sheet.predicted_mm_s is None else ppv_text(sheet.predicted_mm_s),
        result.level_text,
        result.limit_text or "–",
        _verdict(result.finding.verdict),
    ]


def vibration_sheets(monitored: Monitored) -> Iterator[Block]:
    if sheets := monitored.vibration_sheets:
        yield Heading("Attended vibration measurements")
        yield Table(
            ["When", "Place and work", "Measured", "Predicted (mm/s)", "Level judged", "Category A / B", "Verdict"],
            [_vibration_row(sheet) for sheet in sheets],
            "Vibration results",
            numeric=[3],
            widths=[2.2, 3, 2.5, 1.6, 1.8, 1.6, 1.9],
            note="The prediction is for the transducer's position, so compare it with what was measured. The level "
            "judged is for whichever limit the reading comes nearest to, for people or for damage.",
        )
        yield Table(
            ["When", "Measured by", "Kit", "How the transducer was fixed"],
            [[*_who_measured(sheet), sheet.get_mounting_display() or "Not recorded"] for sheet in sheets],
            "How each was measured",
        )
        if any(sheet.limits["damage"] and sheet.purpose != "machine" for sheet in sheets):
            yield Figure(plots.sheets_on_the_curve(sheets), alt=_CURVE, caption=_CURVE)


def logs(monitored: Monitored) -> Iterator[Block]:
    if monitored.logs:
        yield Heading("Unattended logging")
    for log in monitored.logs:
        view, finding = monitored.view(log), monitored.findings[log]
        facts = {
            "Place": f"{log.place}. {log.setting}.",
            "Logged": f"{clock_text(log.starts_at)} to {clock_text(log.ends_at)}",
            "Instrument kit": str(log.kit or ""),
            "Weather": log.weather,
        }
        yield Heading(log.name, level=2)
        yield Notice(finding.sentence, tone=finding.verdict.tone or "info")
        yield Facts([(label, text) for label, text in facts.items() if text])
        caption = f"Logged {log.kind} at {log.place}, against the limits and the prediction"
        yield Figure(plots.over_time(view), alt=caption, caption=caption)
        if log.kind == "vibration" and log.result.limits["damage"]:
            yield Figure(plots.log_on_the_curve(view), alt=_CURVE, caption=_CURVE)
        if notes := [*log_cautions(view.judged), *log.file_notes]:
            yield Bullets(notes)
        yield from _exceedances(View(log, starts=view.starts, ends=view.ends, only_over=True))
        if excluded := Exclusion.objects.active().filter(log=log):
            rows = [[clock_text(each.starts_at), clock_text(each.ends_at), each.reason] for each in excluded]
            yield Table(["From", "To", "Reason"], rows, caption="Times excluded as spurious")


def _exceedances(view: View) -> Iterator[Block]:
    if not (rows := view.rows()):
        return
    columns = [column for column in view.columns() if column.heading.startswith(_PERIOD_COLUMNS)]
    yield Table(
        ["From", *(column.heading for column in columns)],
        [
            [clock_text(row.starts), *(Cell(cell.text or "–", cell.tone or None) for cell in cells(columns, row))]  # type: ignore[arg-type]
            for row in rows[:MOST_PERIODS]
        ],
        caption="15-minute periods over a limit",
        numeric=[at for at, column in enumerate(columns, start=1) if column.numeric],
        note=(
            f"The first {MOST_PERIODS} of {len(rows):,}. The log's spreadsheet has all."
            if len(rows) > MOST_PERIODS
            else ""
        ),
    )


def photos(monitored: Monitored) -> Iterator[Block]:
    holders = {(each.route, each.pk): each for each in monitored.findings}
    pictures = Attachment.objects.active().filter(~Q(preview=""), project=monitored.project)
    found = [
        (picture, holders[key]) for picture in pictures if (key := (picture.holder_kind, picture.holder_id)) in holders
    ]
    if found:
        yield Heading("Photos")
    if len(found) > MOST_PHOTOS:
        yield Paragraph(f"The first {MOST_PHOTOS} of {len(found):,}. The rest are kept with their survey sheets.")
    for picture, holder in found[:MOST_PHOTOS]:
        with picture.preview.open("rb") as stored, Image.open(stored) as image:
            image.thumbnail((640, 640))
            image.save(png := BytesIO(), "PNG")
        caption = ". ".join(filter(None, [str(holder), picture.caption]))
        yield Figure(png.getvalue(), alt=caption, caption=caption, width_pct=55 if image.width > image.height else 40)
