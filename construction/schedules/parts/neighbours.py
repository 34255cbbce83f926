"""What each neighbour is offered, and the contact that has taken place."""

from collections import Counter, defaultdict
from collections.abc import Collection, Sequence
from datetime import datetime

from django.utils import timezone

from assessments.documents.model import Block, Bullets, Paragraph, Table
from assessments.methods.counting import counted
from assessments.methods.wording import day, days, listed
from construction.activities.models import Activity
from construction.methods.addresses import by_street
from construction.methods.neighbours import notify_by
from construction.methods.responses import Response
from construction.neighbours.effects import grading_for
from construction.neighbours.models import Communication
from construction.neighbours.services import first_shift, told_receivers
from construction.schedules.parts.job import Job

MOST_LISTED = 60
_Kind, _Reply = Communication.Kind, Communication.Reply
_CONTACTS = {
    _Kind.LETTER: ("letter delivered", "letters delivered"),
    _Kind.VISIT: ("visit", "visits"),
    _Kind.PHONE: ("phone call", "phone calls"),
    _Kind.MESSAGE: ("email or text", "emails or texts"),
    _Kind.MEETING: ("meeting", "meetings"),
    _Kind.PUBLIC: ("public notice", "public notices"),
    _Kind.RELOCATION: ("offer of relocation", "offers of relocation"),
}
_OUTCOMES = {
    _Reply.NOT_REACHED: "not reached",
    _Reply.AWAITING: "not yet answered",
    _Reply.ACCEPTED: "accepted",
    _Reply.DECLINED: "declined",
}


def labels_for(job: Job, response: Response) -> list[str]:
    return [effect.label for effect in job.effects if effect.response is response]


def response_commitments(job: Job) -> list[str]:
    """What the project's rules oblige it to do for this job's neighbours."""
    at_least = {step: sum(effect.response >= step for effect in job.effects) for step in Response}
    said = []
    if homes := at_least[Response.RELOCATION]:
        said.append(f"Offer {counted(homes, 'home')} somewhere else to stay while the work is closest.")
    letters, visits = at_least[Response.LETTER], at_least[Response.VISIT]
    if letters:
        which = "each of them" if visits == letters > 1 else "it" if letters == 1 else f"{visits:,} of them"
        also = f", and call or visit {which}" if visits else ""
        said.append(f"Before work starts, write to {counted(letters, 'address', 'addresses')}{also}.")
    return said


def responses_table(job: Job) -> list[Block]:
    grading, rows = grading_for(job.activity), []
    for response in reversed(Response):
        if response and (labels := labels_for(job, response)):
            shown = [] if response is Response.NOTICE else labels[:MOST_LISTED]
            more = len(labels) - len(shown)
            where = [
                *by_street(shown),
                *([f"and {more:,} more" if shown else "The area round the work"] if more else []),
            ]
            rows.append([response.label, grading.rule_for(response), f"{len(labels):,}", "; ".join(where)])
    note = "Each response includes those below it."
    return [Table(["Response", "For", "Number", "Addresses"], rows, "", [2], [2, 3.4, 1.3, 5.4], note)] if rows else []


def consultation(activity: Activity, to_write_to: Collection[int], at: datetime) -> list[Block]:
    """Counts and dates alone: what was said stays in the register, which council does not read."""
    contacts = Communication.objects.active().filter(activity=activity, occurred_at__lte=at)
    by_kind: dict[str, list[tuple[datetime, str]]] = defaultdict(list)
    for kind, when, outcome in contacts.order_by("occurred_at").values_list("kind", "occurred_at", "outcome"):
        by_kind[kind].append((when, outcome))
    done = [_in_words(nouns, by_kind[kind]) for kind, nouns in _CONTACTS.items() if kind in by_kind]
    today = timezone.localdate(at)
    opening = f"Consultation up to {day(today)}:" if done else f"No consultation is recorded up to {day(today)}."
    if untold := len(set(to_write_to) - told_receivers(activity, at)):
        first = first_shift(activity)
        still = f"{counted(untold, 'address is', 'addresses are')} still to be told"
        if today <= notify_by(first):
            still += f", by {day(notify_by(first), weekday=True)}."
        elif today <= first:
            still += " before the first shift, which is less than the week's notice that the guide asks for."
        else:
            still += ", although the work has begun."
        if not done:
            return [Paragraph(f"{opening} {still}")]
        done.append(still)
    return [Paragraph(opening), Bullets(done)] if done else [Paragraph(opening)] if to_write_to else []


def _in_words(nouns: tuple[str, str], contacts: Sequence[tuple[datetime, str]]) -> str:
    counts = Counter(outcome for _, outcome in contacts)
    outcomes = listed([f"{counts[key]} {words}" for key, words in _OUTCOMES.items() if counts[key]])
    when = days(timezone.localdate(contacts[0][0]), timezone.localdate(contacts[-1][0]))
    return f"{counted(len(contacts), *nouns)}, {when}{f': {outcomes}' if outcomes else ''}."
