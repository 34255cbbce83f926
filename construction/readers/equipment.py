"""Contractors' plant lists."""

import re
from collections.abc import Sequence

from assessments.parsing.cells import Cell, text_of
from assessments.parsing.contents import is_wordy
from assessments.parsing.parsers import Choice, Lenient, Number, Quantity, Text
from assessments.parsing.parsers.heights import ABOVE_SEA
from assessments.parsing.result import Reading, Row
from assessments.parsing.spec import CellError, Column, Doubt, Reader, SkipRow, listed
from construction.methods.equipment.matching import match
from construction.readers._levels import POWER_WORDS, StatedLevel, settle_levels
from construction.readers._on_time import OnTime
from construction.readers._plant_details import DETAIL_COLUMNS
from construction.readers._plant_groups import names_a_group, settle_groups

_MAXIMUM = r"\b(l ?a?[fs]? ?max|max|maximum)\b"
_NOT_A_SOURCE_LEVEL = (
    r"\b(ppv|vibration|mm s|hz|khz|limit|criteri\w*|set ?back|complian\w*|reduction|screening|attenuation|correction|"
    r"predicted|receiver|facade|total|(reference|ref)$|dist\w*|source of|peak|lcpeak|dbc|db c|operator|cab)\b"
)
_NOT_AN_AVERAGE = rf"{_MAXIMUM}|{_NOT_A_SOURCE_LEVEL}"
_LEVEL_WORDS = r"(\b(dba?|l ?a?eq|lpa?|spl|level|noise|sound|pressure)|^at\b)"
_TEN_METRES = r"(?<![0-9] )(?<![0-9])10( 0)? ?(m|metres?|meters?)\b"
_CONSUMED = "fuel|diesel|water|material|litres?|m3|tonnes?"
_MINUTES, _RUNNING = r"(?<![0-9] )\b(mins?|minutes?)\b", r"(on|run\w*|operat\w*|in use|use|used|working)"
_DECIBELS, _AT = r"db ?(a|\(a\))?", r" ?(at|@)? ?[\d.]+ ?m"
_A_HEADING = re.compile(r"(qty|quantity|on.?time|lwa?|swl|sound power( level)?|level at 10 ?m)( \(.*\))?", re.I)
_A_LIMIT = re.compile(r"((day|night|evening)(.?time)? )?(noise )?(limit|criteri(on|a))( \(.*\))?", re.I)
# "6 x 4 tipper" is one truck's wheels, but "4 x 6 wheelers" and "2x20t diggers" are counted.
_A_SIZE = r"[\d.]+[- ]?(?:(?:t|kva|m|m3|inch|cube|axle)\b|ton|wheelers?)"
_COUNT_IN_NAME = re.compile(
    rf"(?P<count>\d{{1,2}}) ?(?:x|×|no\.?|off)(?: +(?!\d\b| )| *(?={_A_SIZE}))(?P<name>.+)"
    r"|(?P<before>.*[a-z)]) \(?[x×] ?(?P<after>\d{1,2})\)?",
    re.IGNORECASE,
)

_PLURAL = r"(?!wheeler|tonn|ton\b)[a-z]{3,}s"
_COUNTED_PLURAL = re.compile(
    rf"(?P<count>[2-9]) (?P<name>{_PLURAL})|(?P<before>(?:.* )?{_PLURAL}) \((?P<after>[2-9])\)", re.IGNORECASE
)

MOTIONS = {
    "stationary": listed("static, fixed, still, stat, s"),
    "slow": listed("slow moving, slow mobile, traversing, tracking"),
    "fast": listed("fast moving, haul, haulage, haul road, haul route"),
}


def _names_machines(cells: Sequence[Cell]) -> int:
    """Names that the library knows beat other words, which beat codes."""
    first = cells[:20]
    return is_wordy(cells) + (2 * sum(match(text_of(cell)).sure for cell in first) >= len(first))


def _bare_list(cells: Sequence[Cell]) -> str:
    return "Equipment" if match(text_of(cells[0])).entry and _names_machines(cells) > 1 else ""


COLUMNS = (
    Column(
        "name",
        "Equipment",
        Text(),
        listed(
            "equipment description, plant description, plant equipment, plant and equipment, plant, plant item, "
            "equipment name, plant name, machine, machinery, equipment type, "
            "plant type, name, noise source"
        ),
        pattern=r"\b(equipment|equip|plant|machines?|machinery)\b",
        unless=r"\b(no|nos|number|id|code|ref|qty|quantity|count|pct|db|dba|level|height|time|owner|library|work)\b"
        r"|^(?!(equipment|plant)( or| and)? activity$|activity( or| and)? (equipment|plant)$).*\bactivity\b",
        last_resort=listed(
            "item description, description, item, items, type, make model, make and model, model, source, gear, "
            "resource, vehicle, tool, asset, desc, description of item, resource description, asset description, "
            "source description, vehicle description, model description"
        ),
        suits=_names_machines,
        runner_up="described_as",
        given_once_for=("described_as", "size"),
        required=True,
        example="20 t excavator",
        help="What the machine is, with its size. It is matched to the equipment library.",
    ),
    Column("described_as", "More about the machine, such as its model", Text(2000), in_template=False),
    Column("size", "Size", Text(), listed("weight, capacity, tonnage, size capacity, size type"), in_template=False),
    Column(
        "quantity",
        "Quantity",
        Quantity(),
        listed(
            "qty, no units, number units, no off, count, how many, quant, qnty, qty on site, no on site, fleet size"
        ),
        pattern=r"\b(qty|quantity|how many|total (no|number|units))\b|^(no|nos|nr|num|number) (of )?(units?|items?"
        r"|plant|machines?|equipment"
        r"|sources?|off|on site|req\w*|in use|used|operating)\b",
        unless=rf"\b({_CONSUMED})\b",
        last_resort=listed("number, no, nos, nr, num, units, amount, amt, n"),
        example=1,
        help="How many run at once. Blank is 1.",
    ),
    Column(
        "on_time_pct",
        "On-time (%)",
        OnTime(),
        listed(
            "on time, time on, utilisation, utilization, duty cycle, duty, usage, usage factor, util, operating time, "
            "run time, running time, in use, time operating, time in use, time running, pct duration, duration pct"
        ),
        pattern=r"\bon ?time\b|\b(utili[sz]ation|duty|usage)\b|\b(pct|percent\w*|proportion|fraction)\b.*\b(time|on"
        r"|use|used|operat\w*|run\w*|active|period)\b|\b(time|use|operat\w*|run\w*|active)\b.*\b(pct|percent\w*)\b"
        rf"|^({_RUNNING} )?(time )?{_MINUTES}( {_RUNNING})?( (per|an|in|each|every|out|of|the|loudest))*"
        rf" (15|60|hr?|hour)\b|^{_RUNNING}( time)? {_MINUTES}$|^{_MINUTES} {_RUNNING}$",
        unless=rf"\b(correction|db|idle|idling|off|down|standby|{_CONSUMED})\b"
        # Hours, or time in a shift, say nothing of the loudest 15 minutes.
        rf"|^(?!.*\b(pct|percent\w*)\b)((?!.*{_MINUTES}).*\b(h|hrs?|hours?|mins?|minutes?|days?)\b"
        rf"|.*{_MINUTES}.*\b(shift|days?|night)\b)",
        last_resort=("pct",),
        default=100,
        example=100,
        help="How much of the loudest 15 minutes it runs for, not of the shift: 60%, or “9 min in 15”. Blank is 100.",
    ),
    Column(
        "lp10_db",
        "Level at 10 m (dB)",
        StatedLevel(distance_m=10),
        listed("lp10, lp 10m, 10 m, laeq at 10 m, lp at 10 m"),
        pattern=rf"^(?=.*{_LEVEL_WORDS}).*{_TEN_METRES}",
        unless=rf"{_NOT_AN_AVERAGE}|{POWER_WORDS}",
        example=77,
        help="LAeq 10 m from the machine. Leave both levels blank to use the library's.",
    ),
    Column(
        "lw_db",
        "Sound power (dB)",
        StatedLevel(is_power=True),
        listed("sound power level, lwa, lw, swl"),
        pattern=rf"{POWER_WORDS}|\bpower dba?\b",
        # SWL is also a crane's safe working load.
        unless=rf"{_NOT_AN_AVERAGE}|\b(t|kg|tonnes?|kw|lp|spl|pressure)\b|\d ?m\b",
        help="LWA, as on the machine's label, if you have no level at 10 m.",
    ),
    Column(
        "level_db",
        "Level, at the distance in its heading, cell or row (dB)",
        StatedLevel(),
        listed(
            "db, dba, level, noise, noise level, sound level, laeq, leq, lp, lpa, spl, sound pressure, "
            "sound pressure level, source level, noise rating, decibels, measured level, db level, db laeq"
        ),
        pattern=rf"^(?=.*{_LEVEL_WORDS}).*\d ?(m|metres?|meters?|ft|feet)\b",
        unless=rf"{_NOT_AN_AVERAGE}|^(?=.*{POWER_WORDS})(?!.*\b(lp|spl|pressure)\b)"
        rf"|^(?!.*{POWER_WORDS}).*{_TEN_METRES}",
        many=True,
        in_template=False,
    ),
    Column(
        "level_distance_m",
        "Distance at which the level was measured (m)",
        Number("m", 0.1, 1000),
        listed(
            "measured at, measurement distance, reference distance, ref distance, ref dist, at distance, distance, "
            "dist, at"
        ),
        pattern=r"\b(measure\w*|meas|ref|reference|level) dist|\bdistance (measured|of measure)",
        unless=r"receiver|house|dwelling|ppf|nearest|boundary",
        in_template=False,
    ),
    Column(
        "level_kind",
        "Kind of level (Lw or Lp)",
        Text(),
        listed("level type, level kind, basis, level basis, metric, descriptor, parameter"),
        holds=rf"({_DECIBELS},? ?)?(l ?[wp]a?|swl|spl|laeq|(sound )?(power|pressure)( level)?)({_AT})?$"
        rf"|{_DECIBELS}{_AT}$",
        in_template=False,
    ),
    Column(
        "lafmax10_db",
        "LAFmax at 10 m (dB)",
        StatedLevel(),
        listed("lafmax, lamax, lmax, lafmax10"),
        pattern=rf"^(?=.*({_LEVEL_WORDS}|\bla?f?max|{POWER_WORDS})).*{_MAXIMUM}",
        unless=_NOT_A_SOURCE_LEVEL,
        help="The maximum level 10 m away, for night limits. If blank, it is estimated.",
    ),
    Column(
        "motion",
        "Motion",
        Lenient(Choice(MOTIONS)),
        ("movement", "mobility", "moves"),
        example="stationary",
        help="Stationary, slow (such as a paver) or fast (haul traffic).",
    ),
    Column(
        "traverse_m",
        "Traverse (m)",
        Number("m", 0, 10_000, of_range="low"),
        ("traverse length", "traverse distance"),
        pattern=r"\btraverse",
        help="For slow plant: how far it moves in the loudest 15 minutes.",
    ),
    Column(
        "vehicles_per_hour",
        "Vehicles an hour",
        Number("vehicles an hour", 0, 5000, of_range="high"),
        ("vph", "haul flow", "flow"),
        pattern=r"\b(veh\w*|trucks?|movements?|trips?|passes)( per| an| a)? (h|hr|hour)\b",
        help="For haul traffic.",
    ),
    Column(
        "speed_kmh",
        "Speed (km/h)",
        Number("km/h", 0, 130, of_range="low"),
        listed("speed, haul speed, travel speed, vehicle speed"),
        help="For haul traffic.",
    ),
    Column(
        "source_height_m",
        "Source height (m)",
        Number("m", 0, 100, of_range="high"),
        ("height", "noise source height", "plant height"),
        unless=ABOVE_SEA,
        help="If blank, the usual for its type.",
    ),
    Column(
        "screening_db",
        "Screening (dB)",
        Number("dB", -30, 30, of_range="low"),
        listed("screening, screening reduction, barrier attenuation, barrier reduction"),
        help="A reduction that you can justify. Blank is none.",
    ),
    Column(
        "ppv_10m_mm_s",
        "Vibration at 10 m (mm/s)",
        Number("mm/s", 0, 500, of_range="high"),
        ("ppv10",),
        pattern=rf"\b(ppv|vibration)\b.*{_TEN_METRES}|{_TEN_METRES}.*\bppv",
        help="Measured peak particle velocity (ppv).",
    ),
    Column(
        "frequency_hz",
        "Frequency (Hz)",
        Number("Hz", 0, 1000, of_range="low"),
        listed("freq hz, vibration frequency, dominant frequency, frequency hz"),
        unless=r"^frequency( of use)?$",
        help="Of that vibration.",
    ),
    Column(
        "crew",
        "Crew",
        Text(100),
        listed("gang, team, crew name, work crew, work group, group, work front, workfront, train, crew gang"),
        pattern=r"^(which )?(crew|gang)\b",
        unless=r"\b(size|no|nos|number|count|qty|members?|leader|foreman|contact|phone|hours|cost|rate|required)\b",
        given_once_for=("name",),
        example="Milling",
        help="Crews are taken to work in turn. If blank, one is proposed.",
    ),
    Column(
        "activity",
        "Activity",
        Text(),
        listed("task, stage, phase, work, works, operation, work activity, construction activity, scenario"),
        pattern=r"^(\w+ ){1,2}activity$",
        given_once_for=("name",),
        in_template=False,
    ),
    Column("status", "Status", Text(), listed("working or standby, working standby"), in_template=False),
    Column("notes", "Notes", Text(2000, multiline=True), listed("note, comments, comment, remarks")),
)

DOUBTS = (
    Doubt(
        rf"\b(dba?|decibels?|l ?a?eq|lpa?|spl|noise|sound|loudness|level)\b|\bl ?aeq|{POWER_WORDS}",
        "This may hold levels, but could be sound power or sound pressure, which differ by 28 dB. Say what it is.",
        settled_by=("lp10_db", "lw_db", "level_db"),
        unless=rf"{_MAXIMUM}|vibration|hz\b|limit|criteri|mitigation|control|reduction|source$|note|comment"
        r"|\b(t|kg|tonnes?)$",
    ),
)


def _finish_row(row: Row, reading: Reading) -> None:
    row["name"] = re.sub(r"^[-•–] +(?=\w)", "", row["name"])
    if _A_LIMIT.fullmatch(row["name"]):
        raise SkipRow("A limit, not a machine.")
    if _A_HEADING.fullmatch(row["name"]):
        raise CellError("name", "This is a heading, not a machine. Give each machine a row, with headings on top.")
    if row["quantity"] is None:
        if counted := _COUNT_IN_NAME.fullmatch(row["name"]) or _COUNTED_PLURAL.fullmatch(row["name"]):
            row["name"], row["quantity"] = (
                counted["name"] or counted["before"],
                int(counted["count"] or counted["after"]),
            )
            reading.note_rows("converted", "The quantity was taken from the name.", [row["row"]])
        else:
            row["quantity"] = 1
            reading.note_rows("assumed", "No quantity is given, so it was taken as 1.", [row["row"]])
    if size := row.pop("size"):
        unit = re.search(r"\((.{1,8})\)", reading.heading("size")) if size[-1].isdigit() else None
        # The library tells machines apart by size, so it joins the name.
        if size.lower() not in row["name"].lower():
            row["name"] = f"{row['name']}, {size} {unit[1] if unit else ''}".strip()[:200]
    if not row["quantity"] or not row["on_time_pct"]:
        raise SkipRow("The quantity or on-time is zero.")
    if row["screening_db"]:
        row["screening_db"] = abs(row["screening_db"])
    settle_levels(row, reading)


READER = Reader(
    "Plant list",
    (*COLUMNS, *DETAIL_COLUMNS),
    finish_row=_finish_row,
    finish=settle_groups,
    doubts=DOUBTS,
    names_a_group=names_a_group,
    bare_list=_bare_list,
)
