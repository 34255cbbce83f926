"""The rise in traffic noise along a detour, from CRTN's hourly L10.

Each façade is taken to face a long straight street over hard ground. That can overstate the level at a corner or
behind other houses, but has little effect on the rise.
"""

from dataclasses import dataclass

from assessments.calculator_kit.spec import Step
from surfaces.methods.crtn.equations import FACADE_DB
from surfaces.methods.crtn.section import Prediction, Section, predict
from surfaces.methods.crtn.traffic import Traffic

REFERENCE_M = 10.0
REACH_M = 100.0
NOTICEABLE_DB = 3
"""Roadnoise's own threshold for telling the neighbours: the guide sets no limit for diverted traffic."""

_TERMS = {
    "basic_db": ("Flow", "42.2 + 10 lg q"),
    "speed_db": ("Speed and heavy vehicles", "33 lg(V + 40 + 500/V) + 10 lg(1 + 5p/V) − 68.8"),
    "distance_db": ("Distance", "−10 lg(d′/13.5)"),
    "low_flow_db": ("Low flow", "−16.6 lg(30/d′) (lg(q/200))²"),
}


@dataclass(frozen=True)
class Detour:
    """Flows are vehicles an hour, in both directions."""

    usual_per_hour: float
    usual_heavy_pct: float
    diverted_per_hour: float
    diverted_heavy_pct: float
    speed_kmh: float

    @property
    def before(self) -> Traffic:
        return Traffic(self.usual_per_hour, self.speed_kmh, self.usual_heavy_pct, hourly=True)

    @property
    def during(self) -> Traffic:
        flow = self.usual_per_hour + self.diverted_per_hour
        heavy = self.usual_per_hour * self.usual_heavy_pct + self.diverted_per_hour * self.diverted_heavy_pct
        return Traffic(flow, self.speed_kmh, heavy / flow, hourly=True)

    def levels_db(self, from_kerb_m: float) -> tuple[float, float]:
        """The façade L10(1h) before and during the diversion.

        >>> before, during = Detour(200, 5, 200, 5, 50).levels_db(10)
        >>> round(during - before)  # Twice the same traffic
        3
        """
        return _at(self.before, from_kerb_m).l10_db, _at(self.during, from_kerb_m).l10_db

    def warnings(self) -> list[str]:
        return list(dict.fromkeys(self.before.warnings() + self.during.warnings()))


def _at(traffic: Traffic, from_kerb_m: float) -> Prediction:
    return predict(traffic, Section(from_kerb_m, facade=True))


def working(traffic: Traffic, from_kerb_m: float = REFERENCE_M) -> list[Step]:
    found = _at(traffic, from_kerb_m)
    flow = f"q = {traffic.flow:g} an hour, V = {traffic.speed_kmh:g} km/h, p = {traffic.heavy_pct:.1f}%"
    terms = [
        Step(term=term, equation=equation, value=getattr(found.source_lines[0], name), unit="dB", source="CRTN")
        for name, (term, equation) in _TERMS.items()
    ]
    facade = Step(term="Façade reflection", value=FACADE_DB, unit="dB", source="CRTN")
    return [*terms, facade, Step(term="L10(1h)", equation=flow, value=found.l10_db, unit="dB")]
