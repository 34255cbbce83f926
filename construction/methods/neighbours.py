"""Who should be told about an activity, and what to tell them."""

from dataclasses import dataclass
from datetime import date, timedelta

from construction.methods.responses import NEEDS_WARNING_MM_S, SENSITIVE_WITHIN_M, Grading, Response

NOTICE = timedelta(days=7)
"""Construction guide (2019), section 5: neighbours are told at least a week before work starts."""

NEARBY_M = Grading.letter_within_m

# Construction guide (2019), table 2.
PERCEPTIBLE_MM_S = 0.3
INTOLERABLE_MM_S = 10

_HARD_TO_SLEEP_DB = 70
_EVERYDAY = (
    (45, "a quiet library"),
    (55, "steady rain"),
    (65, "people talking nearby"),
    (75, "a vacuum cleaner in the same room"),
    (85, "standing beside a busy road"),
    (float("inf"), "a petrol lawnmower beside you"),
)


@dataclass(frozen=True)
class Effect:
    """What one activity is predicted to do at one receiver. None is "not known", never zero."""

    receiver_id: int
    label: str
    distance_m: float | None = None
    level_db: int | None = None
    limit_db: float | None = None
    excess_db: float | None = None
    """Of the average level or the maximum, whichever is further over its limit."""
    at_night: bool = False
    floor_mm_s: float | None = None
    vibration_category: int = 0
    """1 is over Category A, and 2 is over Category B."""
    airblast_db: float | None = None
    ground_borne_db: float | None = None
    needs_survey: bool = False
    sensitivity: str = ""
    is_home: bool = True
    response: Response = Response.NONE
    loud_dates: tuple[date, ...] = ()
    """The shifts that are loudest here: all of them, unless the work moves along the road."""
    nights_far_over: int = 0
    """Those that count towards an offer of relocation."""

    @property
    def over_noise(self) -> bool:
        return self.excess_db is not None and self.excess_db > 0


def notify_by(first_shift: date) -> date:
    return first_shift - NOTICE


def reasons_to_notify(effect: Effect, nearby_m: float = NEARBY_M) -> list[str]:
    """Why they get a letter of their own. Empty when a general notice will do, or they need not be told.

    >>> reasons_to_notify(Effect(1, "A home", distance_m=250, excess_db=13, response=Response.LETTER))
    ['Noise 13 dB over the limit']
    """
    by_letter = effect.over_noise and effect.response >= Response.LETTER
    reasons = [f"Noise {effect.excess_db:g} dB over the limit"] if by_letter else []
    if effect.vibration_category > 0:
        reasons.append(f"Vibration over Category {'AB'[effect.vibration_category - 1]}")
    elif (effect.floor_mm_s or 0) >= NEEDS_WARNING_MM_S:
        reasons.append("Vibration is likely to be felt")
    if effect.distance_m is None:
        return reasons
    if effect.sensitivity and effect.distance_m <= SENSITIVE_WITHIN_M:
        reasons.append("Particularly sensitive")
    return reasons or ([f"Within {nearby_m:g} m of the work"] if effect.distance_m <= nearby_m else [])


def sounds_like(level_db: int) -> str:
    """Rough everyday comparisons, which are Roadnoise's own.

    >>> sounds_like(62)
    'people talking nearby'
    """
    return next(words for below_db, words in _EVERYDAY if level_db < below_db)


def expected_noise(effect: Effect) -> str:
    if effect.level_db is None:
        return "You may hear the work while it is close to you."
    level = (
        f"At its loudest, outside your {'home' if effect.is_home else 'building'}, it will be about as loud as "
        f"{sounds_like(effect.level_db)} (about {effect.level_db} decibels)."
    )
    if effect.limit_db is None:
        return f"{level} We understand that the building is not normally in use during these hours."
    limit = f"the usual limit of {effect.limit_db:g} for {'night work' if effect.at_night else 'these hours'}"
    if not effect.over_noise:
        return f"{level} That is within {limit}, but you may still hear it."
    over = (
        f"That is over {limit}." if effect.level_db > effect.limit_db else "Short, sharp sounds may be over the limit."
    )
    if not effect.at_night:
        return f"{level} {over} It may make talking or resting harder. Closing windows that face the work will help."
    sleep = "is likely to keep you awake" if effect.level_db >= _HARD_TO_SLEEP_DB else "may disturb your sleep"
    return f"{level} {over} It {sleep}. Closed windows, or a room away from the road, will help."


def expected_vibration(effect: Effect) -> str:
    """Empty when none is expected or none was predicted."""
    level = effect.floor_mm_s or 0
    said = {
        "Vibration could be very strong while the work is closest. Please call us before work starts, so that we can "
        "plan around you.": level >= INTOLERABLE_MM_S,
        "You are likely to feel vibration while the work is closest, and loose objects may rattle.": (
            NEEDS_WARNING_MM_S <= level < INTOLERABLE_MM_S
        ),
        "You may just feel some vibration while the work is closest.": PERCEPTIBLE_MM_S <= level < NEEDS_WARNING_MM_S,
        "You will hear each blast as a thud, and it may rattle windows.": effect.airblast_db is not None,
        "You may hear a low rumble indoors as the tunnelling passes.": effect.ground_borne_db is not None,
        "We will ask you for a time to record the condition of your building first.": effect.needs_survey,
    }
    return " ".join(sentence for sentence, applies in said.items() if applies)
