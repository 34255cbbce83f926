"""Vibration's part of schedules, plans and reports. Headings start at level 2."""

from assessments.documents.model import Block, Facts, Heading, Table
from assessments.projects.models import Project
from construction.methods.vibration.criteria import OBLIGATIONS, OVER_A, OVER_B
from construction.vibration import tables
from construction.vibration.inputs import rules_of
from construction.vibration.models import VibrationCriteria


def criteria_blocks(project: Project) -> list[Block]:
    rules, settings = rules_of(project), VibrationCriteria.of(project)
    note = (
        "Vibration limits are peak particle velocities. They are those of the construction guide (2019), tables 3 to 5"
    )
    note += f", except where the project has its own: {settings.authority}" if rules.criteria.has_own_limits else "."
    note += " The DIN 4150-3 values have not been checked against its text." if settings.din_4150 else ""
    headings = ["What", "Where", "Category A", "Category B"]
    return [
        Heading("Vibration criteria", 2),
        Table(headings, tables.limit_rows(rules.criteria), "Vibration, airblast and ground-borne noise", note=note),
        Facts([("Over Category A", OBLIGATIONS[OVER_A]), ("Over Category B", OBLIGATIONS[OVER_B])]),
    ]
