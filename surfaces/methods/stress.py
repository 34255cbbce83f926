"""How hard traffic works a surface, from 1 (low) to 6 (high). Surface guide (2014), section 3.2."""

# Table 3.2, for fewer than 20, 20 to 50, and more than 50 trucks a lane a day.
BRAKING_AREAS = {
    "roundabout": (5, 6, 6),
    "intersection": (3, 5, 6),
    "commercial-driveway": (5, 6, 6),
    "railway-crossing": (2, 3, 4),
    "pedestrian-crossing": (2, 4, 4),
}


def corner_class(gradient_pct: float, advisory_speed_kmh: float | None) -> int:
    """Table 3.1. No advisory speed is its last column, and 50 km/h, which two columns share, takes the higher class.

    >>> corner_class(0, None), corner_class(7, 45), corner_class(12, 25)
    (1, 4, 6)
    """
    speed = advisory_speed_kmh or 100
    return 1 + (speed <= 70) + (speed <= 50) + (speed < 30) + (abs(gradient_pct) >= 5) + (abs(gradient_pct) > 10)


def braking_class(area: str, trucks_a_lane: float) -> int:
    """Table 3.2.

    >>> braking_class("intersection", 20), braking_class("intersection", 19)
    (5, 3)
    """
    return BRAKING_AREAS[area][(trucks_a_lane >= 20) + (trucks_a_lane > 50)]


def stress_class(gradient_pct: float, advisory_speed_kmh: float | None, area: str, trucks_a_lane: float) -> int:
    """The higher of the two tables. `area` is "" where traffic does not brake or turn."""
    return max(corner_class(gradient_pct, advisory_speed_kmh), braking_class(area, trucks_a_lane) if area else 1)
