"""What is compared between one revision of a schedule and the next."""

from collections.abc import Mapping, Sequence
from typing import Any

from assessments.issuing.contacts import contact_facts
from assessments.methods.wording import days
from construction.activities.models import Activity
from construction.advice.selectors import adopted
from construction.methods.neighbours import Effect
from construction.noise.criteria import criteria_of
from construction.plant.models import PlantItem
from construction.schedules.parts import options


def facts_of(activity: Activity, fields: Mapping[str, Any], effects: Sequence[Effect]) -> list[tuple[str, str]]:
    over = [effect for effect in effects if effect.over_noise]
    area = activity.work_area.shape if activity.work_area else None
    limit_set = criteria_of(activity.project).limit_set
    return [
        ("Location", fields["location"]),
        (
            "Extent (NZTM)",
            "E {:.0f} to {:.0f}, N {:.0f} to {:.0f}".format(*area.bounds[::2], *area.bounds[1::2]) if area else "",
        ),
        ("Dates", days(fields["start_date"], fields["end_date"])),
        ("Hours", fields["hours"]),
        ("Work on public holidays", "Yes" if activity.works_public_holidays else "No"),
        ("Noise limits in place of NZS 6803", limit_set.citation if limit_set else ""),
        ("Neighbours over the noise limit", str(len(over))),
        ("Neighbours over Category A for vibration", str(sum(effect.vibration_category > 0 for effect in effects))),
        *[(f"Plant: {item.name}", _plant_in_words(item)) for item in activity.current_plant()],
        ("Commitments", " ".join(each.wording for each in adopted(activity))),
        ("Temporary barriers", "; ".join(f"{barrier['height_m']:g} m high" for barrier in activity.barriers)),
        *((f"Night work: {name.lower()}", value) for name, value in options.night_case(activity)),
        *contact_facts(activity.project),
        *[(f"Noise at {e.label}", f"{e.level_db} dB, {e.excess_db:g} dB over") for e in over],
    ]


def _plant_in_words(item: PlantItem) -> str:
    details = [
        f"{item.vehicles_per_hour:g} an hour" if item.motion == "fast" else f"{item.quantity:g} in use",
        item.lp10_db is not None and f"{item.lp10_db:g} dB at 10 m",
        item.on_time_pct < 100 and f"{item.on_time_pct:g}% of the time",
        item.screening_db and f"screened by {item.screening_db:g} dB",
        not item.is_working and item.get_status_display().lower(),
        item.crew and f"in the crew {item.crew}",
        item.setback_m and f"at least {item.setback_m:g} m from neighbours",
    ]
    return ", ".join(detail for detail in details if detail)
