"""The headings that divide a plant list into shifts, crews or stages."""

from assessments.parsing.parsers.words import words_of
from assessments.parsing.result import Reading


def _split(text: str) -> frozenset[str]:
    return frozenset(text.split())


_GROUPS = _split(
    "shift shifts crew crews gang team works work stage phase activity activities operations day days night nights "
    "nightshift dayshift daytime nighttime nightworks evening morning afternoon weekend weekday monday tuesday "
    "wednesday thursday friday saturday sunday earthworks roadworks"
)
_JOBS = _split(
    "paving milling sealing resealing surfacing resurfacing piling drainage excavation demolition compaction sweeping "
    "cutting marking stabilising concreting kerbing landscaping clearing establishment reinstatement traffic management"
)
_OTHER_WORDS = _split(
    "and the of for time first second third main one two three a b c site road line bridge asphalt concrete pavement "
    "chipseal seal pave structures enabling northbound southbound eastbound westbound"
)


def _words(name: str) -> set[str]:
    """None at all if any word could name a machine, so that "Crew truck" and "Night shift paver" are never headings."""
    words = {word for word in words_of(name).split() if not word.isdigit()}
    is_latin = all(letter.isascii() or not letter.isalpha() for letter in name)
    return words if is_latin and words <= _GROUPS | _JOBS | _OTHER_WORDS else set()


def names_a_group(name: str) -> bool:
    """
    >>> [names_a_group(name) for name in ("Night shift", "Paving crew 2", "Crew truck", "Milling")]
    [True, True, False, False]
    """
    return bool(_words(name) & _GROUPS)


def _heading_over(number: int, captions: dict[int, str]) -> str:
    """With any heading directly above that one, as in "Night shift: Paving crew"."""
    nearest = max((at for at in captions if at < number), default=0)
    return ": ".join(captions[at] for at in (nearest - 1, nearest) if at in captions)[:200]


def settle_groups(reading: Reading) -> None:
    """Give each machine the heading above it, and say what is doubtful."""
    for row in reading.rows:
        row["activity"] = row["activity"] or _heading_over(row["row"], reading.captions)
        if row["lp10_db"] is None and _words(row["name"]) & (_GROUPS | _JOBS):
            said = f"“{row['name']}” was kept as a machine. If it is only a heading, leave it out."
            reading.note("warning", said, row=row["row"])
