"""Advice as it is stored and shown."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from assessments.methods.counting import counted
from assessments.methods.decibels import whole_db
from construction.methods.advice.changes import Change
from construction.methods.advice.trials import Trial
from construction.methods.prediction.inputs import Receivers
from construction.methods.vibration.assessment import CHECK_NAMES
from construction.methods.vibration.findings import level_text

Step = Literal["hours", "plant", "barrier", "together"]


@dataclass(frozen=True)
class Affected:
    """A receiver that is over a limit."""

    receiver: int
    label: str
    reason: str


@dataclass(frozen=True)
class Effect:
    noise_over: int
    vibration_over: int
    over: int
    unassessed: tuple[str, ...]
    worst_receiver: int
    worst_label: str
    laeq_db: float | None
    """At the receiver that is worst affected before any change, as are the next three."""
    limit_db: float | None
    ppv_mm_s: float | None
    vibration: str
    still_over: tuple[Affected, ...]
    """The worst of them."""
    needs_room: bool = False

    @property
    def complies(self) -> bool:
        return not (self.over or self.unassessed or self.needs_room)

    @property
    def tone(self) -> Literal["good", "warn", "bad"]:
        return "bad" if self.over else "good" if self.complies else "warn"

    @property
    def verdict(self) -> str:
        if self.over:
            return f"{self.over:,} still over{', if there is room' if self.needs_room else ''}"
        if self.unassessed:
            return "Vibration not assessed"
        return "Only if there is room" if self.needs_room else "Nobody is over"

    @property
    def sentence(self) -> str:
        levels = [] if self.laeq_db is None else [f"{whole_db(self.laeq_db)} dB"]
        if levels:
            levels[0] += " while it is empty" if self.limit_db is None else f" against {self.limit_db:g} dB"
        levels += [f"vibration of {self.vibration}"] if self.vibration else []
        said = f"{self.worst_label} would get {', and '.join(levels)}."
        if self.noise_over and self.vibration_over:
            noisy, shaken = (counted(count, "receiver") for count in (self.noise_over, self.vibration_over))
            said += f" Noise is over the limit at {noisy}, and vibration at {shaken}."
        if self.unassessed:
            said += f" There is no vibration data for “{'” or “'.join(self.unassessed)}”: get it measured."
        return said


@dataclass(frozen=True)
class Option:
    step: Step
    change: Change
    effect: Effect
    helps: int = 0
    """How many buildings that are over a limit it leaves better off."""
    benefit: str = ""


@dataclass(frozen=True)
class Advice:
    now: Effect
    options: tuple[Option, ...] = ()
    """From the most helpful. Other hours come last, as the hours were presumably chosen for a reason."""
    talk_to: tuple[Affected, ...] = ()
    relocate: tuple[Affected, ...] = ()
    """From the activity as it stands, whatever an option could do."""
    treat: tuple[Affected, ...] = ()
    adopted: tuple[Option, ...] = ()
    """The commitments already made. Each one's benefit is against the activity without it."""

    @property
    def best(self) -> Option | None:
        """The first that complies, or else the one that leaves fewest over."""
        return min(self.options, key=lambda each: (each.effect.over, not each.effect.complies), default=None)

    @property
    def tone(self) -> Literal["good", "warn", "bad"]:
        return self.best.effect.tone if self.best else self.now.tone

    @property
    def sentence(self) -> str:
        if not self.now.over:
            return "Nobody is over a limit that could be assessed, so there is nothing to fix."
        if self.best and not self.best.effect.over:
            first, *others = self.best.change.said
            changes = f"{len(others) + 1} changes together bring" if others else f"{first}. That brings"
            gap = ", but some vibration then has no data and is not assessed" if self.best.effect.unassessed else ""
            if self.best.effect.needs_room:
                return (
                    "No sure fix was found. Moving plant back would meet the limits, but with typed distances "
                    f"nothing shows that the site has room{gap.replace('but', 'and')}."
                )
            return f"{changes} everyone within the limits{gap}."
        left = self.best.effect.over if self.best else self.now.over
        staying = counted(left, "receiver stays", "receivers stay")
        if left >= self.now.over:
            return f"Nothing that was tried achieves the limits: {staying} over."
        room = ", if the site has room to move plant back" if self.best and self.best.effect.needs_room else ""
        return f"Nothing that was tried achieves the limits. At best, {staying} over, from {self.now.over:,} now{room}."


MOST_LISTED = 25


def effect_of(trial: Trial, receivers: Receivers, worst: int) -> Effect:
    shaking = trial.shaking.result if trial.shaking and trial.vibration_category[worst] >= 0 else None
    return Effect(
        noise_over=int(trial.noise.over.sum()),
        vibration_over=int((trial.vibration_category > 0).sum()),
        over=int(trial.over.sum()),
        unassessed=trial.unassessed,
        worst_receiver=int(receivers.ids[worst]),
        worst_label=receivers.labels[worst],
        laeq_db=_known(trial.noise.laeq_db[worst]),
        limit_db=_known(trial.noise.limit_db[worst]),
        ppv_mm_s=_known(shaking.free_field_mm_s[worst]) if shaking else None,
        vibration=_vibration_at(trial, worst) if shaking else "",
        still_over=worst_first(trial, receivers, trial.over, MOST_LISTED),
        needs_room=trial.change.needs_room,
    )


def worst_first(
    trial: Trial, receivers: Receivers, chosen: np.ndarray, most: int | None = None
) -> tuple[Affected, ...]:
    order = np.argsort(-trial.excess_db, kind="stable")
    return tuple(
        Affected(int(receivers.ids[at]), receivers.labels[at], _reason(trial, at)) for at in order[chosen[order]][:most]
    )


def _reason(trial: Trial, at: int) -> str:
    noise, reasons = trial.noise, []
    if noise.excess_db[at] > 0:
        reasons.append(f"{noise.excess_db[at]:g} dB over the {noise.at['period'][at].short_name} limit")
    if noise.lafmax_excess_db[at] > 0:
        reasons.append(f"{noise.lafmax_excess_db[at]:g} dB over the limit on the loudest moment")
    if (category := trial.vibration_category[at]) > 0:
        reasons.append(f"vibration of {_vibration_at(trial, at)}, over Category {'A' if category == 1 else 'B'}")
    return "; ".join(reasons)


def _vibration_at(trial: Trial, at: int) -> str:
    assert trial.shaking
    result = trial.shaking.result
    return level_text(CHECK_NAMES[result.check[at]], result.level[at], result.limit_a[at], result.limit_b[at])


def _known(value: float) -> float | None:
    return None if np.isnan(value) else float(value)
