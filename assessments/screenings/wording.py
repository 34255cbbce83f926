"""Distances and the groups of Tier 2 questions, in words."""

GROUP_TITLES = {True: "Any one of these requires Tier 3", False: "Three or more of these require Tier 3"}


def nearest_in_words(distance_m: float, label: str) -> str:
    return f"{label}, {metres(distance_m)} away" if label else f"{metres(distance_m)} away, as typed"


def metres(distance_m: float | None) -> str:
    if distance_m is None:
        return "None recorded"
    return f"{distance_m:,.1f}".removesuffix(".0") + " m" if distance_m < 210 else f"{distance_m:,.0f} m"
