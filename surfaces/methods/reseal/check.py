"""The reseal check: each change of surface with its change in noise and its PPFs, the worst first."""

from contextlib import suppress
from dataclasses import dataclass, field
from functools import cache

import numpy as np
import shapely
from numpy.typing import NDArray

from assessments.errors import InputError
from surfaces.methods import spread
from surfaces.methods.candidates import Row, paved_width_m
from surfaces.methods.corrections import CorrectionSet
from surfaces.methods.names import known_surface
from surfaces.methods.reseal import actions, impact
from surfaces.methods.reseal.changes import Change, Layer, find_changes, top_layers, when
from surfaces.methods.reseal.corridor import Corridor, Floats
from surfaces.methods.reseal.nearby import Nearby
from surfaces.methods.surface_warnings import Feature, alongside, meets

Samples = NDArray[np.intp]
LANE_M = 3.5
_ANY_SPEED_KMH = 80
_NOWHERE = np.empty(0, np.intp)
_READINGS = {
    "similar": "Residents should hear much the same.",
    "quieter": "To choose it for noise alone needs an approved business case.",
}


@dataclass
class Findings:
    changes: list[Row]
    ppfs: list[Row] = field(default_factory=list)
    """Each PPF's level before and after all of the changes together."""
    notes: list[str] = field(default_factory=list)


class Check:
    """`traffic` is the (heavy percent, speed) for a row that gives none and is not on the scenario's roads."""

    def __init__(
        self,
        corrections: CorrectionSet,
        traffic: tuple[float | None, float | None],
        corridor: Corridor | None = None,
        required: list[Feature] | None = None,
        nearby: Nearby | None = None,
        pricing: actions.Pricing | None = None,
    ) -> None:
        self.corrections, self.traffic, self.corridor, self.required = corrections, traffic, corridor, required or []
        self.nearby, self.pricing = nearby, pricing or actions.Pricing()
        self._correction, self._alternative = cache(self._look_up), cache(self._find_alternative)
        self._change_2014_db = cache(self._find_change_2014_db)
        self._notes: dict[str, None] = {}

    def run(self, laid: list[Layer], planned: list[Layer]) -> Findings:
        modelled = self.corridor.modelled_layers() if self.corridor else []
        changes = sorted(find_changes(modelled, laid, planned), key=lambda change: when(change.after.date))
        samples = [self._samples(change.after.road, change.start_m, change.end_m) for change in changes]
        rows = [self._row(change, own) for change, own in zip(changes, samples, strict=True)]
        placed = [(row, own) for row, own in zip(rows, samples, strict=True) if len(own)]
        ppfs = self._add_neighbours(self.corridor, laid, placed) if self.corridor else []
        for change, row, own in zip(changes, rows, samples, strict=True):
            self._advise(row, change, own, is_planned=bool(planned))
        rows.sort(key=_seriousness)
        return Findings([row | {"rank": rank} for rank, row in enumerate(rows, start=1)], ppfs, list(self._notes))

    def _samples(self, road: str, start_m: float, end_m: float) -> Samples:
        return self.corridor.samples(road, start_m, end_m) if self.corridor else _NOWHERE

    def _look_up(self, surface: str, heavy_pct: float | None, speed_kmh: float | None) -> float | str:
        """The correction, or why there is none."""
        try:
            found = self.corrections.correct(surface, heavy_pct, speed_kmh)
        except InputError as error:
            if "surface" not in error.errors:
                return f"{self.corrections.name} needs the speed and the share of heavy vehicles."
            return error.errors["surface"][0]
        self._notes |= dict.fromkeys(found.notes)
        return found.correction_db

    def _correction_of(self, layer: Layer, traffic_from: Layer, samples: Samples) -> float | str:
        return self._correction(layer.surface, *self._traffic(traffic_from, samples))

    def _traffic(self, layer: Layer, samples: Samples) -> tuple[float | None, float | None]:
        heavy_pct, speed_kmh = self.traffic
        if self.corridor and len(samples):
            section = self.corridor.section_at(samples)
            heavy_pct, speed_kmh = section["heavy_pct"], section["speed_kmh"]
        return heavy_pct if layer.heavy_pct is None else layer.heavy_pct, layer.speed_kmh or speed_kmh

    def _row(self, change: Change, samples: Samples) -> Row:
        before, after = change.before, change.after
        row: Row = {
            "row": after.row,
            "road": after.road,
            "lane": ", ".join(change.lanes),
            "start_m": change.start_m,
            "end_m": change.end_m,
            "date": after.date,
            "before": before.surface if before else "",
            "before_from_scenario": bool(before and not before.row),
            "after": after.surface,
            **dict.fromkeys(
                (
                    "before_db",
                    "after_db",
                    "change_db",
                    "ppfs",
                    "most_db",
                    "line",
                    "nearby",
                    "summed_db",
                    "change_2014_db",
                )
            ),
            "score": 0,
            "condition": "",
            "affected": [],
        }
        if before is None:
            return row | _unknown(after, "What it replaces is not known. Upload the RAMM surfaces for this road.")
        old_db, new_db = (self._correction_of(layer, after, samples) for layer in (before, after))
        if isinstance(new_db, str):
            return row | _unknown(after, new_db)
        if isinstance(old_db, str):
            return row | _unknown(before, old_db, "The old surface, ")
        verdict, surface = impact.verdict(before.surface, after.surface, new_db - old_db), known_surface(after.surface)
        reading = _READINGS.get(verdict) or impact.same_surface_reading(surface.family if surface else None)
        if verdict == "noisier":
            reading = impact.unmodelled_reading(new_db - old_db)
        figures = {"before_db": old_db, "after_db": new_db, "change_db": new_db - old_db}
        older = {"change_2014_db": self._change_2014_db(before.surface, after.surface, *self._traffic(after, samples))}
        return row | figures | older | {"verdict": verdict, "reading": reading}

    def _find_change_2014_db(
        self, before: str, after: str, heavy_pct: float | None, speed_kmh: float | None
    ) -> float | None:
        """Only beside the draft corrections, and for cars alone where the traffic is not known."""
        traffic = (heavy_pct or 0, speed_kmh) if speed_kmh else (0, _ANY_SPEED_KMH)
        old_db, new_db = (spread.correction_2014_db(self.corrections, name, *traffic) for name in (before, after))
        return None if old_db is None or new_db is None else new_db - old_db

    def _add_neighbours(self, corridor: Corridor, laid: list[Layer], placed: list[tuple[Row, Samples]]) -> list[Row]:
        """Fills in each placed row, which are in date order, and gives the effect of all of them together."""
        assessed = [(row, samples) for row, samples in placed if row["change_db"] is not None]
        now = self._recorded_gains(corridor, laid)
        for row, samples in reversed(assessed):
            now[samples] = 10 ** (row["before_db"] / 10)
        later, today = now.copy(), corridor.total_energy(now)
        for row, samples in assessed:
            later[samples] = 10 ** (row["after_db"] / 10)
            bare, elsewhere = corridor.energy(samples, 1.0), today - corridor.energy(samples, now[samples])
            levels = (10 * np.log10(elsewhere + bare * 10 ** (row[key] / 10)) for key in ("before_db", "after_db"))
            row |= _neighbours(row["verdict"], *levels)
        both = zip(corridor.ppfs, 10 * np.log10(today), 10 * np.log10(corridor.total_energy(later)), strict=True)
        return [
            {key: ppf[key] for key in ("id", "label", "x", "y")} | {"before_db": float(old), "after_db": float(new)}
            for ppf, old, new in both
        ]

    def _recorded_gains(self, corridor: Corridor, laid: list[Layer]) -> Floats:
        """RAMM's surfaces where it has them, and the scenario's elsewhere."""
        gains = corridor.gains.copy()
        for road in corridor.routes:
            for start_m, end_m, layer in top_layers([layer for layer in laid if layer.road == road]):
                if len(samples := corridor.samples(road, start_m, end_m)):
                    found = self._correction_of(layer, layer, samples)
                    if isinstance(found, str):
                        self._notes[f"Row {layer.row}: {found} Existing levels use the scenario's surface there."] = (
                            None
                        )
                    else:
                        gains[samples] = 10 ** (found / 10)
        return gains

    def _place(self, row: Row, samples: Samples) -> list[Feature]:
        """Puts the row on the map if it can, with its neighbours. Gives the conditions that it breaks."""
        if self.corridor and len(samples):
            line = self.corridor.routes[row["road"]].part(row["start_m"], row["end_m"])
        elif self.nearby and (line := self.nearby.line(row["road"], row["start_m"], row["end_m"])):
            if (homes := self.nearby.count(line)) is not None:
                row |= {"nearby": homes, "summed_db": homes * (row["change_db"] or 0)}
        else:
            return []
        row["line"] = shapely.get_coordinates(line).round(1).tolist()
        return [each for each in self.required if not meets(row["after"], each.surface) and alongside(line, each.shape)]

    def _advise(self, row: Row, change: Change, samples: Samples, is_planned: bool) -> None:
        unmet, instead = self._place(row, samples), None
        if unmet or row["verdict"] == "noisier":
            section = self.corridor.section_at(samples) if self.corridor and len(samples) else None
            width_m = paved_width_m(section) if section and not change.lanes else LANE_M * (len(change.lanes) or 2)
            aadt, required = section["aadt"] if section else actions.USUAL_AADT, tuple(each.surface for each in unmet)
            reseal = actions.Reseal(row["before"], row["after"], row["before_db"], aadt, required)
            instead = self._alternative(reseal, *self._traffic(change.after, samples)).copy()
            if (extra := instead["extra_per_m2"]) is not None:
                instead["extra_cost"] = extra * width_m * (change.end_m - change.start_m)
        if unmet and instead:
            action = actions.action_on_breach(instead)
        else:
            action = actions.action(row["verdict"], row["change_db"] or 0, _homes(row), instead, is_planned)
        condition = " ".join(f"{each.name} requires {each.surface} here." for each in unmet)
        row |= {"condition": condition, "alternative": instead, "action": action}

    def _find_alternative(
        self, reseal: actions.Reseal, heavy_pct: float | None, speed_kmh: float | None
    ) -> actions.Alternative:
        def correction_db(name: str) -> float | None:
            with suppress(InputError):
                return self.corrections.correct(name, heavy_pct, speed_kmh).correction_db
            return None

        return actions.alternative(reseal, correction_db, self.pricing)


def _homes(row: Row) -> int | None:
    homes: int | None = row["nearby"] if row["ppfs"] is None else row["ppfs"]
    return homes


def _unknown(layer: Layer, why: str, which: str = "") -> Row:
    place = f"{which}row {layer.row}: " if layer.row else ""
    return {"verdict": "unknown", "reading": f"{place[:1].upper()}{place[1:]}{why}"}


def _neighbours(verdict: str, before_db: Floats, after_db: Floats) -> Row:
    change_db = after_db - before_db
    affected = np.flatnonzero(np.abs(change_db) >= impact.NOTICED_DB)
    affected = affected[np.argsort(-np.abs(change_db[affected]))]
    found: Row = {
        "ppfs": len(affected),
        "summed_db": float(change_db[affected].sum()),
        "most_db": float(change_db[np.abs(change_db).argmax()]) if len(change_db) else None,
        "affected": list(
            zip(affected.tolist(), before_db[affected].tolist(), after_db[affected].tolist(), strict=True)
        ),
    }
    if verdict == "noisier":
        existing, increase = before_db[affected], change_db[affected]
        found["score"] = int(impact.rise_in_acutely_affected_pct(existing, increase).sum())
        found["reading"] = impact.noisier_reading(existing, increase) or "No PPF in the scenario gets 1 dB louder."
    return found


def _seriousness(row: Row) -> tuple[float, ...]:
    """A broken condition, then the most decibels at the most PPFs, then the most noise over the most road."""
    length_m, change_db = row["end_m"] - row["start_m"], row["change_db"] or 0
    harmless = row["verdict"] == "noisier" and _homes(row) == 0
    kind, summed_db = list(impact.VERDICTS).index(row["verdict"]), abs(row["summed_db"] or 0)
    return not row["condition"], kind, harmless, -summed_db, -row["score"], -change_db, -length_m, row["row"]
