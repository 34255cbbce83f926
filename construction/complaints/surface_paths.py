"""The four ways to handle a road-surface complaint: Guide to state highway road surface noise (2014), section 4.5."""

from typing import NamedTuple

SOURCE = "Guide to state highway road surface noise (2014), section 4.5"


class Path(NamedTuple):
    label: str
    steps: tuple[str, ...]


STEPS = {
    "refer": "Refer it to the regional highway manager.",
    "as-assessed": "Check that the surface laid is the one that the NZS 6806 assessment called for.",
    "to-specification": "Check that the surface meets its specification.",
    "review-assessment": "If it is still unresolved, ask the agency's environment team to check the assessment.",
    "wear-in": "See whether the complaints go on once the new surface has worn in.",
    "find-defect": "Inspect the road. Is there a defect, and is it making significant noise?",
    "repair": "Repair any defect that causes the noise.",
    "regional-review": "If it is still unresolved, weigh the site against others in the region.",
    "next-reseal": "If a reseal is programmed, consider a low-noise surface for it.",
    "business-case": "If none is, put a business case to the annual or three-yearly state highway planning round.",
}

_EXISTING_ROAD = ("regional-review", "next-reseal", "business-case")
PATHS = {
    "new-road": Path("A new road", ("refer", "as-assessed", "to-specification", "review-assessment")),
    "reseal": Path("After a reseal or other maintenance", ("refer", "wear-in", "to-specification", *_EXISTING_ROAD)),
    "defect": Path("A defect, such as a pothole or uneven joint", ("refer", "find-defect", "repair", *_EXISTING_ROAD)),
    "existing-road": Path("A request for a quieter surface", ("refer", *_EXISTING_ROAD)),
}
