"""Predicting each option on its own: do-minimum, with only the works that serve one area."""

from typing import cast

from assessments.runs.kinds import Inputs, Progress, Result, RunKind, register
from surfaces.choice.runs import frozen_scenario
from surfaces.methods.assessment import assessed_ppfs
from surfaces.methods.crtn import METHOD_VERSION
from surfaces.methods.mitigation.effects import predict
from surfaces.methods.mitigation.works import Works
from surfaces.methods.snapshot import Snapshot
from surfaces.mitigation.models import Appraisal
from surfaces.mitigation.options import Options
from surfaces.scenarios import scenes

OPTIONS_A_PART = 6


class Work(Snapshot):
    options: dict[str, Works]
    keys: list[str]


def snapshot(appraisal: Appraisal) -> Inputs:
    return {**frozen_scenario(appraisal.do_minimum, "do_minimum"), "options": Options(appraisal).to_predict}


def fingerprint_of(options: Options) -> list[object]:
    minimum = scenes.fingerprints(options.appraisal.project, [options.minimum])[options.minimum.pk]
    return [minimum, {key: built["roads"] for key, built in options.to_predict.items()}]


def split(inputs: Inputs) -> list[Inputs]:
    keys = sorted(inputs["options"])
    return [{"keys": keys[first : first + OPTIONS_A_PART]} for first in range(0, max(1, len(keys)), OPTIONS_A_PART)]


def compute(inputs: Inputs, progress: Progress) -> Result:
    work = cast(Work, inputs)
    ppfs, heard = assessed_ppfs(work), {}
    for done, key in enumerate(work["keys"]):
        progress(done / len(work["keys"]), "Predicting each option")
        heard[key] = predict(work, ppfs, work["options"][key])
    return Result(documents={"heard": heard})


def combine(inputs: Inputs, parts: list[Result]) -> Result:
    heard = {key: levels for part in parts for key, levels in part.documents["heard"].items()}
    return Result({"options": len(heard)}, documents={"heard": heard})


OPTION_LEVELS = register(
    RunKind(
        name="area-options",
        title="Mitigation options",
        version=f"1.{METHOD_VERSION}",
        snapshot=snapshot,
        fingerprint=lambda appraisal: fingerprint_of(Options(appraisal)),
        compute=compute,
        split=split,
        combine=combine,
    )
)
