"""Receivers that were archived, moved, reclassified or marked as not in use."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from django.db.models import Q

from assessments.issuing.authors import authors
from assessments.issuing.choices import Choice
from assessments.methods.counting import counted
from assessments.methods.wording import some_of
from assessments.projects.models import Project
from assessments.receivers.models import Receiver
from construction.activities.models import Activity
from construction.methods.addresses import comparable, delivery_order
from construction.noise.rows import Row
from construction.schedules.rests_on.trials import Effect, Tally, Trials, altered, excess_at

NEAR_M = 200
"""A receiver that would be within its limits is still named this near, where vibration may matter."""
MOST_NAMED = 15
_MOST_OVER = 100
_MOST_CLOSED_NAMED = 5

_FIELDS = {
    "archived": ("archived_at",),
    "moved": ("x", "y", "distance_m", "floors", "height_m"),
    "reclassified": ("use", "is_ppf"),
    "unoccupied": ("occupied_days", "occupied_from", "occupied_to"),
    "closed": ("occupied_days", "occupied_from", "occupied_to"),
}
_SLEPT_IN = ("dwelling", "rest-home", "hospital", "accommodation")
_SAID = {
    "archived": "archived, so left out",
    "moved": "moved or lowered",
    "reclassified": "given a use with a higher limit",
    "unoccupied": "marked as not in use during some or all of the work",
    "closed": "taken as closed outside their usual hours",
}
_ALWAYS = {"occupied_days": "all", "occupied_from": None, "occupied_to": None}


@dataclass(frozen=True)
class _Undone:
    """One receiver with one choice undone."""

    kind: str
    record: Receiver
    state: Receiver
    replaces: Receiver | None
    """The current receiver that stands for it."""


def choices(trials: Sequence[Trials]) -> Iterator[Choice]:
    """For several activities, each choice gives the result of the one that it changes most."""
    candidates = list(_candidates(trials[0].activity.project))
    lowered = [(trial, _lowered(trial, candidates)) for trial in trials]
    kinds = [kind for kind in _FIELDS if any(each.kind == kind for _, found in lowered for each, _ in found)]
    for kind in kinds:
        chosen = [(trial, [pair for pair in found if pair[0].kind == kind]) for trial, found in lowered]
        records = list({each.record.pk: each.record for _, found in chosen for each, _ in found}.values())
        over = {each.record.label for _, found in chosen for each, row in found if row.over}
        names = sorted({record.label for record in records}, key=lambda name: (name not in over, delivery_order(name)))
        shown = some_of(names, _MOST_CLOSED_NAMED if kind == "closed" else max(MOST_NAMED, min(len(over), _MOST_OVER)))
        what = f"{counted(len(names), 'receiver')} {_SAID[kind]}: {shown}."
        yield Choice(kind, what, receivers=tuple(names), **authors(records, *_FIELDS[kind]), **_without(chosen))
    if len(set(kinds) - {"closed"}) > 1 and (together := _without(lowered)).get("changes_answer"):
        everyone = {each.record.pk: each.record for _, found in lowered for each, _ in found}
        by = authors(list(everyone.values()), *(name for kind in kinds for name in _FIELDS[kind]))
        yield Choice("receivers", "Those changes to receivers, taken together.", **by, **together)


def _without(lowered: Sequence[tuple[Trials, Sequence[tuple[_Undone, Row]]]]) -> Effect:
    tallies = [(trial, _tally(trial, found)) for trial, found in lowered if found]
    trial, tally = max(tallies, key=lambda pair: (pair[1].over - pair[0].now.over, pair[1].excess_db))
    effect = tally.against(trial.now)
    if len(lowered) > 1 and effect.get("changes_answer"):
        effect["without"] = f"{trial.activity}: {effect['without']}"
    return effect


def _tally(trial: Trials, found: Sequence[tuple[_Undone, Row]]) -> Tally:
    worst = {(each.replaces or each.record).pk: row for each, row in sorted(found, key=lambda pair: excess_at(pair[1]))}
    return trial.with_rows(list(worst.values()), worst)


def _lowered(trial: Trials, candidates: Sequence[_Undone]) -> list[tuple[_Undone, Row]]:
    others = Activity.objects.filter(project=trial.activity.project_id).exclude(pk=trial.activity.pk)
    of_other_jobs = set(others.values_list("nearest_receiver", flat=True)) - {trial.activity.nearest_receiver_id}
    candidates = [each for each in candidates if each.record.pk not in of_other_jobs]
    found = []
    for each, row in zip(candidates, trial.rows_at([each.state for each in candidates]), strict=True):
        now = trial.result.row(each.replaces.pk) if each.replaces else None
        is_near = row.distance_m is not None and row.distance_m <= NEAR_M
        # Vibration is judged by distance, even where there is no noise limit.
        was_nearer = now is None or (is_near and (row.distance_m or 0) < (now.distance_m or 0) - 1)
        if (row.over or is_near) and (was_nearer or (now and excess_at(row) > excess_at(now))):
            found.append((each, row))
    return found


def _candidates(project: Project) -> Iterator[_Undone]:
    everyone = Receiver.objects.filter(project=project)
    edited = Receiver.history.filter(project=project, history_type="~").values("id")
    limited = ~Q(occupied_days="all") | Q(occupied_from__isnull=False)
    earlier: dict[int, list[Receiver]] = defaultdict(list)
    for state in Receiver.history.filter(id__in=edited):
        earlier[state.id].append(state.instance)
    records = list(everyone.filter(Q(pk__in=edited) | limited | Q(archived_at__isnull=False)))
    successors = _successors(project, [record for record in records if record.archived_at])
    for record in records:
        if not record.archived_at:
            yield from _earlier_states(record, earlier[record.pk])
            continue
        successor = successors.get(comparable(record.label))
        for state in _distinct([record, *earlier[record.pk]], [name for names in _FIELDS.values() for name in names]):
            in_use = _ALWAYS if state.occupied_days == "never" else {}
            yield _Undone("archived", record, altered(state, {"label": record.label, **in_use}), successor)


def _earlier_states(record: Receiver, states: Sequence[Receiver]) -> Iterator[_Undone]:
    if record.occupied_days != "all" or record.occupied_from is not None:
        is_slept_in = any(state.use in _SLEPT_IN for state in (record, *states))
        kind = "unoccupied" if is_slept_in or record.occupied_days == "never" else "closed"
        # Its earlier places and uses too, or one change could hide another.
        for state in _distinct([record, *states], [*_FIELDS["moved"], *_FIELDS["reclassified"]]):
            yield _Undone(kind, record, altered(state, {"label": record.label, **_ALWAYS}), record)
    for kind in ("moved", "reclassified"):
        for state in _distinct([record, *states], _FIELDS[kind])[1:]:
            yield _Undone(kind, record, altered(record, {name: getattr(state, name) for name in _FIELDS[kind]}), record)


def _distinct(states: Sequence[Receiver], fields: Sequence[str]) -> list[Receiver]:
    found: dict[tuple[object, ...], Receiver] = {}
    for state in states:
        found.setdefault(tuple(getattr(state, name) for name in fields if name != "archived_at"), state)
    return list(found.values())


def _successors(project: Project, archived: Sequence[Receiver]) -> dict[str, Receiver]:
    """Current receivers at the addresses of archived ones, as when a list has been uploaded again."""
    wanted = {comparable(record.label) for record in archived}
    current = Receiver.objects.active_in(project).only("label") if wanted else ()
    return {address: each for each in current if (address := comparable(each.label)) in wanted}
