"""What a contractor could commit to on a job, has committed to, and has ruled out. Other features come in here."""

from dataclasses import dataclass

from django.db import transaction

from assessments.accounts.models import User
from assessments.errors import InputError
from assessments.records.models import Conflict
from assessments.runs import services as runs
from construction.activities.models import Activity
from construction.advice import services
from construction.advice.edits import Edit, RecordKind, Records, edits_for, overlap
from construction.advice.models import Commitment
from construction.advice.runs import ADVICE
from construction.advice.selectors import adopted
from construction.methods.advice.machines import CHECK_IT_SUITS
from construction.methods.advice.report import Advice

__all__ = ["Offer", "adopt", "adopted", "copy_commitments", "offers", "reasons", "rule_out", "withdraw"]


@dataclass(frozen=True)
class Offer:
    key: str
    kind: str
    wording: str
    effect: str
    """The job with it, against the job without it."""
    helps: int
    adopted: bool
    reason: str
    """Why it was ruled out, if a reason was given."""
    cautions: tuple[str, ...]


def reasons(activity: Activity) -> dict[str, str]:
    """Why each option was ruled out, by its wording."""
    return {each.wording: each.reason for each in _ruled_out(activity)}


def _ruled_out(activity: Activity) -> list[Commitment]:
    return list(Commitment.objects.active().filter(activity=activity, adopted=False).exclude(reason=""))


def offers(activity: Activity, user: User | None = None) -> list[Offer]:
    """Those adopted, and then the rest from the most helpful. They are worked out here and now if need be."""
    return _offers(activity, services.current(activity, user))


def stored_offers(activity: Activity) -> list[Offer] | None:
    """None if they have not been worked out for the job as it stands. It calculates nothing."""
    run = services.current_run(activity)
    return _offers(activity, services.advice_in(run, activity)) if run else None


def last_offers(activity: Activity) -> list[Offer]:
    """As they were last shown, however the job has changed since."""
    run = runs.latest_complete(ADVICE, activity)
    return _offers(activity, services.advice_in(run, activity)) if run else []


def _offers(activity: Activity, advice: Advice) -> list[Offer]:
    declined = {each.key: each for each in _ruled_out(activity)}
    options = [*advice.adopted, *(option for option in advice.options if option.change.kind != "together")]
    return [
        Offer(
            key=option.change.key,
            kind=option.change.kind,
            wording=f"{option.change.said[0]}.",
            effect=option.benefit or "It makes no difference to anyone over a limit, as the job now stands.",
            helps=option.helps,
            adopted=option in advice.adopted,
            reason=declined[option.change.key].reason if option.change.key in declined else "",
            cautions=tuple(caution for caution in option.change.cautions if caution != CHECK_IT_SUITS),
        )
        for option in options
    ]


def adopt(activity: Activity, key: str, by: User) -> Commitment:
    """Change the job as one of its options says. Adopting it twice changes nothing more."""
    activity.check_editable()
    if held := next((each for each in adopted(activity) if each.key == key), None):
        return held
    options = services.current(activity, by).options
    change = next((each.change for each in options if each.change.key == key and key != "together"), None)
    if change is None:
        raise InputError({"option": "That option would no longer help, as the job now stands."})
    with transaction.atomic():
        records = Records(activity)
        commitment = _decision(activity, key, by)
        commitment.kind, commitment.wording = change.kind, f"{change.said[0]}."
        commitment.edits = [records.change(*edit, by) for edit in edits_for(activity, change)]
        commitment.adopted, commitment.reason = True, ""
        commitment.save()
    return commitment


@transaction.atomic
def withdraw(activity: Activity, key: str, by: User) -> None:
    """Put back what a commitment changed. Later ones that changed the same things stay in force."""
    activity.check_editable()
    commitment, records = _decision(activity, key, by), Records(activity)
    if not commitment.adopted:
        return
    since = [each for each in adopted(activity) if each.updated_at > commitment.updated_at]
    resting = [each for each in since if overlap(each.edits, commitment.edits)]
    for each in (*reversed(resting), commitment):
        records.undo(each.edits, by)
    for each in resting:
        each.edits = records.redo(each.edits, by)
        each.save()
    commitment.adopted, commitment.edits = False, []
    commitment.save()


def rule_out(activity: Activity, key: str, reason: str, by: User) -> None:
    """Record why an option is not taken, or with no reason forget it."""
    commitment = _decision(activity, key, by)
    if reason == commitment.reason:
        return
    if any(each.key == key for each in adopted(activity)):
        raise Conflict("That option has been adopted. Withdraw it first.")
    if offer := next((each for each in last_offers(activity) if each.key == key), None):
        commitment.kind, commitment.wording = offer.kind, offer.wording
    elif not commitment.pk:
        raise InputError({"option": "There is no such option."})
    commitment.adopted, commitment.reason, commitment.edits = False, reason, []
    commitment.save()


def _decision(activity: Activity, key: str, by: User) -> Commitment:
    found = Commitment.objects.filter(activity=activity, key=key).first()
    found = found or Commitment(project=activity.project, activity=activity, key=key)
    found._history_user = by  # type: ignore[attr-defined]
    return found


def copy_commitments(source: Activity, copy: Activity) -> None:
    """Those on its crews and machines, which `copy` already has in the same order. Dates and barriers are its own."""
    ids = {was: now[1] for was, now in zip(Records(source).keys(), Records(copy).keys(), strict=True)}
    for each in adopted(source):
        edits: list[Edit] = each.edits
        if all(edit["record"] != "activity" or "moves_along" in edit["after"] for edit in edits):
            moved = [
                edit | {"id": ids[edit["record"], edit["id"]]} for edit in edits if (edit["record"], edit["id"]) in ids
            ]
            key = _key_in_copy(each, ids)
            Commitment.objects.create(
                project=copy.project,
                activity=copy,
                key=key,
                kind=each.kind,
                wording=each.wording,
                adopted=True,
                edits=moved,
            )


def _key_in_copy(commitment: Commitment, ids: dict[tuple[RecordKind, int], int]) -> str:
    kind, _, subject = commitment.key.partition(":")
    number, dash, rest = subject.partition("-")
    record: RecordKind = "crew" if kind in ("finish-early", "screen") else "plant"
    new = ids.get((record, int(number))) if number.isdecimal() else None
    return f"{kind}:{new}{dash}{rest}" if new else commitment.key
