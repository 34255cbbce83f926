"""A suggested Tier 1 rating. The construction guide (2019) gives no formula, so this rule is Roadnoise's own."""

from typing import NamedTuple

SEARCH_RADIUS_M = 200
LONG_WORKS_M = 5000
SHORT_WORKS_M = 500
CLOSE_PPF_M = 20

RATINGS = {
    -3: "−−− Major adverse",
    -2: "−− Moderate adverse",
    -1: "− Minor adverse",
    0: "0 Neutral",
    1: "+ Minor benefit",
    2: "++ Moderate benefit",
    3: "+++ Major benefit",
}
_RISKS = {0: "low", -1: "low", -2: "medium", -3: "high"}

RULE = (
    "No PPFs within 200 m is neutral, 1 to 50 is minor, 51 to 200 is moderate and more is major. It is one step worse "
    "if there are any PPFs and the works are over 5 km long or come within 20 m of one. Works under 500 m long are "
    "moderate at worst. This rule is Roadnoise's own: the guide leaves the rating to the assessor."
)


class Suggestion(NamedTuple):
    rating: int
    risk: str


def suggest(length_m: float, ppfs: int, nearest_ppf_m: float | None = None) -> Suggestion:
    """The rating and risk that `RULE` gives, from the number of PPFs within 200 m.

    >>> suggest(1500, 80, nearest_ppf_m=35)
    Suggestion(rating=-2, risk='medium')
    >>> suggest(120, 230, nearest_ppf_m=9)
    Suggestion(rating=-2, risk='medium')
    """
    steps = sum(ppfs > above for above in (0, 50, 200))
    if ppfs and (length_m > LONG_WORKS_M or (nearest_ppf_m is not None and nearest_ppf_m <= CLOSE_PPF_M)):
        steps += 1
    rating = -min(steps, 2 if length_m < SHORT_WORKS_M else 3)
    return Suggestion(rating, _RISKS[rating])
