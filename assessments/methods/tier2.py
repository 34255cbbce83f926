"""The Tier 2 screen: construction guide (2019), table 7."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

SOURCE = "State highway construction and maintenance noise and vibration guide (2019), table 7"
SECOND_GROUP_TRIGGER = 3


class Question(NamedTuple):
    text: str
    topic: str
    """A yes, as a reason in a sentence."""
    first_group: bool
    within_m: float | None = None
    historic_counts: bool = False


QUESTIONS = {
    "digging": Question(
        "Will machines dig within 20 m of a PPF or historic structure?", "digging within 20 m", True, 20, True
    ),
    "vibratory_piling": Question(
        "Will piles be vibrated in within 30 m of a PPF or historic structure?",
        "vibratory piling within 30 m",
        True,
        30,
        True,
    ),
    "weekend_work": Question("Will there be weekend work within 50 m of a PPF?", "weekend work within 50 m", True, 50),
    "night_work": Question("Will there be night work within 50 m of a PPF?", "night work within 50 m", True, 50),
    "impact_piling": Question(
        "Will there be impact or percussion piling within 70 m of a PPF or historic structure?",
        "impact piling within 70 m",
        True,
        70,
        True,
    ),
    "blasting": Question("Will there be any blasting?", "blasting", True),
    "absolute_limits": Question(
        "Must a construction noise limit be met absolutely, under the district plan or a designation condition?",
        "an absolute noise limit",
        True,
    ),
    "near_ppf": Question("Does any of the work come within 100 m of a PPF?", "work within 100 m of a PPF", False, 100),
    "over_six_months": Question(
        "Will work go on for more than six months within 100 m of a PPF?", "over six months of work nearby", False, 100
    ),
    "tracked_plant": Question("Will any machine run on tracks?", "tracked machines", False),
    "batching_plant": Question("Will the site have a batching plant?", "a batching plant", False),
    "rock_breaking": Question("Will rock be broken on the site?", "rock breaking", False),
    "local_road_haulage": Question(
        "Will fill, cut or bulk materials travel on local roads instead of state highways?",
        "haulage on local roads",
        False,
    ),
    "sensitive_ppfs": Question(
        "Is any PPF particularly sensitive to noise, or have there been complaints here before?",
        "sensitive neighbours",
        False,
    ),
    "stricter_limits": Question(
        "Does the district plan or a designation condition set stricter criteria than NZS 6803:1999?",
        "stricter criteria than the standard's",
        False,
    ),
}


@dataclass(frozen=True)
class Tier2Finding:
    first_group: list[str]
    """The questions answered yes in the group where one is enough."""
    second_group: list[str]

    @property
    def triggers(self) -> list[str]:
        """The answers that require Tier 3."""
        return self.first_group + (self.second_group if len(self.second_group) >= SECOND_GROUP_TRIGGER else [])

    @property
    def tier3_required(self) -> bool:
        return bool(self.triggers)

    @property
    def sentence(self) -> str:
        if self.tier3_required:
            return "A detailed (Tier 3) assessment is required."
        return "No detailed (Tier 3) assessment is required: standard management is enough."


def screen(answers: Mapping[str, bool]) -> Tier2Finding:
    """Judge an answer to every one of `QUESTIONS`.

    >>> screen(dict.fromkeys(QUESTIONS, False) | {"night_work": True, "near_ppf": True}).triggers
    ['night_work']
    """
    yes = [name for name in QUESTIONS if answers[name]]
    return Tier2Finding(
        [name for name in yes if QUESTIONS[name].first_group],
        [name for name in yes if not QUESTIONS[name].first_group],
    )


def inconsistent(answers: Mapping[str, bool]) -> list[str]:
    """Questions answered yes that put work within 100 m of a PPF, although `near_ppf` is answered no.

    >>> inconsistent(dict.fromkeys(QUESTIONS, False) | {"night_work": True, "digging": True})
    ['night_work']
    """
    about_ppfs = [name for name, asked in QUESTIONS.items() if asked.within_m and not asked.historic_counts]
    return [] if answers["near_ppf"] else [name for name in about_ppfs if answers[name]]


@dataclass(frozen=True)
class Surroundings:
    """What the project's receivers show. A distance is None where no such receiver is recorded."""

    nearest_ppf_m: float | None = None
    nearest_ppf: str = ""
    nearest_historic_m: float | None = None
    nearest_historic: str = ""
    sensitive_ppfs: int = 0
    unmeasured: int = 0
    """PPFs and historic structures whose distance is unknown."""
    no_ppf_nearby: bool = False
    """The assessor has stated that none is within 200 m."""

    def nearest_for(self, question: Question) -> tuple[float, str] | None:
        found = [(self.nearest_ppf_m, self.nearest_ppf)]
        if question.historic_counts:
            found.append((self.nearest_historic_m, self.nearest_historic))
        return min(((distance, label) for distance, label in found if distance is not None), default=None)

    def settled_answers(self) -> dict[str, bool]:
        """Answers that follow from the map alone. It says "no" only if PPFs are recorded and all were measured.

        >>> Surroundings(nearest_ppf_m=60).settled_answers()["night_work"]
        False
        """
        answers = {"sensitive_ppfs": True} if self.sensitive_ppfs else {}
        complete = (self.nearest_ppf_m is not None or self.no_ppf_nearby) and not self.unmeasured
        for name, question in QUESTIONS.items():
            if question.within_m is None:
                continue
            nearest = self.nearest_for(question)
            within = nearest is not None and nearest[0] <= question.within_m
            if within and name == "near_ppf":
                answers[name] = True
            elif not within and complete:
                answers[name] = False
        return answers

    def contradicted(self, answers: Mapping[str, bool]) -> list[str]:
        """Questions answered no where the map shows yes."""
        return [name for name, settled in self.settled_answers().items() if settled and not answers[name]]
