"""How the levels were predicted, and the limits of that, said once."""

from collections.abc import Sequence

from assessments.documents.model import Block, Bullets
from construction.noise.wording import method_of
from construction.predictions.services import Result
from construction.schedules.parts import vibration

_SAID_ELSEWHERE = ("respite rule", "Screening holds", "beyond the method's range of 200 m")


def method_blocks(results: Sequence[Result]) -> list[Block]:
    is_screened = any(result.summary["screened"] for result in results)
    works = [result.work for result in results]
    outdoors = results[0].results.snapshot.outdoors if any(work.is_detailed for work in works) else None
    noise = [said for said in method_of(works, outdoors) if is_screened or not said.startswith("Where screening")]
    shaking = [vibration.METHOD] if any(result.vibration for result in results) else []
    return [Bullets([*noise, *shaking, *(cautions(results[0]) if len(results) == 1 else [])])]


def cautions(result: Result) -> list[str]:
    """But for those that the result or the method already gives."""
    said = [*result.warnings, *vibration.cautions(result)]
    return [each for each in said if not any(words in each for words in _SAID_ELSEWHERE)]
