"""Small kinds of run whose answers are easy to work out."""

from dataclasses import replace

import numpy as np

from assessments.runs.kinds import Result, RunKind, register


def snapshot(project, count=10):
    return {"name": project.name, "first": 0, "last": count}


def compute(inputs, progress):
    progress(0.5, "Squaring")
    squares = np.arange(inputs["first"], inputs["last"]) ** 2
    return Result({"total": squares.sum()}, {"squares": squares}, {"about": {"name": inputs["name"]}})


def split(inputs):
    return [{"first": first, "last": min(first + 4, inputs["last"])} for first in range(0, inputs["last"], 4)]


def combine(inputs, results):
    squares = np.concatenate([np.empty(0, int), *(result.arrays["squares"] for result in results)])
    return Result({"total": sum(result.summary["total"] for result in results)}, {"squares": squares})


SQUARES = register(RunKind("test-squares", "Squares", "1", snapshot, compute))
SQUARES_IN_PARTS = register(replace(SQUARES, name="test-squares-in-parts", split=split, combine=combine))
