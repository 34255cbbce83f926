"""Complaint registers."""

import datetime as dt
from collections.abc import Sequence

from assessments.parsing.cells import Cell, text_of
from assessments.parsing.contents import address_likeness
from assessments.parsing.parsers import DateTime, Flag, Lenient, Text
from assessments.parsing.parsers.base import Context, Parser
from assessments.parsing.parsers.stamps import Stamp, Stamps
from assessments.parsing.parsers.words import words_of
from assessments.parsing.result import Reading, Row
from assessments.parsing.spec import CellError, Column, Reader, listed

_PROSE = Text(10_000, multiline=True)
_LATER_STEP = r"\b(clos\w*|resol\w*|action\w*|follow\w*|respon\w*|due|complet\w*|investigat\w*|updated|birth)\b"
_WHEN = r"\b(date|time|at|on|when|due|by when|timeframe)\b"
_CATEGORY_WORDS = frozenset(
    listed(
        "noise, vibration, and, construction, roadworks, road, roading, works, complaint, excessive, unreasonable, "
        "other, general, nuisance, control, request, enquiry, environmental, traffic"
    )
)
_DATED = (
    *("heard_at", "called_back_at", "immediate_action_at", "investigation_at"),
    *("corrective_action_at", "follow_up_at", "escalated_at", "closed_at"),
)


class _Phone(Parser):
    def parse(self, cell: Cell, context: Context) -> str:
        text = Text(60).parse(cell, context)
        if isinstance(cell, float) and len(text) in (8, 9, 10) and not text.startswith("64"):
            context.note("converted", "The spreadsheet had dropped the leading 0 from phone numbers; it was put back.")
            return f"0{text}"
        return text


def _tells_what_happened(cells: Sequence[Cell]) -> bool:
    """A council's "Description" is often only the category of the request."""
    return 2 * sum(set(words_of(text_of(cell)).split()) <= _CATEGORY_WORDS for cell in cells) < len(cells)


def _step(key: str, title: str, names: tuple[str, ...], pattern: str) -> Column:
    return Column(key, title, _PROSE, names, pattern=pattern, unless=rf"{_WHEN}|\bby\b")


def _step_time(key: str, title: str, names: tuple[str, ...], step: str) -> Column:
    return Column(key, title, Lenient(DateTime()), names, pattern=rf"^(?=.*({step})).*\b(date|at|on)\b")


COLUMNS = (
    Column(
        "received_at",
        "Received",
        Stamps(),
        listed(
            "date time received, date and time received, date received, received date, received on, date time, "
            "date and time, date, complaint date, date complaint, date logged, logged, date reported, reported, "
            "timestamp"
        ),
        pattern=r"\b(date|datetime)\b",
        unless=_LATER_STEP,
        last_resort=("when", "created", "day"),
        example=dt.datetime(2027, 4, 3, 23, 30),
        help="The date and time, in one column or two.",
    ),
    Column(
        "time",
        "Time",
        Lenient(Stamps(mostly_times=True)),
        listed(
            "time received, received time, complaint time, time complaint, time call, call time, time logged, "
            "time reported"
        ),
        in_template=False,
    ),
    Column(
        "description",
        "Description",
        _PROSE,
        listed(
            "description complaint, complaint description, details, complaint details, details complaint, "
            "nature complaint, complaint, what was reported, what happened, issue, concern, summary, message, "
            "feedback, customer comments, caller comments, complainant comments, request details"
        ),
        pattern=r"\b(description|details?|nature|narrative)\b",
        unless=rf"{_LATER_STEP}|\b(contact|complainant|caller|no)\b",
        last_resort=listed("comments, comment, notes, note, remarks, problem, text, what"),
        suits=_tells_what_happened,
        required=True,
        example="Reversing beepers after midnight",
        help="The noise, vibration or equipment reported.",
    ),
    Column(
        "name",
        "Name",
        Text(),
        listed(
            "complainant, complainant name, name complainant, caller, caller name, contact name, resident, customer, "
            "customer name, full name"
        ),
        help="Blank if anonymous.",
    ),
    Column(
        "phone",
        "Phone",
        _Phone(),
        listed("contact number, phone number, telephone, mobile, ph, tel, contact no, contact, contact details"),
        pattern=r"\b(phone|mobile|telephone)\b",
        default="",
    ),
    Column("email", "Email", Text(254), ("email address",), pattern=r"\be ?mail\b"),
    Column(
        "address",
        "Address",
        Text(),
        listed("street address, complainant address, location, property, street, where"),
        pattern=r"\b(address|location)\b",
        unless=r"\be ?mail\b",
        suits=address_likeness,
        example="14 Kōwhai Street",
    ),
    Column(
        "subject",
        "About",
        Text(),
        listed("subject, type, category, complaint type, type complaint, noise or vibration, kind"),
        example="Noise",
        help="Noise, vibration or road surface.",
    ),
    Column("equipment", "Equipment", Text(), listed("equipment reported, plant, source, noise source, cause")),
    Column(
        "call_back",
        "Call back",
        Lenient(Flag()),
        listed("call back wanted, wants call back, call back requested, call back required"),
    ),
    Column("at_night", "Even at night", Lenient(Flag()), in_template=False),
    Column("heard_at", "When it happened", Lenient(DateTime()), in_template=False),
    Column("called_back_at", "Called back", Lenient(DateTime()), in_template=False),
    Column("cause", "Cause found", Text(), in_template=False),
    Column("surface_path", "Kind of road-surface complaint", Text(), in_template=False),
    Column("escalation", "Reason for escalation", _PROSE, in_template=False),
    Column("escalated_at", "Escalated", Lenient(DateTime()), in_template=False),
    _step(
        "immediate_action",
        "Immediate action",
        listed("action taken, action, actions, response, initial response"),
        r"\b(immediate|initial) (action|response)",
    ),
    _step_time(
        "immediate_action_at",
        "Immediate action date",
        listed("action date, response date, date actioned, date responded"),
        "immediate|initial",
    ),
    _step("investigation", "Investigation", ("findings",), r"\binvestigation"),
    _step_time("investigation_at", "Investigation date", ("investigated",), "investigat"),
    _step("corrective_action", "Corrective action", ("remedial action", "mitigation"), r"^corrective"),
    _step_time("corrective_action_at", "Corrective action date", (), "corrective"),
    _step("follow_up", "Follow-up", ("follow up check",), r"\bfollow ?up"),
    _step_time("follow_up_at", "Follow-up date", ("followed up",), "follow"),
    _step("closure", "Closure", listed("closure details, resolution, outcome, close out"), r"\b(closure|resolution)\b"),
    _step_time(
        "closed_at", "Date closed", listed("closed, closed date, closed on, closure date, date resolved"), "clos|resol"
    ),
    Column(
        "reference",
        "Reference",
        Text(60),
        listed(
            "reference in another register, ref, complaint no, complaint number, complaint id, "
            "ref no, id, rfs, rfs no, rfs number, request no, request number, case no, case number"
        ),
        in_template=False,
    ),
)


def _finish_row(row: Row, reading: Reading) -> None:
    stamps = [stamp for stamp in (row.pop("time"), row["received_at"]) if stamp]
    received = Stamp(
        *(
            next((part for part in parts if part is not None), None)
            for parts in zip(*stamps, Stamp(None, None, None), strict=True)
        )
    )
    if row["received_at"] and row["received_at"].day:
        received = received._replace(day=row["received_at"].day)
    if received.day is None:
        raise CellError("received_at", "The date on which it was received is needed.")
    if received.seconds is None:
        reading.note_rows("assumed", "No time is given, so it was recorded at 00:00.", [row["row"]])
    row["received_at"] = received.wall_clock()
    for key in _DATED:
        if row[key] and not isinstance(row[key], dt.datetime):
            midnight = dt.datetime.combine(row[key], dt.time())
            row[key] = row["received_at"] if row[key] == row["received_at"].date() else midnight


READER = Reader("Complaints", COLUMNS, finish_row=_finish_row, needs_one_of=[("received_at", "time")])
