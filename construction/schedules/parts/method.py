"""How the levels were predicted, and the limits of that, said once."""

from collections.abc import Sequence

from assessments.documents.model import Block, Bullets
from construction.noise.wording import METHOD
from construction.predictions.services import Result
from construction.schedules.parts import vibration

_SAID_ELSEWHERE = ("respite rule", "Screening holds", "beyond the method's range of 200 m")


def method_blocks(results: Sequence[Result]) -> list[Block]:
    is_screened = any(result.summary["screened"] for result in results)
    noise = [said for said in METHOD if is_screened or not said.startswith("Where screening")]
    shaking = [vibration.METHOD] if any(result.vibration for result in results) else []
    return [Bullets([*noise, *shaking, *(cautions(results[0]) if len(results) == 1 else [])])]


def cautions(result: Result) -> list[str]:
    """But for those that the result or the method already gives."""
    said = [*result.warnings, *vibration.cautions(result)]
    return [each for each in said if not any(words in each for words in _SAID_ELSEWHERE)]
