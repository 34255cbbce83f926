"""Swapping, limiting or moving the machines that cause an exceedance."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np
import shapely

from construction.methods.advice.changes import Change, Fields, changed_machine
from construction.methods.advice.trials import Bench, Trial
from construction.methods.prediction.inputs import Receivers
from construction.methods.prediction.levels import open_levels, total_db
from construction.methods.vibration.site import Placed

MOST_MACHINES = 3
LEAST_SHARE = 0.25
"""No machine is cut below this share of its on-time, flow or energy, or of the room that it has to work in."""
UNMAPPED_ROOM_M = 50
"""With no map, how much farther back a machine is assumed to be able to go."""
_CUTS_PCT = range(95, round(100 * LEAST_SHARE) - 1, -5)
CHECK_IT_SUITS = "Check that the change suits the work."


@dataclass(frozen=True)
class Machines:
    bench: Bench
    """With only the receivers that matter, so that searching is quick."""
    everyone: Receivers
    alternatives: Mapping[int, Sequence[Fields]]

    def fixes(self, so_far: Trial) -> Iterator[Trial]:
        """Each useful change to one machine, on top of the changes so far."""
        for placed in self._culprits(so_far):
            now = changed_machine(placed, so_far.change)
            done = so_far.change.plant.get(placed.id or 0, {})
            for ladder in self._ladders(now):
                if ladder and not done.keys() & ladder[0].plant[placed.id or 0].keys():
                    found = mildest(ladder, lambda step: self.bench.trial(so_far.change + step))
                    if found.burden < so_far.burden:
                        yield found

    def _culprits(self, trial: Trial) -> list[Placed]:
        """The machines with the greatest share of the noise excess, and those that govern vibration."""
        ids: list[int | None] = []
        if trial.noise.over.any():
            levels = open_levels(self.bench.site.only(trial.noise.over), trial.work)
            shares = (10 ** ((levels.laeq_db - total_db(levels.laeq_db)) / 10)).mean(axis=1)
            ids += [trial.work.plant[row].id for row in np.argsort(-shares, kind="stable")[:MOST_MACHINES]]
            if (trial.noise.lafmax_excess_db > 0).any():
                ids.append(trial.work.plant[int(np.nan_to_num(levels.lafmax_db).max(axis=1).argmax())].id)
        if trial.shaking:
            governing = np.unique(trial.shaking.result.machine[trial.vibration_category > 0])
            ids += [trial.shaking.job.plant[row].id for row in governing]
        return [placed for placed in self.bench.machines if placed.id in ids]

    def _ladders(self, placed: Placed) -> Iterator[list[Change]]:
        """Each kind of change, as steps from the mildest to the most severe."""
        for entry in self.alternatives.get(placed.id or 0, ()):
            yield [_swap(placed, entry)]
        yield from _limits(placed)
        yield self._setbacks(placed)

    def _setbacks(self, placed: Placed) -> list[Change]:
        # Piles and charges go where the design puts them.
        if placed.fields["kind"] in ("piling", "blasting", "tunnelling"):
            return []
        place = shapely.from_wkt(placed.place)
        is_mapped = place is not None and self.everyone.located.any()
        typed_m = self.everyone.distance_m[~self.everyone.located] if is_mapped else self.everyone.distance_m
        nearest_typed_m = np.fmin.reduce(typed_m, initial=math.inf)
        if is_mapped:
            clearances = _clearances_m(place, self.everyone)
            nearest_m, farthest_m = clearances.min(), np.quantile(clearances, 1 - LEAST_SHARE)
        elif math.isfinite(nearest_typed_m):
            nearest_m, farthest_m = nearest_typed_m, nearest_typed_m + UNMAPPED_ROOM_M
        else:
            return []
        return [
            _unchecked_setback(placed, metres, max(nearest_typed_m, placed.setback_m))
            if metres > nearest_typed_m
            else _setback(placed, metres, float(np.mean(clearances >= metres)))
            for metres in range(5 * int(max(nearest_m, placed.setback_m) // 5) + 5, int(farthest_m) + 1, 5)
        ]


def mildest(ladder: Sequence[Change], tried: Callable[[Change], Trial]) -> Trial:
    """The first step that does as well as the last. No step does worse than the one before it."""
    best = tried(ladder[-1])
    too_mild, enough = -1, len(ladder) - 1
    while enough - too_mild > 1:
        middle = (too_mild + enough) // 2
        if (trial := tried(ladder[middle])).burden <= best.burden:
            enough, best = middle, trial
        else:
            too_mild = middle
    return best


def _change(placed: Placed, said: str, caution: str = CHECK_IT_SUITS, **fields: object) -> Change:
    return Change((said,), (caution,), plant={placed.id or 0: fields})


def _swap(placed: Placed, entry: Fields) -> Change:
    swap = _change(placed, f"Swap “{placed.fields['name']}” for “{entry['name']}”", CHECK_IT_SUITS, **entry)
    if placed.fields["lafmax10_db"] is not None and entry["lafmax10_db"] is None:
        lost = f"“{entry['name']}” has no maximum level (LAFmax) on record, so that is no longer assessed."
        return replace(swap, cautions=(*swap.cautions, lost))
    return swap


def _limits(placed: Placed) -> Iterator[list[Change]]:
    fields, name = placed.fields, f"“{placed.fields['name']}”"
    if charge_kg := fields.get("charge_kg"):
        charges = [_round_down(charge_kg * 0.8**step) for step in range(1, 14)]
        trial_blasts = "The charge is indicative until trial blasts confirm it."
        yield [
            _change(placed, f"Fire no more than {kg:g} kg in one delay", trial_blasts, charge_kg=kg) for kg in charges
        ]
    if energy_j := fields.get("energy_j"):
        energies = [_round_down(energy_j * pct / 100) for pct in _CUTS_PCT]
        yield [_change(placed, f"Limit {name} to {j / 1000:g} kJ a blow", energy_j=j) for j in energies]
    if fields["lp10_db"] is None:
        return
    if fields["motion"] == "fast":
        flows = [_round_down(fields["vehicles_per_hour"] * pct / 100) for pct in _CUTS_PCT]
        yield [
            _change(placed, f"Limit {name} to {flow:g} passes an hour", vehicles_per_hour=flow)
            for flow in flows
            if flow >= 1
        ]
        return
    fewer = range(fields["quantity"] - 1, 0, -1)
    yield [_change(placed, f"Run only {count} of {name} at a time", quantity=count) for count in fewer]
    yield [
        _change(placed, f"Run {name} for no more than {pct * 0.15:.3g} minutes in any 15", on_time_pct=pct)
        for pct in (80, 60, 40, 20)
        if LEAST_SHARE * fields["on_time_pct"] <= pct < fields["on_time_pct"]
    ]


def _round_down(value: float) -> float:
    """To two significant figures."""
    unit = 10.0 ** (math.floor(math.log10(value)) - 1)
    return float(f"{math.floor(value / unit + 1e-9) * unit:.2g}")


def _setback(placed: Placed, metres: int, share_left: float) -> Change:
    name = placed.fields["name"]
    caution = f"That leaves “{name}” about {share_left:.0%} of its work area. The rest needs another method."
    return _change(placed, f"Keep “{name}” at least {metres} m from every receiver", caution, setback_m=metres)


def _unchecked_setback(placed: Placed, metres: int, now_m: float) -> Change:
    """The condition is part of the instruction, so that it goes with it into variants and documents."""
    said = (
        f"If the site has room, keep “{placed.fields['name']}” at least {metres} m from every receiver, "
        f"which is {metres - now_m:.3g} m farther back than now"
    )
    caution = "Distances are typed, so nothing shows that there is room, or that the job can be done from there."
    return replace(_change(placed, said, caution, setback_m=metres), needs_room=True)


def _clearances_m(place: shapely.Geometry, receivers: Receivers) -> np.ndarray:
    """The distance to the nearest receiver from points spread evenly over a place."""
    if place.area:
        west, south, east, north = place.bounds
        cell = max(math.sqrt(place.area / 400), math.sqrt((east - west) * (north - south) / 40_000))
        x, y = np.meshgrid(np.arange(west + cell / 2, east, cell), np.arange(south + cell / 2, north, cell))
        inside = shapely.contains_xy(place, x, y)
        samples = shapely.points(x[inside], y[inside]) if inside.any() else [place.representative_point()]
    elif place.length:
        samples = shapely.line_interpolate_point(place, np.linspace(0, 1, 200), normalized=True)
    else:
        samples = shapely.get_parts(place)
    return shapely.STRtree(receivers.points).query_nearest(samples, return_distance=True, all_matches=False)[1]
