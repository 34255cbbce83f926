"""A plant item in a few words, for tables."""

from typing import TYPE_CHECKING

from construction.methods.vibration.sources import SOURCES

if TYPE_CHECKING:
    from construction.plant.models import PlantItem


def movement(item: "PlantItem") -> str:
    if not item.is_working:
        return f"{item.get_status_display()}: not counted"
    parts = {
        "stationary": ["Stationary"],
        "slow": [f"Slow, over {item.traverse_m or 0:g} m"],
        "fast": [f"{item.vehicles_per_hour or 0:g} an hour at {item.speed_kmh or 0:g} km/h"],
    }[item.motion]
    if item.x is not None:
        parts.append("at its own position")
    elif item.haul_route:
        parts.append(f"on {item.haul_route}")
    if item.setback_m:
        parts.append(f"kept {item.setback_m:g} m back")
    if item.screening_db:
        parts.append(f"screened by {item.screening_db:g} dB")
    return ", ".join(parts)


def vibration(item: "PlantItem") -> str:
    if item.vibration_source == "measured":
        return f"{item.ppv_10m_mm_s:g} mm/s at 10 m"
    return SOURCES[item.vibration_source].title if item.vibration_source else ""
