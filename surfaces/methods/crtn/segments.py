"""The terms that make up a predicted level, for showing the working."""

from dataclasses import dataclass

TERMS = {
    "basic_db": ("Basic level", "29.1 + 10 lg Q for a day; 42.2 + 10 lg q for an hour"),
    "speed_db": ("Speed and heavy vehicles", "33 lg(V + 40 + 500/V) + 10 lg(1 + 5p/V) − 68.8"),
    "gradient_db": ("Gradient", "0.3 G"),
    "surface_db": ("Road surface", "the surface correction"),
    "distance_db": ("Distance", "−10 lg(d′/13.5)"),
    "ground_db": ("Soft ground", "5.2 I lg(max(6H − 1.5, 3)/(d + 3.5)), unless screening does more"),
    "barrier_db": ("Screening", "from the path difference δ, unless soft ground does more"),
    "angle_db": ("Angle of view", "10 lg(θ/180)"),
    "low_flow_db": ("Low flow", "−16.6 lg D · (lg C)²"),
    "reflection_db": ("Façades opposite", "1.5 θ′/θ"),
    "conversion_db": ("L10(18h) to LAeq(24h)", "−3"),
}


@dataclass(frozen=True, kw_only=True)
class Terms:
    """What one stretch of source line gives at one receiver."""

    distance_m: float
    """At right angles to the source line or its extension, and at least 7.5 m."""
    height_m: float
    """The receiver's height above the source line."""
    angle_deg: float
    soft_ground_pct: float
    path_difference_m: float | None
    """Over the best screen: positive in its shadow, negative in view, and None with no screen."""
    basic_db: float
    speed_db: float
    gradient_db: float
    surface_db: float
    distance_db: float
    ground_db: float
    barrier_db: float
    angle_db: float
    low_flow_db: float
    reflection_db: float
    conversion_db: float

    @property
    def level_db(self) -> float:
        """Free-field LAeq(24h), or L10(1h) for an hourly flow."""
        return sum(getattr(self, term) for term in TERMS)


@dataclass(frozen=True, kw_only=True)
class Segment(Terms):
    """A stretch of source line in a scene."""

    road: int
    start: tuple[float, float]
    end: tuple[float, float]
