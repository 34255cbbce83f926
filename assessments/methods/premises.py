"""What a building is used for, and what follows from that."""

from typing import Literal, NamedTuple

STOREY_M = 3.0
EAR_HEIGHT_M = 1.5
PPF_MEANING = "PPFs (protected premises and facilities) are homes, schools, marae, hospital wards and the like."


class Use(NamedTuple):
    label: str
    residential: bool
    """Whether the residential construction criteria apply while it is occupied."""
    ppf: bool
    """Whether it counts among NZS 6806's protected premises and facilities unless someone says otherwise."""


USES = {
    "dwelling": Use("Dwelling", residential=True, ppf=True),
    "school": Use("School", residential=True, ppf=True),
    "early-childhood": Use("Early childhood centre", residential=True, ppf=True),
    "marae": Use("Marae", residential=True, ppf=True),
    "hospital": Use("Hospital (overnight care)", residential=True, ppf=True),
    "rest-home": Use("Rest home", residential=True, ppf=True),
    "accommodation": Use("Motel, hotel or hostel", residential=True, ppf=True),
    "commercial": Use("Shop or office", residential=False, ppf=False),
    "industrial": Use("Industrial", residential=False, ppf=False),
    "clinic": Use("Clinic (no overnight care)", residential=False, ppf=False),
    "community": Use("Hall, church or library", residential=False, ppf=False),
    "historic": Use("Historic building", residential=False, ppf=False),
    "other": Use("Other", residential=False, ppf=False),
}


def criteria_use(use: str, is_ppf: bool) -> Literal["residential", "commercial"]:
    """Which half of the construction noise criteria applies. Every PPF takes the residential half.

    >>> criteria_use("commercial", False), criteria_use("historic", True), criteria_use("dwelling", False)
    ('commercial', 'residential', 'residential')
    """
    return "residential" if is_ppf or USES[use].residential else "commercial"


def floor_heights_m(floors: int, height_m: float = EAR_HEIGHT_M) -> list[float]:
    """The height above the ground of the assessment point on each floor.

    >>> floor_heights_m(3)
    [1.5, 4.5, 7.5]
    """
    return [height_m + STOREY_M * floor for floor in range(floors)]


def floors_in(building_height_m: float) -> int:
    """How many floors a building of this height has. A pitched roof on a bungalow is not a floor.

    >>> floors_in(2.4), floors_in(5), floors_in(6), floors_in(10)
    (1, 1, 2, 3)
    """
    return max(1, int((building_height_m + 0.5) // STOREY_M))
