"""Limiting or moving the fixed plant that causes an exceedance, by no more than is needed."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np
import shapely

from construction.methods.advice.changes import Change
from construction.methods.advice.trials import Bench, Trial
from construction.methods.prediction.inputs import Receivers
from construction.methods.prediction.levels import open_levels, total_db
from construction.methods.vibration.site import Placed

MOST_MACHINES = 3
LEAST_SHARE = 0.25
"""No machine is cut below this share of its flow or energy, or of the room that it has to work in."""
UNMAPPED_ROOM_M = 50
"""With no map, how much farther back a machine is assumed to be able to go."""
_CUTS_PCT = range(95, round(100 * LEAST_SHARE) - 1, -5)
CHECK_IT_SUITS = "Check that the change suits the work."


@dataclass(frozen=True)
class Machines:
    bench: Bench
    """With only the receivers that matter, so that searching is quick."""
    everyone: Receivers

    def fixes(self) -> Iterator[Change]:
        """Each useful change to one machine. A road crew's plant is as many, and as near, as the work needs."""
        now = self.bench.trial(Change())
        for placed in self._culprits(now):
            fixed = self.bench.crew_of.get(placed.id) is None
            for ladder in (*_energy_limits(placed), *([_fewer(placed), self._setbacks(placed)] if fixed else [])):
                if ladder and (found := mildest(ladder, self.bench.trial)).burden < now.burden:
                    yield found.change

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

    def _setbacks(self, placed: Placed) -> list[Change]:
        # Piles and charges go where the design puts them.
        if placed.fields["kind"] in ("piling", "blasting", "tunnelling"):
            return []
        place = shapely.from_wkt(placed.place)
        if isinstance(place, shapely.LineString | shapely.MultiLineString):
            return []  # Work along a road has to pass every house on it.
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


def _change(placed: Placed, said: str, caution: str = CHECK_IT_SUITS, **fields: float) -> Change:
    subject = f"{placed.id}-{next(iter(fields))}"
    return Change((said,), (caution,), plant={placed.id or 0: dict(fields)}, kind="limit", subject=subject)


def _energy_limits(placed: Placed) -> Iterator[list[Change]]:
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


def _fewer(placed: Placed) -> list[Change]:
    fields, name = placed.fields, f"“{placed.fields['name']}”"
    if fields["lp10_db"] is None:
        return []
    if fields["motion"] == "fast":
        flows = [_round_down(fields["vehicles_per_hour"] * pct / 100) for pct in _CUTS_PCT]
        return [
            _change(placed, f"Limit {name} to {flow:g} passes an hour", vehicles_per_hour=flow)
            for flow in flows
            if flow >= 1
        ]
    fewer = range(fields["quantity"] - 1, 0, -1)
    return [_change(placed, f"Run only {count} of {name} at a time", quantity=count) for count in fewer]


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
