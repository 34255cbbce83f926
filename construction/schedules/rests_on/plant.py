"""What was entered about a job's plant, crews, screens and method that lowers its levels."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import time

from assessments.issuing.authors import authors
from assessments.issuing.choices import Choice
from assessments.methods.wording import some_of
from construction.advice.edits import Edit
from construction.advice.selectors import adopted
from construction.methods.equipment.library import Entry
from construction.methods.equipment.matching import match
from construction.noise.criteria import rules_of
from construction.plant.models import PlantItem
from construction.schedules.rests_on.trials import Trials, altered

Values = Mapping[str, object]
_MOST_NAMED = 8
_SAME_DB = 0.5


@dataclass(frozen=True)
class _Setting:
    """A field whose default is the worst case."""

    kind: str
    field: str
    default: object
    opening: str
    said: Callable[[PlantItem], str]


_SETTINGS = (
    _Setting("on-time", "on_time_pct", 100, "Running for only part of the time", lambda item: f"{item.on_time_pct:g}%"),
    _Setting("screening", "screening_db", 0, "Stated screening", lambda item: f"{item.screening_db:g} dB"),
    _Setting("setback", "setback_m", 0, "Kept back from every building", lambda item: f"{item.setback_m:g} m"),
    _Setting("standby", "status", "working", "Not counted", lambda item: item.get_status_display().lower()),
)


def choices(trials: Trials) -> Iterator[Choice]:
    yield from entered(trials)
    yield from _commitments(trials, _edits(trials))


def _edits(trials: Trials) -> list[Edit]:
    return [edit for each in adopted(trials.activity) for edit in each.edits]


def entered(trials: Trials) -> Iterator[Choice]:
    """All but the commitments."""
    edits = _edits(trials)
    promised = {(edit["record"], edit["id"], name) for edit in edits for name in edit["after"]}

    def free(field: str) -> list[PlantItem]:
        """The machines whose field no commitment accounts for."""
        counted = (item for item in trials.items if item.is_working or field == "status")
        return [item for item in counted if ("plant", item.pk, field) not in promised]

    yield from _stated_levels(trials, free("lp10_db"))
    yield from _stated_vibration(trials, free("ppv_10m_mm_s"))
    for setting in _SETTINGS:
        if items := [item for item in free(setting.field) if getattr(item, setting.field) != setting.default]:
            what = _sentence(setting.opening, [f"{item.name} ({setting.said(item)})" for item in items])
            undone = {item.pk: {setting.field: setting.default} for item in items}
            yield Choice(setting.kind, what, **authors(items, setting.field), **trials.with_changes(undone))
    yield from _places(trials, free("x"))
    yield from _removed(trials)
    yield from _crews(trials)
    yield from _crew_hours(trials, {pk for record, pk, _ in promised if record == "crew"})
    if items := [item for item in trials.items if item.is_working and item.stand_in]:
        what = _sentence("No published level", [f"{item.name} (taken as {item.stand_in})" for item in items])
        yield Choice("stand-in", what, **authors(items, "stand_in"))
    yield from _of_the_activity(trials, ("activity", trials.activity.pk, "barriers") in promised)


def _sentence(opening: str, names: Sequence[str]) -> str:
    return f"{opening}: {some_of(list(dict.fromkeys(names)), _MOST_NAMED)}."


def _published(item: PlantItem) -> Entry | None:
    """The library's entry, even for a machine that the project measured itself."""
    if item.library_key and not item.measured_plant_id:
        return item.entry()
    found = match(item.name)
    return found.entry if found.sure else None


def _stated_levels(trials: Trials, items: Sequence[PlantItem]) -> Iterator[Choice]:
    history = PlantItem.history.filter(id__in=[item.pk for item in items])
    earlier = list(history.values_list("id", "lp10_db", "lafmax10_db", "quantity"))
    lowered: dict[PlantItem, Values] = {}
    said, unchecked = [], []
    for item in items:
        if item.lp10_db is None:
            continue
        entry, own = _published(item), [row[1:] for row in earlier if row[0] == item.pk and row[1] is not None]
        published = [(entry.lp10_db, entry.lafmax10_db, item.quantity)] if entry and entry.lp10_db is not None else []
        level, maximum, _ = max([*published, *own, (item.lp10_db, item.lafmax10_db, 0)], key=lambda row: row[0])
        most = max([item.quantity, *(row[2] for row in own)])
        if level > item.lp10_db + _SAME_DB:
            lowered[item] = {"lp10_db": level, "lafmax10_db": maximum, "quantity": most}
            other = "the library has" if published and published[0][0] == level else "it was"
            said.append(f"{item.name} ({item.lp10_db:.0f} dB; {other} {level:.0f})")
        elif most > item.quantity:
            lowered[item] = {"quantity": most}
            said.append(f"{item.name} ({item.quantity} in use; it was {most})")
        elif not published and not item.stand_in:
            unchecked.append(item)
    if lowered:
        effect = trials.with_changes({item.pk: values for item, values in lowered.items()})
        by = authors(list(lowered), "lp10_db", "quantity")
        yield Choice("stated-level", _sentence("Lower figures stated", said), **by, **effect)
    if unchecked:
        names = [f"{item.name} ({item.lp10_db:g} dB)" for item in unchecked]
        what = _sentence("Levels at 10 m stated, with no library figure to compare", names)
        yield Choice("stated-level", what, **authors(unchecked, "lp10_db"))


def _stated_vibration(trials: Trials, items: Sequence[PlantItem]) -> Iterator[Choice]:
    lowered: dict[PlantItem, Values] = {}
    for item in items:
        if (entry := _published(item)) and entry.vibration_source:
            is_lower = item.vibration_source == "measured" and (item.ppv_10m_mm_s or 0) < (entry.ppv_10m_mm_s or 0)
            if is_lower or not item.vibration_source:
                lowered[item] = entry.vibration_fields()
    if lowered:
        what = _sentence("Less vibration stated than the library has", [item.name for item in lowered])
        effect = trials.shaking([altered(item, lowered.get(item, {})) for item in trials.items])
        yield Choice("stated-level", what, **authors(list(lowered), "ppv_10m_mm_s", "vibration_source"), **effect)


def _places(trials: Trials, items: Sequence[PlantItem]) -> Iterator[Choice]:
    placed = [item for item in items if item.place is not None and item.motion != "fast"]
    anywhere = {item.pk: {"x": None, "y": None, "haul_route": None} for item in placed}
    if placed and (effect := trials.with_changes(anywhere)).get("changes_answer"):
        what = _sentence("Kept to a place of its own", [item.name for item in placed])
        yield Choice("position", what, **authors(placed, "x", "y", "haul_route"), **effect)


def _removed(trials: Trials) -> Iterator[Choice]:
    """Not those that are still listed under the same name, as when a list has been uploaded again."""
    listed_now = {item.name.casefold() for item in trials.items}
    archived = trials.activity.plant.filter(archived_at__isnull=False, status="working")
    items = list({item.name: item for item in archived if item.name.casefold() not in listed_now}.values())
    restored = [altered(item, {"archived_at": None}) for item in items]
    if items and (effect := trials.with_plant([*trials.items, *restored])).get("changes_answer"):
        what = _sentence("Taken off the plant list", [item.name for item in items])
        yield Choice("removed-plant", what, **authors(items, "archived_at"), **effect)


def _crews(trials: Trials) -> Iterator[Choice]:
    crews = list({item.crew_id: item.crew for item in trials.items if item.crew and item.is_working}.values())
    in_turn = [crew for crew in crews if crew and not crew.with_every_crew]
    if len(in_turn) > 1 and not all(crew.alongside for crew in in_turn):
        what = _sentence("Crews taken as not all working at once", [crew.name for crew in in_turn])
        effect = trials.with_changes({item.pk: {"crew": None} for item in trials.items})
        yield Choice("crews", what, **authors(in_turn, "alongside", "with_every_crew"), **effect)


def _crew_hours(trials: Trials, promised: set[int]) -> Iterator[Choice]:
    timed = [crew for crew in trials.crews if (crew.starts or crew.ends) and crew.pk not in promised]
    whole_shift = {crew.pk: {"starts": None, "ends": None} for crew in timed}
    if timed and (effect := trials.with_changes({}, crews=whole_shift)).get("changes_answer"):
        what = _sentence("Working for only part of the shift", [crew.name for crew in timed])
        yield Choice("crews", what, **authors(timed, "starts", "ends"), **effect)


def _of_the_activity(trials: Trials, barriers_promised: bool) -> Iterator[Choice]:
    activity = trials.activity

    def undone(kind: str, what: str, field: str, value: object) -> Choice:
        effect = trials.with_changes({}, altered(activity, {field: value}))
        return Choice(kind, what, **authors([activity], field), **effect)

    if trials.result.work.is_detailed:
        # Where staff have fixed the method for the project, it was not this job's choice.
        if not rules_of(activity.project).method:
            yield undone("method", "The detailed method (ISO 9613-2), instead of the guide's.", "method", "guide")
    elif activity.use_site_screening:
        yield undone("screening", "Screening by the buildings and barriers on the map.", "use_site_screening", False)
    if activity.barriers and not barriers_promised:
        yield undone("screening", "Screening by the job's own barriers.", "barriers", [])
    if (nearest := activity.nearest_receiver) and not activity.work_area:
        what = f"Only the nearest building is assessed, at a typed distance of {nearest.distance_m or 0:g} m."
        yield Choice("typed-distance", what, **authors([nearest], "distance_m"))


def _commitments(trials: Trials, edits: Sequence[Edit]) -> Iterator[Choice]:
    before: dict[int, dict[str, object]] = {}
    hours: dict[int, dict[str, object]] = {}
    barriers: dict[str, object] = {}
    for edit in reversed(edits):
        if edit["record"] == "plant":
            before.setdefault(edit["id"], {}).update(edit["before"])
        elif edit["record"] == "crew":
            times = {name: value for name, value in edit["before"].items() if name in ("starts", "ends")}
            hours[edit["id"]] = {name: value and time.fromisoformat(str(value)) for name, value in times.items()}
        elif "barriers" in edit["before"]:
            barriers = {"barriers": edit["before"]["barriers"]}
    if not (before or hours or barriers):
        return
    noise = trials.with_changes(before, altered(trials.activity, barriers), hours)
    shaking = trials.shaking([altered(item, before.get(item.pk, {})) for item in trials.items])
    worse = [each["without"] for each in (noise, shaking) if each.get("changes_answer")]
    if worse:
        by = authors(adopted(trials.activity), "adopted")
        yield Choice("commitments", "The commitments being kept.", without=" ".join(worse), changes_answer=True, **by)
