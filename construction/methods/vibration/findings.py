"""What an activity's assessment comes to, in a form small enough to store and to show."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from assessments.methods.counting import counted
from construction.methods.vibration.assessment import CHECK_NAMES, NEAREST_M
from construction.methods.vibration.checks import Building
from construction.methods.vibration.criteria import OVER_A, OVER_B, obligations
from construction.methods.vibration.flags import Flag, flags
from construction.methods.vibration.reach import Setbacks, largest_charge, setbacks
from construction.methods.vibration.site import Assessed
from construction.methods.vibration.sources import SOURCES, Blasting
from construction.methods.vibration.wording import level_text, limit_text, ppv_text, rounded_down
from construction.methods.vibration.working import source_warnings

_WHERE = {
    "damage": "at the foundation",
    "day": "indoors by day",
    "night": "indoors at night",
    "blasting": "from blasting",
    "airblast": "of airblast",
    "ground-borne-day": "of ground-borne noise by day",
    "ground-borne-night": "of ground-borne noise at night",
}


@dataclass(frozen=True)
class Charge:
    largest_kg: float
    cautious_kg: float
    limited_by: str
    receiver_label: str


@dataclass(frozen=True)
class MachineFinding:
    item: int | None
    name: str
    method: str
    reference: str
    setbacks: Setbacks | None
    """None for a machine that could not be assessed."""
    charge: Charge | None = None

    @property
    def setback_texts(self) -> list[str]:
        if self.setbacks is None:
            return ["Not assessed"] * 3
        # Ground with no damping gives tens of kilometres, which is far beyond what the formula can say.
        return [
            "Over 5 km" if metres is None or metres > 5000 else f"{max(metres, 1):,} m"
            for metres in vars(self.setbacks).values()
        ]

    @property
    def charge_sentence(self) -> str:
        if not (charge := self.charge):
            return ""
        largest, cautious = rounded_down(charge.largest_kg), rounded_down(charge.cautious_kg)
        worst_case = (
            "" if cautious == largest else f", or {cautious} kg if the site gives four times the usual vibration"
        )
        return (
            f"{self.name}: the largest charge within Category A is about {largest} kg a delay{worst_case}. It is "
            f"set by {charge.limited_by} at {charge.receiver_label}, and is indicative until trial blasts."
        )


@dataclass(frozen=True)
class SurveyNeed:
    receiver: int
    label: str
    foundation_mm_s: float
    category: int


@dataclass(frozen=True)
class Findings:
    summary: str
    tone: Literal["good", "warn", "bad"]
    complete: bool
    over: int
    """Receivers over Category A, including those over B."""
    over_b: int
    unassessed: tuple[str, ...]
    """Machines that shake the ground and have no data. While there are any, the activity has not passed."""
    machines: tuple[MachineFinding, ...]
    survey: tuple[SurveyNeed, ...]
    flags: tuple[Flag, ...]
    together: str
    """The upper bound from machines that can run at once, or "" if there is only one."""
    warnings: tuple[str, ...]

    @property
    def obligations(self) -> list[str]:
        return obligations(bool(self.over) + bool(self.over_b))


def findings(assessed: Assessed) -> Findings:
    category = assessed.result.category
    over, over_b = int((category >= OVER_A).sum()), int((category == OVER_B).sum())
    unassessed = tuple(machine.name for machine in assessed.machines if machine.source is None)
    complete = not unassessed and len(category) > 0 and not np.isnan(assessed.distances_m).any()
    return Findings(
        summary=" ".join(filter(None, [_verdict(assessed, over, over_b, complete), _missing(unassessed)])),
        tone="bad" if over_b else "good" if complete and not over else "warn",
        complete=complete,
        over=over,
        over_b=over_b,
        unassessed=unassessed,
        machines=tuple(_machine(assessed, number) for number in range(len(assessed.machines))),
        survey=_survey(assessed),
        flags=tuple(flags(assessed)),
        together=_together(assessed),
        warnings=tuple(_warnings(assessed)),
    )


def _verdict(assessed: Assessed, over: int, over_b: int, complete: bool) -> str:
    if not len(assessed.worst_first):
        has_data = any(machine.source for machine in assessed.machines)
        return "Vibration is not assessed: no receiver has a known distance from this work." if has_data else ""
    result, worst = assessed.result, assessed.worst_first[0]
    check, a, b = CHECK_NAMES[result.check[worst]], result.limit_a[worst], result.limit_b[worst]
    figure = (
        f"{assessed.site.receivers.labels[worst]}, with {level_text(check, result.level[worst], a, b)} {_WHERE[check]} "
        f"against {limit_text(check, a)} ({assessed.machines[result.machine[worst]].name})"
    )
    if not over:
        scope = "at every receiver" if complete else "as far as it could be assessed"
        return f"Vibration is within Category A {scope}. The nearest to the limit is {figure}."
    return f"{counts_in_words(over, over_b)} The worst is {figure}."


def counts_in_words(over: int, over_b: int) -> str:
    """
    >>> counts_in_words(1, 1)
    '1 building is over vibration Category A, and over Category B.'
    """
    which = "and" if over == 1 else f"{over_b:,} of them"
    higher = f", {which} over Category B" if over_b else ""
    return f"{counted(over, 'building is', 'buildings are')} over vibration Category A{higher}."


def _missing(names: tuple[str, ...]) -> str:
    return f"Vibration is not assessed, for lack of data, from: {', '.join(names)}." if names else ""


def _machine(assessed: Assessed, number: int) -> MachineFinding:
    placed, source, rules = assessed.job.plant[number], assessed.machines[number].source, assessed.site.rules
    name, reference = placed.machine.name, placed.fields.get("vibration_reference", "")
    if source is None:
        wanted = "Method B needs the project's FWD test" if placed.machine.source else "No vibration data"
        return MachineFinding(placed.id, name, wanted, "", None)
    charge = None
    if isinstance(source, Blasting) and (
        found := largest_charge(source, assessed.distances_m[number], assessed.buildings, rules)
    ):
        label = assessed.site.receivers.labels[found.receiver]
        charge = Charge(found.charge_kg, found.cautious_kg, found.limited_by, label)
    reach = setbacks(source, assessed.buildings.kinds or (Building(),), rules)
    return MachineFinding(placed.id, name, SOURCES[placed.fields["vibration_source"]].title, reference, reach, charge)


def _survey(assessed: Assessed) -> tuple[SurveyNeed, ...]:
    result, receivers = assessed.result, assessed.site.receivers
    needs = (
        SurveyNeed(
            int(receivers.ids[at]),
            receivers.labels[at],
            float(result.foundation_mm_s[at]),
            int(result.damage_category[at]),
        )
        for at in np.flatnonzero(result.needs_survey)
    )
    return tuple(sorted(needs, key=lambda need: -need.foundation_mm_s))


def _together(assessed: Assessed) -> str:
    count = sum(each.quantity for each in assessed.machines if each.source and not isinstance(each.source, Blasting))
    sums = assessed.result.together_mm_s
    if count < 2 or np.isnan(sums).all():
        return ""
    worst = int(np.nanargmax(sums))
    return (
        f"{count} vibrating machines can run at once, and each is judged alone. Added together they could reach "
        f"{ppv_text(sums[worst])} mm/s on open ground at {assessed.site.receivers.labels[worst]}, "
        "which is an upper bound. Near buildings, run them one at a time."
    )


def _warnings(assessed: Assessed) -> list[str]:
    names_by_warning: dict[str, list[str]] = {}
    for number, machine in enumerate(assessed.machines):
        if machine.source:
            for warning in (*source_warnings(machine.source, assessed.site.rules), *_range_warnings(assessed, number)):
                names_by_warning.setdefault(warning, []).append(machine.name)
    warnings = [f"{', '.join(names)}: {warning}" for warning, names in names_by_warning.items()]
    nearest_m = np.fmin.reduce(assessed.distances_m)
    if unplaced := int(np.isnan(assessed.distances_m).any(axis=0).sum()):
        warnings.append(
            f"{counted(unplaced, 'receiver has', 'receivers have')} no known distance from some or all of the plant."
        )
    if inside := int((nearest_m <= NEAREST_M).sum()):
        warnings.append(f"{counted(inside, 'receiver is', 'receivers are')} in or at the work, and taken as 1 m away.")
    if assessed.site.rules.criteria.din_4150:
        warnings.append("The DIN 4150-3 values have not been checked against the standard's text.")
    return warnings


def _range_warnings(assessed: Assessed, number: int) -> list[str]:
    """For the nearest receiver, and the furthest that this machine puts over a limit."""
    source, result, distances = assessed.machines[number].source, assessed.result, assessed.distances_m[number]
    if source is None or np.isnan(distances).all():
        return []
    over = distances[(result.machine == number) & (result.category >= OVER_A)]
    ends = {float(np.nanmin(distances)), *([float(over.max())] if len(over) else [])}
    return [warning for distance in sorted(ends) for warning in source.distance_warnings(distance)]
