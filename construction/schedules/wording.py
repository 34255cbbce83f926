"""The text that a new schedule starts with. It follows the prediction until someone edits it."""

from collections.abc import Sequence

from assessments.methods.counting import counted
from assessments.methods.wording import bullets, day, listed
from construction.activities.models import Activity
from construction.advice.blocks import good_practice
from construction.methods.neighbours import Effect, notify_by
from construction.neighbours.services import Recipient, first_shift

_PLACES_MONITORED = 2


def mitigation(activity: Activity) -> str:
    return bullets("The crew will follow this good practice throughout the work:", good_practice([activity]))


def communication(activity: Activity, recipients: Sequence[Recipient]) -> str:
    if not recipients:
        return "No neighbour is near enough, or affected enough, to need a letter. Any complaint will be recorded."
    steps = [
        f"A letter to {counted(len(recipients), 'address', 'addresses')} is due by "
        f"{day(notify_by(first_shift(activity)), weekday=True)}. It gives the reasons for the work, its dates and "
        "hours, what that address can expect, and two people to call."
    ]
    if any(recipient.effect.over_noise or recipient.effect.vibration_category for recipient in recipients):
        steps.append("The most affected neighbours will be visited before work starts, to ask about sensitive times.")
    steps += [
        "Neighbours will be told again if the dates or hours change.",
        "The site contact will answer calls throughout each shift. Every contact and complaint will be recorded.",
    ]
    return bullets("", steps)


def monitoring(activity: Activity, effects: Sequence[Effect]) -> str:
    shift = f"the first {'night' if activity.shifts().at_night else 'day'} on which the work is closest to them"
    noisy = [effect for effect in effects if effect.over_noise]
    shaken = sorted(
        (e for e in effects if e.vibration_category), key=lambda e: (-e.vibration_category, e.distance_m or 0)
    )
    steps = []
    if noisy:
        steps.append(
            f"Noise will be measured outside {_places(noisy)} on {shift}: attended 15-minute samples of the average "
            "(LAeq) and maximum (LAFmax) levels, 1 m from the most exposed wall."
        )
    if shaken:
        steps.append(f"Vibration (ppv) will be measured at the foundation of {_places(shaken)} on {shift}.")
    if any(effect.vibration_category > 1 for effect in effects):
        steps.append(
            "Where Category B is exceeded, work will go on only while a suitably qualified person monitors it."
        )
    if surveys := sum(effect.needs_survey for effect in effects):
        steps.append(f"The condition of {counted(surveys, 'building')} will be surveyed before and after the work.")
    if not steps:
        return "No exceedance is predicted, so noise and vibration will be measured only in response to a complaint."
    closing = (
        "Measurements will be repeated after a complaint. If they are above these predictions, the method will be "
    )
    return bullets("", [*steps, closing + "reviewed and this schedule revised."])


def _places(effects: Sequence[Effect]) -> str:
    return listed([effect.label for effect in effects[:_PLACES_MONITORED]])
