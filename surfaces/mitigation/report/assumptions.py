"""What was entered that lowers the result, for the reviewer to see."""

from collections.abc import Iterator

from assessments.issuing.authors import authors
from assessments.issuing.choices import Choice
from assessments.methods.wording import listed
from surfaces.scenarios.results import Calculated


def lowering(result: Calculated) -> Iterator[Choice]:
    scenario, summary = result.scenario, result.summary
    if share := summary["soft_ground_pct"]:
        yield Choice("ground", f"{share:g}% of the ground is taken as soft.", **authors([scenario], "soft_ground_pct"))
    if radius_m := summary["search_radius_m"]:
        yield Choice(
            "radius",
            f"Road more than {radius_m:,.0f} m from a PPF is left out.",
            **authors([scenario], "search_radius_m"),
        )
    if typed := [road["name"] for road in result.site["roads"] if road["own_correction"]]:
        by = authors(list(scenario.sections.active().exclude(surface_correction_db=None)), "surface_correction_db")
        yield Choice("correction", f"The surface correction was typed in for {listed(typed)}.", **by)
    if scenario.clears_buildings:
        yield Choice(
            "buildings",
            "Buildings in the road's way are removed, with their PPFs.",
            **authors([scenario], "clears_buildings"),
        )
    if scenario.ends_as_drawn and (short := result.run.summary.get("short_roads")):
        yield Choice(
            "ends",
            "The roads are taken to end where they are drawn.",
            without=short["warning"],
            **authors([scenario], "ends_as_drawn"),
        )
