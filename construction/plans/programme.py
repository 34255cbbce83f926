"""The whole programme and its predictions, as the parts that the plan and the Tier 3 report share."""

from dataclasses import asdict
from functools import cached_property

from assessments.documents.model import Block, Cell, Facts, Notice, Paragraph, Table, Tone
from assessments.issuing.choices import Choice
from assessments.methods.counting import counted
from assessments.methods.wording import days, some_of
from assessments.projects.models import Condition, Project
from assessments.receivers.models import Receiver
from construction.activities.models import Activity
from construction.activities.selectors import programme
from construction.advice.selectors import adopted
from construction.methods.addresses import by_street
from construction.methods.noise_criteria import Criteria
from construction.neighbours.effects import worst_excess_db
from construction.noise import blocks as noise_blocks
from construction.noise.criteria import criteria_of
from construction.plans.respite import Respite
from construction.predictions import services as predictions
from construction.predictions.services import Result, Results
from construction.schedules.need import need_of, need_under_rules
from construction.schedules.parts.job import Job, when
from construction.schedules.parts.neighbours import response_commitments
from construction.schedules.parts.noise import plan_of
from construction.schedules.parts.vibration import likely_counts
from construction.schedules.rests_on import choices_behind_programme, hidden_in_words
from construction.vibration.models import VibrationCriteria
from construction.vibration.results import SOIL_UNKNOWN

_MOST_AFFECTED_SHOWN = 25
_FEWEST_FROM_AN_ACTIVITY = 2
_MOST_SENSITIVE_SHOWN = 60
_MOST_MACHINES_NAMED = 8
_NEEDS = {True: Cell("Needed", "warn"), False: Cell("No"), None: Cell("Not yet known", "warn")}


class Programme:
    def __init__(self, project: Project) -> None:
        self.project = project

    @cached_property
    def activities(self) -> list[Activity]:
        return list(programme(self.project).select_related("work_area", "project").prefetch_related("plant"))

    @cached_property
    def _predictions(self) -> Results | None:
        """As stored, or None while there is nothing to predict."""
        if not any(activity.current_plant() for activity in self.activities):
            return None
        return predictions.results_of(self.project)

    @property
    def needs_specialist(self) -> str:
        return next((f"{each.activity}: {each.needs_specialist}" for each in self.results if each.needs_specialist), "")

    @cached_property
    def jobs(self) -> list[Job]:
        return [Job(result) for result in self.results]

    @cached_property
    def rests_on(self) -> list[Choice]:
        return choices_behind_programme(self.results)

    def rests_on_if_current(self) -> list[Choice]:
        return [] if not self._predictions or self._predictions.stale_reason else self.rests_on

    @cached_property
    def respite(self) -> Respite:
        return Respite(self._predictions)

    @cached_property
    def results(self) -> list[Result]:
        found = (self._predictions.of(activity) for activity in self.activities) if self._predictions else ()
        return [result for result in found if result]

    @cached_property
    def conditions(self) -> list[tuple[str, str]]:
        return list(Condition.objects.active().filter(project=self.project).values_list("reference", "text"))

    @cached_property
    def sensitive_places(self) -> list[list[str]]:
        """Why a household is sensitive can be personal, so a document says only that it is."""
        ordinary = {"sensitivity": "", "historic": False, "sensitive_instruments": False, "settlement_history": False}
        places = Receiver.objects.active().filter(project=self.project)
        places = places.exclude(use__in=["dwelling", "commercial", "industrial", "other"], **ordinary)
        return [[place.label, place.get_use_display(), _particulars(place)] for place in places]

    def inputs(self) -> dict[str, object]:
        project = self.project
        return {
            "the project's details": [project.name, project.description, self.title_facts()],
            "the activities": self._activity_rows(),
            "the predictions": [result.standing_fingerprint for result in self.results],
            "the criteria": [_as_recorded(criteria_of(project)), vars(VibrationCriteria.of(project).criteria())],
            "the traffic diversions": noise_blocks.diversion_blocks(project),
            "the commitments": [[each.wording for each in adopted(activity)] for activity in self.activities],
            "the conditions": self.conditions,
            "the sensitive places": self.sensitive_places,
        }

    def title_facts(self) -> list[tuple[str, str]]:
        project = self.project
        return [
            ("Location", ", ".join(filter(None, [project.route_position, project.region]))),
            (
                "Works period",
                days(project.start_date, project.end_date) if project.start_date and project.end_date else "",
            ),
            ("Noise and vibration risk", project.get_risk_display()),
        ]

    def facts(self) -> list[tuple[str, str]]:
        """For comparing revisions."""
        activities = [(f"Activity: {name}", "; ".join(rest)) for name, *rest in self._activity_rows()]
        predicted = [(f"Prediction: {result.activity}", result.sentence) for result in self.results]
        conditions = [(f"Condition {reference}", text) for reference, text in self.conditions]
        promised = [(f"Commitments: {job.activity}", each.wording) for job in self.jobs for each in job.commitments]
        return [*self.title_facts(), *activities, *predicted, *promised, *conditions]

    @property
    def any_over(self) -> bool:
        return any(result.over or (result.vibration or {}).get("over") for result in self.results)

    def headline(self) -> list[Block]:
        if not (self._predictions and self.results):
            return []
        said = [self._predictions.run.summary["sentence"]]
        if shaking := sum(bool((result.vibration or {}).get("over")) for result in self.results):
            said.append(f"Vibration is over Category A for {counted(shaking, 'activity', 'activities')}.")
        if any(SOIL_UNKNOWN in (result.vibration or {}).get("summary", "") for result in self.results):
            said.append(SOIL_UNKNOWN)
        said.append(self.respite.verdict)
        needs = {need_of(result).needed for result in self.results}
        if None in needs:
            said.append("Some of the work could not be fully assessed.")
        if needed := sum(bool(need_under_rules(result).needed) for result in self.results):
            total = counted(len(self.results), "activity", "activities")
            said.append(f"Of {total}, {counted(needed, 'needs', 'need')} a schedule.")
        tone: Tone = "bad" if True in needs else "warn" if None in needs else "good"
        return [
            Notice(" ".join(filter(None, said)), tone, "What is predicted"),
            *([Paragraph(f"{hidden} See Appendix A.")] if (hidden := hidden_in_words(self.rests_on)) else []),
        ]

    def condition_blocks(self) -> list[Block]:
        return [Facts(self.conditions)] if self.conditions else []

    def _activity_rows(self) -> list[list[str]]:
        """Stored fingerprints include these, so rewording them would put plans out of date."""
        return [
            [
                activity.name,
                activity.work_area.name if activity.work_area else "Not mapped",
                f"{activity.dates_in_words}. {activity.hours_in_words}",
                ", ".join(item.name for item in activity.current_plant()) or "Not yet known",
            ]
            for activity in self.activities
        ]

    def works_blocks(self) -> list[Block]:
        if not self.activities:
            return []
        rows = [
            [name, place, when(activity.shifts()), _plant_in_brief(activity)]
            for activity, (name, place, *_) in zip(self.activities, self._activity_rows(), strict=True)
        ]
        return [Table(["Activity", "Where", "When", "Plant"], rows, "The programme", widths=[2.6, 2.6, 5, 4.8])]

    def commitment_blocks(self) -> list[Block]:
        """For each activity that is over a limit, or has any."""
        rows = [
            [job.activity.name, "\n".join(said) or "None yet. Its schedule will set out the best practicable option."]
            for job in self.jobs
            if (said := [*(each.wording for each in job.commitments), *response_commitments(job)]) or job.is_over
        ]
        return (
            [Table(["Activity", "Commitments"], rows, "What will be done for each activity", widths=[1, 3])]
            if rows
            else []
        )

    def neighbour_blocks(self) -> list[Block]:
        return [*plan_of(self.results), *self._most_affected(), *self._sensitive()]

    def _sensitive(self) -> list[Block]:
        """A row for each use and kind of care, since one school can be thirty buildings."""
        alike: dict[tuple[str, str], list[str]] = {}
        for label, use, care in self.sensitive_places[:_MOST_SENSITIVE_SHOWN]:
            alike.setdefault((use, care), []).append(label)
        shown = 3 if any(care for _, care in alike) else 2
        rows = [[use, "; ".join(by_street(labels)), care][:shown] for (use, care), labels in alike.items()]
        more = len(self.sensitive_places) - _MOST_SENSITIVE_SHOWN
        note = f"A further {more:,} are in the project's list of receivers." if more > 0 else ""
        columns, widths = ["Use", "Places", "Particular care"][:shown], [2, 6, 3][:shown]
        return [Table(columns, rows, "Other sensitive places", widths=widths, note=note)] if rows else []

    def _most_affected(self) -> list[Block]:
        # Some from each activity, so that one noisy night job does not crowd out the neighbours of all the rest.
        each = max(_FEWEST_FROM_AN_ACTIVITY, 15 // max(1, len(self.results)))
        judged = [
            (row, result.activity)
            for result in self.results
            for row in result.rows(limit=each)
            if row.excess_db is not None
        ]
        worst: dict[int, list[str | Cell]] = {}
        for row, activity in sorted(judged, key=lambda pair: -(worst_excess_db(pair[0]) or 0)):
            verdict = Cell(row.verdict, "bad" if row.over else "good")
            worst.setdefault(row.receiver_id, [row.label, activity.name, str(row.level_db), str(row.limit_db), verdict])
        columns = ["Address", "Worst activity", "Level (dB)", "Limit (dB)", "Result"]
        note = "Levels are LAeq(15 min): the average over the loudest 15 minutes, 1 m outside the building."
        rows = list(worst.values())[:_MOST_AFFECTED_SHOWN]
        caption = "The receivers most affected by each activity's noise"
        return [Table(columns, rows, caption, [2, 3], [4, 4, 1.6, 1.6, 2.4], note)] if rows else []

    def summary_blocks(self) -> list[Block]:
        if not self.results:
            return []
        rows: list[list[str | Cell]] = [
            [
                result.activity.name,
                _worst_in_words(result),
                str(result.over),
                _vibration_in_words(job),
                _NEEDS[need_under_rules(result).needed],
            ]
            for result, job in zip(self.results, self.jobs, strict=True)
        ]
        columns = ["Activity", "Worst noise (LAeq)", "Receivers over", "Vibration", "Schedule"]
        return [
            Table(columns, rows, "Predictions for each activity", [2], [4, 3.6, 2.2, 4, 2.2]),
        ]


def _as_recorded(criteria: Criteria) -> dict[str, object]:
    """Issued plans hold a fingerprint of this, so what format 1 lacked appears only when it is used."""
    later = ("limit_set", "particular")
    return {name: value for name, value in asdict(criteria).items() if value or name not in later}


def _plant_in_brief(activity: Activity) -> str:
    names = dict.fromkeys(item.name for item in activity.current_plant() if item.is_working)
    return some_of(list(names), _MOST_MACHINES_NAMED) or "Not yet known"


def _particulars(place: Receiver) -> str:
    applies = {
        "Historic or fragile": place.historic,
        "Sensitive instruments": place.sensitive_instruments,
        "History of settlement": place.settlement_history,
        "Particular sensitivity recorded": place.sensitivity,
    }
    return "; ".join(name for name, it_does in applies.items() if it_does)


def _worst_in_words(result: Result) -> str:
    level, limit = result.summary["worst_db"], result.summary["worst_limit_db"]
    return "Not assessed" if level is None else f"{level} dB against {limit} dB"


def _vibration_in_words(job: Job) -> str:
    if not (found := job.result.vibration):
        return "No vibrating plant listed"
    counts = f"{found['over']} over Category A" + (f", of which {found['over_b']} over B" if found["over_b"] else "")
    if found["over"] and (likely := likely_counts(job)):
        counts += f" (likely: {likely})"
    if found["unassessed"]:
        return f"{counts}; some plant not assessed" if found["over"] else "Not fully assessed"
    return counts if found["over"] else "Within Category A"
