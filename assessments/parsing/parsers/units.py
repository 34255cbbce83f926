"""Units as people write them, in a cell or a heading."""

import re

_LENGTHS = {
    "m|ms?\\.|mtrs?|met(re|er)s?": 1.0,
    "kms?|kilomet(re|er)s?": 1000.0,
    "cm": 0.01,
    "mm|millimet(re|er)s?": 0.001,
    "ft|feet|foot": 0.3048,
}
_PER_SECOND = r" ?(/|per )? ?s(ec(ond)?)?(-1)?"

# For each unit that a column can be in: the spellings that are understood, and how many of that unit each one is.
_SPELLINGS: dict[str, dict[str, float]] = {
    "m": _LENGTHS,
    "mm": {spelling: metres * 1000 for spelling, metres in _LENGTHS.items()},
    "km": {spelling: metres / 1000 for spelling, metres in _LENGTHS.items()},
    "km/h": {"km ?/? ?hr?|km ?(/|per) ?hour|km?ph|km?": 1.0, "mph": 1.609344, "m/s": 3.6},
    "mm/s": {
        f"mm{_PER_SECOND}": 1.0,
        f"in(ch(es)?)?{_PER_SECOND}|ips": 25.4,
        f"[uµμ]m{_PER_SECOND}": 0.001,
        f"cm{_PER_SECOND}": 10.0,
        "m ?/ ?s(ec)?": 1000.0,
    },
    "s": {"s|secs?|seconds?": 1.0, "ms": 0.001, "m|mins?|minutes?": 60.0, "h|hrs?|hours?": 3600.0},
    "min": {"s|secs?|seconds?": 1 / 60, "mins?|minutes?": 1.0, "h|hrs?|hours?": 60.0},
    "Hz": {"hz": 1.0, "khz": 1000.0},
    "dB": {r"db ?(\(a\)|a)?( ?\(?la?(eq|f?max)\)?)?|decibels?": 1.0},
    "%": {"%|pct|per ?cent": 1.0},
    "count": {"x|×|nos?|nr|off|of|only|ea|each|units?|items?|pcs|sets?": 1.0},
    "floors": {"floors?|stor(e?ys?|ies)|levels?": 1.0},
    "vehicles a day": {"vpd|aadt|adt|v(eh(icle)?s?)? ?(/|per |a ) ?d(ay)?|veh(icle)?s?": 1.0},
    "vehicles an hour": {"vph|(v|veh(icle)?s?|trucks?|movements?)? ?(/|per |an ) ?h(r|our)?|veh(icle)?s?": 1.0},
}


def scale_of(written: str, unit: str) -> float | None:
    """How many of `unit` one of `written` is, or None if it is not that kind of unit.

    >>> scale_of("in/s", "mm/s"), scale_of("kg", "m")
    (25.4, None)
    """
    written = written.lower().strip()
    if written == unit.lower():
        return 1.0
    for spelling, scale in _SPELLINGS.get(unit, {}).items():
        if re.fullmatch(rf"(?:{spelling})\.?", written):
            return scale
    return None


def unit_in_heading(heading: str, unit: str) -> tuple[str, float]:
    """The unit that a heading names, in brackets or as its last words, and its scale.

    >>> unit_in_heading("Start (km)", "m"), unit_in_heading("ppv_in_s", "mm/s")
    (('km', 1000.0), ('in/s', 25.4))
    """
    bracketed = re.findall(r"[(\[]([^()\[\]]+)[)\]]", heading)
    words = re.split(r"[\s_,]+", re.sub(r"[(\[].*?[)\]]", "", heading).strip())
    for written in (*bracketed, "/".join(words[-2:]), words[-1], words[0]):
        if (scale := scale_of(written, unit)) is not None:
            return written, scale
    return unit, 1.0
