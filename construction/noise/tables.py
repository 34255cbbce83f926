"""The tables that pages, spreadsheets and documents share."""

from collections.abc import Iterator
from operator import attrgetter

from assessments.documents.spreadsheets import Sheet, workbook
from assessments.records.columns import Column, sheet
from construction.methods.noise import Plant
from construction.noise.exposure import Entry, ExposureTable, project_calendar
from construction.noise.results import NoiseResult, NoiseResults
from construction.noise.rows import setback_in_words


def _columns(headings: dict[str, str]) -> list[Column]:
    return [Column(heading, attrgetter(name)) for heading, name in headings.items()]


_PLACE = {"Receiver": "label", "Easting (NZTM)": "x", "Northing (NZTM)": "y"}
_BY_RECEIVER = [
    *_columns(_PLACE),
    Column("Distance (m)", lambda row: row.distance_m and round(row.distance_m, 1)),
    Column("Strictest period", lambda row: row.period and str(row.period)),
    *_columns(
        {
            "LAeq(15 min) (dB)": "level_db",
            "Unscreened (dB)": "unscreened_db",
            "Limit (dB)": "limit_db",
            "Over by (dB)": "excess_db",
            "Verdict": "verdict",
            "LAFmax (dB)": "lafmax_shown_db",
            "LAFmax limit (dB)": "lafmax_limit_db",
            "LAFmax verdict": "lafmax_verdict",
            "Loudest machine": "dominant",
            "Loudest floor (0 is the ground)": "floor",
            "Complies from": "setback",
            "Duration of works (days)": "duration_days",
        }
    ),
]
_BY_GUIDE = Column("By the guide's method (dB)", attrgetter("guide_db"))
_BY_MODEL = [
    _BY_GUIDE if column.heading == "Unscreened (dB)" else column
    for column in _BY_RECEIVER
    if column.heading != "Complies from"
]
_EXPOSED = _columns(
    _PLACE
    | {
        "Verdict": "verdict",
        "Loudest day (dB)": "day_db",
        "Most over by day (dB)": "day_excess_db",
        "Loudest night (dB)": "night_db",
        "Most over at night (dB)": "night_excess_db",
        "Days over": "days_over",
        "Nights over": "nights_over",
        "Most disturbed nights in a row": "longest_run",
        "Respite rule first broken": "respite_breached_on",
        "Over when activities add together": "only_together",
    }
)


def how_it_works(plant: Plant) -> str:
    """The assumptions about one machine, in words."""
    if plant.motion == "fast":
        parts = [f"{plant.vehicles_per_hour:g} passes an hour at {plant.speed_kmh:g} km/h"]
    else:
        moving = f"moving over {plant.traverse_m:g} m" if plant.motion == "slow" else "stationary"
        parts = [f"{plant.quantity:g} {moving}", f"{plant.on_time_pct:g}% on-time"]
    optional = {
        f"taken as {plant.stand_in}": plant.stand_in,
        f"{plant.screening_db:g} dB of screening": plant.screening_db,
        f"kept {plant.setback_m:g} m back": plant.setback_m,
        "in its own place": plant.place is not None,
    }
    return ", ".join([*parts, *(words for words, applies in optional.items() if applies)])


def setbacks(result: NoiseResult) -> list[dict[str, object]]:
    periods = result.results.site.criteria.timetable.periods
    return [
        {**each, "period": periods[each["period"]], "distance": setback_in_words(each["setback_m"])}
        for each in result.summary["setbacks"]
    ]


def _about(subject: str, sentence: str, stale_reason: str, results: NoiseResults, warnings: list[str]) -> Sheet:
    rows = [
        ("Project", results.project.name),
        ("Covers", subject),
        ("Calculated", results.run.finished_at),
        ("Status", f"Out of date. {stale_reason}" if stale_reason else "Up to date when exported"),
        ("Result", sentence),
        *(("Note", warning) for warning in warnings),
    ]
    return Sheet("About", ["Item", "Detail"], rows)


def activity_workbook(result: NoiseResult, stale_reason: str) -> bytes:
    plant = [
        (p.name, p.lp10_db, p.lafmax10_db, how_it_works(p), p.source, crew.name)
        for crew in result.crews
        for p in crew.plant
    ]
    return workbook(
        [
            _about(result.activity.name, result.sentence, stale_reason, result.results, result.warnings),
            sheet("Receivers", _BY_MODEL if result.work.is_detailed else _BY_RECEIVER, result.rows()),
            Sheet(
                "Plant", ["Machine", "LAeq at 10 m (dB)", "LAFmax at 10 m (dB)", "Taken as", "Source", "Crew"], plant
            ),
        ]
    )


def _calendar_rows(entries: list[Entry], results: NoiseResults) -> Iterator[tuple[object, ...]]:
    for entry in entries:
        names = [str(results.activities.get(pk, "An archived activity")) for pk in entry.activities]
        yield entry.date, "Night" if entry.night else "Day", entry.level_db, entry.over, entry.respite_breaches, names


def programme_workbook(results: NoiseResults, stale_reason: str) -> bytes:
    table = ExposureTable(results)
    activities = [
        (each.activity.name, each.activity.start_date, each.activity.end_date, each.over, each.sentence)
        for each in map(results.of, results.activities.values())
        if each and not each.activity.variant_of_id
    ]
    dates = ["Date", "Day or night", "Loudest (dB)", "Receivers over", "Respite breaches", "Activities"]
    return workbook(
        [
            _about("The whole programme", results.run.summary["sentence"], stale_reason, results, []),
            Sheet("Activities", ["Activity", "First shift", "Last shift", "Receivers over", "Result"], activities),
            sheet("Receivers", _EXPOSED, table.rows_at(table.order())),
            Sheet("Calendar", dates, _calendar_rows(project_calendar(results), results)),
        ]
    )
