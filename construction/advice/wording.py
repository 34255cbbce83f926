from construction.methods.advice.search import LONG_WORKS_DAYS, RELOCATE_OVER_DB

STEP_TITLES = {"hours": "Other hours", "plant": "Machines", "barrier": "Barrier", "together": "Several together"}

_IF_HOURS_STAY = "even after the machine and barrier changes, if the hours cannot change"
LAST_RESORTS = {
    "relocate": (
        "Offer temporary relocation",
        f"Homes that are {RELOCATE_OVER_DB} dB or more over at night, or over Category B for vibration, "
        f"{_IF_HOURS_STAY}. The guide gives no threshold, so this one is Roadnoise's own.",
    ),
    "treat": (
        "Treat the buildings",
        f"Protected buildings beside works of {LONG_WORKS_DAYS // 7} weeks or more that are over the noise limit "
        f"{_IF_HOURS_STAY}. Ventilation lets windows stay shut, and windows are usually the first thing to upgrade.",
    ),
}
