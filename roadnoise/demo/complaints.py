"""Invented complaints from invented residents."""

from datetime import date, datetime, time, timedelta

from django.utils import timezone

from construction.activities.models import Activity
from construction.complaints import services
from construction.complaints.models import Complaint, Procedure
from construction.predictions import services as predictions
from roadnoise.demo import Demo

ORDER = 70

_CLOSED = [
    ("Site clearance", 3, "breaking", "Chainsaws all morning, and nobody told us.", "Felling now starts after 9 am."),
    ("Bulk earthworks", 2, "alarms", "Beeping from the trucks all day.", "The trucks were given broadband alarms."),
    (
        "Bulk earthworks",
        7,
        "compaction",
        "Cups rattle when the roller goes by.",
        "The roller runs static near the house.",
    ),
    ("Bulk earthworks", 12, "trucks", "Tailgates banging as the trucks tip.", "Rubber seals were fitted to tailgates."),
    ("Bulk earthworks", 16, "alarms", "One truck still has a beeper.", "The hired truck was swapped for another."),
    (
        "Bulk earthworks",
        21,
        "behaviour",
        "A radio playing on site before work starts.",
        "Raised at the toolbox meeting.",
    ),
]
# Weeks ago, weeks worked, and the cause of each complaint.
_RESEALS = [(36, 2, ["alarms", "plant"]), (27, 4, ["alarms", "alarms", "behaviour", "detour"]), (14, 3, ["trucks"])]


def _at(day: date, hour: int) -> datetime:
    return timezone.make_aware(datetime.combine(day, time(hour, 15)))


def _closed(received: datetime, days: int, action: str) -> dict[str, object]:
    return {
        "immediate_action": "The site manager went to listen, and spoke to the operator.",
        "immediate_action_at": received + timedelta(minutes=40),
        "called_back_at": received + timedelta(hours=1),
        "investigation": "Checked against the site diary.",
        "investigation_at": received + timedelta(hours=5),
        "corrective_action": action,
        "corrective_action_at": received + timedelta(hours=20),
        "follow_up": "Rang the resident, who has noticed the difference.",
        "follow_up_at": received + timedelta(days=days),
        "closure": "The resident is satisfied.",
        "closed_at": received + timedelta(days=days),
    }


def build(demo: Demo) -> None:
    Procedure.objects.create(project=demo.project, escalate_to="the agency's project manager")
    activities, now = demo.made.activities, timezone.now()
    nearest = [row.label for row in predictions.current(activities["Bulk earthworks"]).rows(limit=3)]
    made = []
    for number, (name, shift, cause, description, action) in enumerate(_CLOSED):
        received = _at(activities[name].shifts().dates()[shift], 9 + number)
        made.append(
            Complaint(
                received_at=received,
                description=description,
                subject="vibration" if cause == "compaction" else "noise",
                cause=cause,
                activity=activities[name],
                **_resident(number % 3, nearest),
                **_closed(received, 1 + number % 4, action),
            )
        )
    last_shift = max(day for day in activities["Bulk earthworks"].shifts().dates() if day < demo.today)
    made += [
        Complaint(
            received_at=_at(last_shift, 11),
            subject="both",
            description="The saw and the roller together are too much. I work from home and cannot hear my calls.",
            immediate_action="Stopped the saw until the rolling was finished.",
            immediate_action_at=_at(last_shift, 12),
            called_back_at=_at(last_shift, 12),
            **_resident(0, nearest),
        ),
        Complaint(
            received_at=now - timedelta(days=1),
            subject="road-surface",
            description="Trucks thump over the joint where the new seal ends.",
            address="14 Kōwhai Street",
            call_back="none",
            surface_path="defect",
            surface_steps=["refer", "find-defect"],
            immediate_action="Passed to the regional highway manager.",
            immediate_action_at=now - timedelta(hours=23),
            escalation="The caller says that this is their third call about it.",
            escalated_at=now - timedelta(hours=20),
        ),
    ]
    services.add_many(demo.project, made, demo.contractor)
    _night_reseals(demo)


def _night_reseals(demo: Demo) -> None:
    """Finished work on the maintenance contract, which gives the national trends some nights to count."""
    made = []
    for weeks_ago, weeks, causes in _RESEALS:
        start = demo.today - timedelta(weeks=weeks_ago)
        reseal = Activity.objects.create(
            project=demo.staff_only_project,
            name=f"Night reseal, {start:%B}",
            start_date=start,
            end_date=start + timedelta(weeks=weeks),
            shift_start=time(21),
            shift_end=time(5),
        )
        for number, (cause, night) in enumerate(zip(causes, reseal.shifts().dates(), strict=False)):
            closed = _closed(_at(night, 23), 2 + 3 * number, "The crew was briefed again before the next shift.")
            heard = {"received_at": _at(night, 23), "description": "Woken by the roadworks.", "call_back": "none"}
            made.append(Complaint(cause=cause, activity=reseal, **heard | closed))
    services.add_many(demo.staff_only_project, made, demo.staff)


def _resident(number: int, addresses: list[str]) -> dict[str, str]:
    return {"name": f"Demo Resident {'ABC'[number]}", "phone": f"021 555 020{number}", "address": addresses[number]}
