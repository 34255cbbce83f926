"""What the detailed method needs to know of a site, beyond its screens and terrain."""

from dataclasses import dataclass

from construction.methods.storable import Shape

TOWN_FACTOR, COUNTRY_FACTOR = 0.5, 1.0


@dataclass(frozen=True)
class Outdoors:
    ground_factor: float = TOWN_FACTOR
    """The share of soft ground, away from the areas, the roads and the work."""
    temperature_c: float = 10.0
    humidity_pct: float = 70.0
    areas: tuple[tuple[str, float], ...] = ()
    """WKT and ground factor. Later areas cover earlier ones."""
    roads: tuple[tuple[str, float], ...] = ()
    """The WKT of a centre line, and its width."""
    hoardings: tuple[Shape, ...] = ()
    """Those of the site's screens that are temporary."""
