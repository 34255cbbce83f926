"""What the map says about each Tier 2 question, in words."""

from collections.abc import Mapping
from dataclasses import dataclass

from assessments.methods.tier2 import QUESTIONS, Surroundings, screen

MAP_CHANGED = "The works or the receivers have changed since this was recorded. Screen again to bring it up to date."
GROUP_TITLES = {True: "Any one of these requires Tier 3", False: "Three or more of these require Tier 3"}


def map_fact(name: str, surroundings: Surroundings) -> str:
    question = QUESTIONS[name]
    if name == "sensitive_ppfs" and surroundings.sensitive_ppfs:
        return f"PPFs recorded as particularly sensitive: {surroundings.sensitive_ppfs}."
    if question.within_m is None:
        return ""
    if not (nearest := surroundings.nearest_for(question)):
        return "No distance to a PPF is recorded."
    unknown = f" Receivers with no distance: {surroundings.unmeasured}." if surroundings.unmeasured else ""
    return f"The nearest is {nearest[1]}, {metres(nearest[0])} away.{unknown}"


def metres(distance_m: float | None) -> str:
    if distance_m is None:
        return "None recorded"
    return f"{distance_m:,.1f}".removesuffix(".0") + " m" if distance_m < 210 else f"{distance_m:,.0f} m"


@dataclass(frozen=True)
class Answer:
    name: str
    question: str
    yes: bool
    fact: str
    requires_tier3: bool


def answers_by_group(answers: Mapping[str, bool], surroundings: Surroundings) -> dict[str, list[Answer]]:
    triggers = screen(answers).triggers
    return {
        title: [
            Answer(name, question.text, answers[name], map_fact(name, surroundings), name in triggers)
            for name, question in QUESTIONS.items()
            if question.first_group == first_group
        ]
        for first_group, title in GROUP_TITLES.items()
    }
