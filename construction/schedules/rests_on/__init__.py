"""Each choice that lowers a job's result, with who made it and the result without it."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from assessments.issuing.choices import Choice
from assessments.methods.counting import counted
from assessments.methods.wording import some_of
from construction.predictions import services as predictions
from construction.predictions.services import Result
from construction.schedules.rests_on import ground, plant, receivers
from construction.schedules.rests_on.trials import Trials

_HIDDEN_NAMED = 5


def choices_behind(result: Result) -> list[Choice]:
    trials = _trials([result])
    return _in_order([*receivers.choices(trials), *plant.choices(trials[0]), *ground.choices(trials)])


def choices_about_site(result: Result) -> list[Choice]:
    return _in_order(_shared(_trials([result])))


def choices_behind_programme(results: Sequence[Result]) -> list[Choice]:
    """Those that every activity shares, then each one's own, less stand-ins and those shown to change nothing."""
    if not results:
        return []
    trials = _trials(results)
    own = [
        replace(choice, what=f"{each.activity.name}: {choice.what}")
        for each in trials
        for choice in plant.entered(each)
        if choice.changes_answer or not (choice.without or choice.kind == "stand-in")
    ]
    return _in_order([*_shared(trials), *own])


def hidden_in_words(choices: Iterable[Choice]) -> str:
    """Empty unless leaving out or altering receivers has changed the answer."""
    # That a school or shop is shut at night is no news.
    telling = (choice for choice in choices if choice.changes_answer and choice.kind != "closed")
    hidden = list(dict.fromkeys(name for choice in telling for name in choice.receivers))
    were = counted(len(hidden), "receiver was", "receivers were")
    return f"{were} left out or altered, which lowers this result: {some_of(hidden, _HIDDEN_NAMED)}." if hidden else ""


def _shared(trials: list[Trials]) -> list[Choice]:
    return [*receivers.choices(trials), *ground.choices(trials)]


def _trials(results: Sequence[Result]) -> list[Trials]:
    scene = predictions.scene(results[0].activity.project)
    return [Trials(result, scene) for result in results]


def _in_order(choices: Iterable[Choice]) -> list[Choice]:
    return sorted(choices, key=lambda choice: not choice.changes_answer)
