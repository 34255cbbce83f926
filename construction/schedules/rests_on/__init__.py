"""Each choice that lowers a job's result, with who made it and the result without it."""

from collections.abc import Sequence

from assessments.issuing.choices import Choice
from construction.predictions.services import Result, Scene
from construction.schedules.rests_on import ground, plant, receivers
from construction.schedules.rests_on.trials import Trials


def choices_behind(result: Result, scene: Scene) -> list[Choice]:
    """Those that change the answer come first."""
    trials = Trials(result, scene)
    found = [*receivers.choices([trials]), *plant.choices(trials), *ground.choices([trials])]
    return sorted(found, key=lambda choice: not choice.changes_answer)


def choices_behind_programme(results: Sequence[Result], scene: Scene) -> list[Choice]:
    """Those about the site, which every activity shares. Each activity's own are in its schedule."""
    if not results:
        return []
    trials = [Trials(result, scene) for result in results]
    return sorted([*receivers.choices(trials), *ground.choices(trials)], key=lambda choice: not choice.changes_answer)
