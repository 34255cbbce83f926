"""Figures for the soil and for buildings, which lower vibration."""

from collections.abc import Iterator, Sequence

from django.db.models import Q

from assessments.issuing.authors import authors
from assessments.issuing.choices import Choice
from assessments.methods.counting import counted
from assessments.methods.wording import some_of
from assessments.receivers.models import Receiver
from construction.methods.vibration.soil import Soil
from construction.schedules.rests_on.receivers import NEAR_M
from construction.schedules.rests_on.trials import Trials
from construction.vibration.models import GroundConditions

_MOST_NAMED = 3
_CONSTRUCTION = ("foundation", "structure", "resonant_floor")


def choices(trials: Sequence[Trials]) -> Iterator[Choice]:
    if not (shaking := [trial for trial in trials if trial.result.vibration]):
        return
    ground = GroundConditions.of(shaking[0].activity.project)
    if ground.soil() != Soil():
        effects = [(trial, trial.shaking(on_unknown_ground=True)) for trial in shaking]
        trial, effect = next((pair for pair in effects if pair[1].get("changes_answer")), effects[0])
        if len(trials) > 1 and effect.get("changes_answer"):
            effect["without"] = f"{trial.activity}: {effect['without']}"
        by = authors([ground], "alpha_per_m", "scala_blows", "soil_class")
        yield Choice("soil", f"The soil is taken to absorb vibration: {_in_words(ground.soil())}.", **by, **effect)
    if ground.sensor_ppv_mm_s and any(item.vibration_source == "fwd" for trial in shaking for item in trial.items):
        by = authors([ground], "sensor_distances_m", "sensor_ppv_mm_s", "test_energy_j")
        yield Choice("soil", "The project's FWD test readings are taken as entered.", **by)
    if sturdy := _sturdy_buildings(shaking):
        names = tuple(each.label for each in sturdy)
        shown = some_of(names, _MOST_NAMED)
        what = f"{counted(len(names), 'building is', 'buildings are')} described as resisting vibration: {shown}."
        yield Choice("construction", what, receivers=names, **authors(sturdy, *_CONSTRUCTION))


def _in_words(soil: Soil) -> str:
    if soil.alpha_per_m is not None:
        return f"an attenuation coefficient of {soil.alpha_per_m:g} per metre"
    if soil.scala_blows is not None:
        return f"a Scala reading of {soil.scala_blows:g} blows per 100 mm"
    return f"soil class {soil.soil_class}"


def _sturdy_buildings(trials: Sequence[Trials]) -> list[Receiver]:
    described = ~Q(foundation="") | ~Q(structure=Receiver.Structure.LIGHT) | Q(resonant_floor=False)
    near: set[int] = set()
    for trial in trials:
        ids = trial.result.results.site.receivers.ids
        near.update(ids[trial.result.outcome.at["distance_m"] <= NEAR_M / 4].tolist())
    return [
        each for each in Receiver.objects.active_in(trials[0].activity.project).filter(described) if each.pk in near
    ]
