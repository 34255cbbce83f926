"""Good practice for the plant on a job, after the lists in section 5 of the construction guide (2019)."""

from collections.abc import Collection

BROADBAND_REQUIRED = (
    "Required for night work in an urban area: every vehicle has a broadband reversing alarm, not a beeper. "
    "That includes subcontractors and one-off deliveries."
)

_ALWAYS = (
    "Cover noise in the site induction and at toolbox meetings.",
    "Use machines no bigger than the job needs, keep them serviced and silenced, and switch them off when idle.",
    "Talk by radio instead of shouting. Lower tools and materials instead of dropping or dragging them.",
    "Put fixed plant as far from neighbours as it will go, behind site sheds or stockpiles where there are any.",
)
_AT_NIGHT = (
    "Brief the crew on noise before each night shift, and finish the loudest tasks before 11 pm where you can.",
    "Give neighbours nights off by limiting how many are worked in a row.",
)
_VEHICLES = "Prefer broadband reversing alarms, and lay out the site so that vehicles seldom reverse."
_MOVING = {"excavator", "dozer", "grader", "loader", "stabiliser", "roller", "truck", "sweeper", "milling", "paver"}
_BY_KIND = {
    ("excavator", "dozer", "loader"): "Choose wheels over tracks where the ground allows, and keep any tracks greased.",
    ("truck",): "Line truck trays, seal tailgates with rubber and keep haul roads smooth. Keep deliveries off local "
    "streets, and do not let trucks queue near homes.",
    ("crane",): "Lift with straps instead of chains.",
    ("generator",): "Run on mains power if it is available, or else on one central generator with its doors shut.",
    ("drill",): "For coring, consider a thermic lance in place of a diamond drill.",
    (
        "saw",
    ): "Cut inside a screen or booth, with a sharp blade and the work clamped. Hydraulic and wire saws are quieter.",
    ("milling",): "Heating the asphalt first makes milling quieter.",
    ("concrete",): "Load mixers from a low height, and never clear a drum by hammering it.",
    ("breaker",): "Saw a structure into pieces, or mill it, instead of breaking it where you can.",
    ("piling",): "Bored or pressed piles shake the ground less than driven ones. A vibrating head whose frequency can "
    "be changed can be tuned away from a building's resonance.",
    ("roller",): "Roll without vibration close to sensitive buildings.",
    ("piling", "roller", "ground-improvement", "breaker"): "Run one source of vibration at a time. A trench close to "
    "the machine can sometimes cut vibration off.",
}


def measures(kinds: Collection[str], *, at_night: bool, urban: bool) -> list[str]:
    """
    >>> measures({"milling"}, at_night=True, urban=True)[0] == BROADBAND_REQUIRED
    True
    """
    required = at_night and urban
    return [
        *([BROADBAND_REQUIRED] if required else []),
        *(_AT_NIGHT if at_night else ()),
        *_ALWAYS,
        *([_VEHICLES] if not required and _MOVING.intersection(kinds) else []),
        *(measure for for_kinds, measure in _BY_KIND.items() if set(for_kinds).intersection(kinds)),
    ]
