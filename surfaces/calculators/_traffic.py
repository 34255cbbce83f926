"""The traffic fields that the cross-section and the scene share."""

from pydantic import Field

from assessments.calculator_kit.spec import Input


class TrafficInput(Input):
    speed_kmh: float = Field(
        title="Speed (km/h)", description="The traffic's mean speed, or else the speed limit.", ge=1, le=300
    )
    heavy_pct: float = Field(
        title="Heavy vehicles (%)", description="Trucks and buses as a share of all traffic.", ge=0, le=100
    )
    surface_correction_db: float = Field(
        0,
        title="Surface correction (dB)",
        description="From the surface correction calculator. Positive is louder.",
        ge=-30,
        le=30,
    )
    speed_measured: bool = Field(
        False, title="The speed was measured here", description="A measured speed is not lowered for the gradient."
    )
    one_way_downhill: bool = Field(
        False, title="All traffic goes downhill", description="One-way downhill traffic has no gradient correction."
    )
