"""A reading as JSON values, for the command line and the API."""

import datetime as dt

from assessments.parsing.result import Problem


def json_default(value: object) -> object:
    if isinstance(value, dt.date | dt.time):
        return value.isoformat()
    return value.tolist() if hasattr(value, "tolist") else str(value)


def plain_problem(problem: Problem) -> dict[str, str | int | None]:
    return {"level": problem.level, "message": problem.message, "row": problem.row, "column": problem.column or None}
