"""The part of CRTN that depends only on the traffic and the road surface."""

from dataclasses import dataclass

from surfaces.methods.crtn import equations

USUAL_SPEEDS_KMH = (20, 130)
# A steep climb would otherwise take a crawl to zero or below, where the speed equation has no value.
SLOWEST_CLIMB_KMH = 5.0


@dataclass(frozen=True)
class Emission:
    """The terms of L10 at 10 m from the kerb of a long straight road."""

    basic_db: float
    speed_db: float
    gradient_db: float
    surface_db: float

    @property
    def level_db(self) -> float:
        return self.basic_db + self.speed_db + self.gradient_db + self.surface_db


@dataclass(frozen=True)
class Traffic:
    flow: float
    """Vehicles a day, or an hour if `hourly`."""
    speed_kmh: float
    heavy_pct: float
    gradient_pct: float = 0.0
    surface_correction_db: float = 0.0
    hourly: bool = False
    speed_measured: bool = False
    one_way_downhill: bool = False

    @property
    def climb_pct(self) -> float:
        return 0.0 if self.one_way_downhill else abs(self.gradient_pct)

    @property
    def climbing_speed_kmh(self) -> float:
        if self.speed_measured:
            return self.speed_kmh
        slowed = self.speed_kmh - equations.climbing_slowdown_kmh(self.climb_pct, self.heavy_pct)
        return max(slowed, min(self.speed_kmh, SLOWEST_CLIMB_KMH))

    @property
    def flow_ratio(self) -> float:
        """C in the low-flow correction."""
        return self.flow / (200 if self.hourly else 4000)

    def emission(self, share: float = 1.0) -> Emission:
        """The level from a source line that carries `share` of the flow."""
        return Emission(
            equations.basic_level_db(self.flow * share, self.hourly),
            equations.speed_and_heavies_db(self.climbing_speed_kmh, self.heavy_pct),
            equations.gradient_db(self.climb_pct),
            self.surface_correction_db,
        )

    def warnings(self) -> list[str]:
        found = []
        least, period = (50, "an hour") if self.hourly else (1000, "a day")
        if self.flow < least:
            found.append(f"The flow is below {least:,} vehicles {period}, where CRTN is unreliable. Measure instead.")
        slowest, fastest = USUAL_SPEEDS_KMH
        if not slowest <= self.climbing_speed_kmh <= fastest:
            found.append(
                f"The speed, after any slowing on the gradient, is outside {slowest} to {fastest} km/h, "
                "so the speed correction is unreliable."
            )
        return found
