"""One neighbour's letter. It holds only what was written for neighbours, or is put into their words here."""

import re
from dataclasses import replace
from datetime import date
from functools import cached_property

import shapely

from assessments.documents.location_plan import Layer, Strip
from assessments.documents.model import (
    Block,
    Bullets,
    Facts,
    Figure,
    Heading,
    Letterhead,
    Notice,
    Paragraph,
    Tone,
    points_in,
    prose,
)
from assessments.methods.counting import counted
from assessments.methods.wording import day, days, listed
from assessments.projects.models import Contact
from assessments.site.backdrop import plan_layers
from assessments.site.credits import credits
from construction.activities.wording import hours
from construction.advice.models import Commitment
from construction.advice.selectors import adopted
from construction.methods.neighbours import Effect, expected_noise, expected_vibration
from construction.neighbours.models import Letter

_MOST_DATES_NAMED = 3
_MAPPED_ROUND_M = 130
_IN_THEIR_WORDS = {
    "static-rolling": "Our rollers will not vibrate near homes.",
    "screen": "We will put noise screens round the smaller machines.",
    "barrier": "We will put up a noise barrier.",
    "quieter-machine": "We have chosen quieter machines.",
    "limit": "We have limited how the machines that shake the ground are used.",
    "hours": "We have changed our hours to disturb you less.",
    "fewer-nights": "We have planned the work to spend less time outside each home.",
}


def letter_to(letter: Letter, effect: Effect) -> list[Block]:
    return LetterPages(letter).page(effect, effect.label)


class LetterPages:
    """What every address shares is worked out once."""

    def __init__(self, letter: Letter) -> None:
        self._letter, self._activity = letter, letter.activity
        self._shifts = letter.activity.shifts()
        self._dates = self._shifts.dates() or [letter.activity.start_date]
        self._shift = "night" if self._shifts.at_night else "day"

    def page(self, effect: Effect, address: str, place: tuple[float, float] | None = None) -> list[Block]:
        letter = self._letter
        expected = [self._their_dates(effect), expected_noise(effect), expected_vibration(effect)]
        tone: Tone = "warn" if effect.over_noise or effect.vibration_category else "info"
        offer = effect.response.offer if effect.is_home else ""
        if effect.response.offer and not offer:
            offer = "We will call or visit before work starts, to ask about times that are difficult for you."
        return [
            self._letterhead,
            Paragraph(f"To the occupants, {address}\n{day(letter.dated)}"),
            Heading(self._title),
            *prose(f"Kia ora. {letter.reason_for_works} {letter.reason_for_method} {letter.reason_for_hours}"),
            self._facts,
            Notice(" ".join(filter(None, expected)), tone, "What it will be like for you"),
            *([Notice(offer, "info", "What we are offering you")] if offer else []),
            *self._map(place),
            *self._measures,
            Heading("Who to call", 2),
            Paragraph("Please call if the work troubles you, or if these dates are especially hard for you."),
            Facts(
                [("On site", contact_line(letter.site_contact)), ("Waka Kotahi", contact_line(letter.agency_contact))]
            ),
            Paragraph("Thank you for your patience. Ngā mihi, the project team"),
        ]

    @property
    def _title(self) -> str:
        return f"{'Night work' if self._shifts.at_night else 'Roadworks'} near you from {day(self._dates[0], True)}"

    @cached_property
    def _letterhead(self) -> Letterhead:
        project, firm = self._letter.project, self._letter.site_contact.organisation
        usual = [project.name, "State highway works", project.region, firm]
        name, *details = filter(None, map(str.strip, self._letter.letterhead.strip().splitlines() or usual))
        return Letterhead(name, " · ".join(details))

    @cached_property
    def _facts(self) -> Facts:
        activity, shifts, dates = self._activity, self._shifts, self._dates
        has_gaps = (dates[-1] - dates[0]).days + 1 > len(dates)
        off = sorted(set(replace(shifts, public_holidays=True).dates()) - set(dates))
        named = listed([day(each, weekday=True) for each in off]) if len(off) <= _MOST_DATES_NAMED else "any of them"
        end = self._letter.project.end_date
        is_longer = end and (end.year, end.month) > (activity.end_date.year, activity.end_date.month)
        said = {
            "What": activity.name,
            "Where": activity.work_area.name if activity.work_area else "",
            "When": f"{days(dates[0], dates[-1], weekday=True)} ({counted(len(dates), self._shift)})",
            "Hours": activity.shifts_in_words if has_gaps else hours(shifts.starts, shifts.ends),
            "Public holidays": f"No shift starts on {named}" if off else "",
            "The whole project": f"Due to finish in {end:%B %Y}" if is_longer else "",
        }
        return Facts([(label, text) for label, text in said.items() if text])

    def _their_dates(self, effect: Effect) -> str:
        loud = effect.loud_dates
        if not loud:
            return "The work moves along the road, so it is close for only part of the time." if self._moves else ""
        if len(loud) < len(self._dates):
            these = f"{self._shift}{'s' if loud[1:] else ''} {'are' if loud[1:] else 'is'}"
            return f"Your loudest {these} {_dates_in_words(loud)}. At other times the work will be further away."
        return f"The work can be close to you on any of these {self._shift}s." if loud[1:] else ""

    @property
    def _moves(self) -> bool:
        return self._activity.moves_along

    @cached_property
    def _measures(self) -> list[Block]:
        points = [*dict.fromkeys(map(_in_their_words, adopted(self._activity))), *points_in(self._letter.measures)]
        return [Heading("What we are doing about it", 2), Bullets(points)] if points else []

    @cached_property
    def _strip(self) -> Strip | None:
        if not (area := self._activity.work_area):
            return None
        layers = [*plan_layers(self._letter.project), Layer("Work", [area.shape], "work")]
        return Strip.of(layers, shapely.buffer(area.shape, _MAPPED_ROUND_M))

    @cached_property
    def _credits(self) -> list[str]:
        return credits(self._letter.project)

    def _map(self, place: tuple[float, float] | None) -> list[Block]:
        if not self._strip:
            return []
        ring = self._strip.spot(*place) if place else None
        key = [
            "The work is marked in blue-green",
            *(["The red ring marks your address"] if ring else []),
            *self._credits,
        ]
        return [Figure(self._strip.png, "Map of the work", ring=ring), Paragraph(". ".join(key) + ".", small=True)]


def _dates_in_words(dates: tuple[date, ...]) -> str:
    if len(dates) > _MOST_DATES_NAMED:
        return f"from {days(dates[0], dates[-1], weekday=True)}"
    return listed([f"{each:%A} {each.day} {each:%B}" for each in dates])


def _in_their_words(commitment: Commitment) -> str:
    """A commitment is worded for the crew and the council, with the plant list's own names."""
    if commitment.kind == "finish-early" and (by := re.search(r"by ([^“”]+)\.$", commitment.wording)):
        return f"Cutting and breaking will stop by {by[1]}."
    return _IN_THEIR_WORDS.get(commitment.kind, commitment.wording)


def contact_line(contact: Contact) -> str:
    return ", ".join(filter(None, [contact.name, contact.phone, contact.email]))
