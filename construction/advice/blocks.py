"""Advice for schedules, plans and reports."""

from collections.abc import Iterable

from assessments.accounts.models import User
from assessments.documents.model import Block, Cell, Heading, Notice, Paragraph, Table
from construction.activities.models import Activity
from construction.advice import services
from construction.methods.advice import good_practice as practice
from construction.methods.advice.changes import Change
from construction.methods.advice.machines import CHECK_IT_SUITS
from construction.methods.advice.report import Advice

STEP_TITLES = {"hours": "Hours", "plant": "Machines", "barrier": "Barrier", "together": "Several together"}


def good_practice(activities: Iterable[Activity]) -> list[str]:
    activities = list(activities)
    return practice.measures(
        {item.kind for activity in activities for item in activity.current_plant()},
        at_night=any(activity.shifts().at_night for activity in activities),
        urban=any(activity.project.setting == "urban" for activity in activities),
    )


def advice_blocks(activities: Iterable[Activity], user: User | None = None) -> list[Block]:
    """For each activity that is over a limit."""
    found = ((activity, services.current(activity, user)) for activity in activities if activity.current_plant())
    return [block for activity, advice in found if advice.now.over for block in _blocks(activity, advice)]


def _described(change: Change) -> str:
    # The reminder is for the contractor who is choosing. Council reads these documents.
    cautions = (caution for caution in change.cautions if caution != CHECK_IT_SUITS)
    return " ".join([*(f"{said}." for said in change.said), *cautions])


def _blocks(activity: Activity, advice: Advice) -> list[Block]:
    blocks: list[Block] = [
        Heading(f"Options considered: {activity}", level=2),
        Paragraph("These were tested against the activity as planned. The predictions above include none of them."),
        Notice(f"Tested, not adopted: {advice.sentence}", tone="warn" if advice.tone == "bad" else "info"),
    ]
    rows: list[list[str | Cell]] = [
        [
            STEP_TITLES[option.step],
            _described(option.change),
            option.effect.sentence,
            Cell(option.effect.verdict, tone=option.effect.tone),
        ]
        for option in advice.options
    ]
    if rows:
        blocks.append(Table(["Kind", "Change", "At the worst receiver", "Result"], rows, widths=[1.4, 5.8, 3.1, 1.5]))
    return blocks
