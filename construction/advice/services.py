"""Finding an activity's advice, and applying one of its options as a variant."""

from dataclasses import replace

from django.db import transaction

from assessments.accounts.models import User
from assessments.errors import InputError
from assessments.records.models import Conflict
from assessments.runs import services as runs
from assessments.runs.models import Run
from construction.activities.models import Activity
from construction.activities.services import make_variant
from construction.advice.edits import Records, activity_values
from construction.advice.runs import ADVICE, STORED
from construction.methods.advice.changes import Change
from construction.methods.advice.report import Advice
from construction.predictions import services as predictions


def start(activity: Activity, user: User | None = None) -> Run:
    return runs.start(activity.project, ADVICE, activity, user=user)


def advice_in(run: Run, activity: Activity) -> Advice:
    """Without other hours, once a reason has been given for these."""
    advice = STORED.validate_python(run.document("advice"))
    if not (activity.night_reason.strip() or activity.night_requests.active().exists()):
        return advice
    return replace(advice, options=tuple(option for option in advice.options if option.change.kind != "hours"))


def current_run(activity: Activity) -> Run | None:
    """The latest search, unless its inputs have changed since."""
    run = runs.latest_complete(ADVICE, activity)
    return None if run is None or runs.stale_reason(run, activity) else run


def current(activity: Activity, user: User | None = None) -> Advice:
    """Up-to-date advice, worked out here and now if need be."""
    return advice_in(current_run(activity) or runs.run_now(activity.project, ADVICE, activity, user=user), activity)


@transaction.atomic
def apply(activity: Activity, run_id: int, number: int, by: User | None) -> Activity:
    """Save option `number` of that search as a variant, and start its prediction."""
    run = current_run(activity)
    if run is None or run.pk != run_id:
        raise Conflict(
            "The activity, its surroundings or the method have changed since that advice. Look for fixes again."
        )
    options = advice_in(run, activity).options
    if not 0 <= number < len(options):
        raise InputError({"option": "There is no such option."})
    variant = add_variant(activity, options[number].change, by)
    predictions.start(activity.project, by)
    return variant


@transaction.atomic
def add_variant(activity: Activity, change: Change, by: User | None) -> Activity:
    variant = make_variant(
        activity,
        by=by,
        note="\n".join(f"{said}." for said in change.said),
        changes=activity_values(activity, change),
        plant_changes=change.plant,
    )
    records = Records(variant)
    for crew, copy in zip(activity.crews.active(), variant.crews.active(), strict=True):
        if crew.pk in change.crews:
            records.change("crew", copy.pk, change.crews[crew.pk], by)
    return variant
