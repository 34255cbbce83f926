"""What was entered that lowers the result, for the reviewer to see."""

from collections.abc import Iterator

from assessments.issuing.choices import Choice
from assessments.methods.wording import listed
from surfaces.scenarios.results import Calculated


def lowering(result: Calculated) -> Iterator[Choice]:
    scenario, summary = result.scenario, result.summary
    if share := summary["soft_ground_pct"]:
        yield Choice("ground", f"{share:g}% of the ground is taken as soft.")
    if radius_m := summary["search_radius_m"]:
        yield Choice("radius", f"Road more than {radius_m:,.0f} m from a PPF is left out.")
    if typed := [road["name"] for road in result.site["roads"] if road["own_correction"]]:
        yield Choice("correction", f"The surface correction was typed in for {listed(typed)}.")
    if scenario.clears_buildings:
        yield Choice("buildings", "Buildings in the road's way are removed, with their PPFs.")
    if scenario.ends_as_drawn and (short := result.run.summary.get("short_roads")):
        yield Choice("ends", "The roads are taken to end where they are drawn.", without=short["warning"])
