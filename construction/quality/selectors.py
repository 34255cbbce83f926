from dataclasses import dataclass
from datetime import date

from assessments.projects.models import Project
from construction.predictions.services import condition_surveys
from construction.quality.models import ConditionSurvey
from construction.vibration.selectors import Survey


@dataclass(frozen=True)
class Need:
    """A building that the vibration prediction puts at risk, and the surveys that it has had."""

    building: Survey
    before: ConditionSurvey | None
    after: ConditionSurvey | None

    @property
    def before_was_late(self) -> bool:
        return bool(self.before and self.before.surveyed_on > self.building.start_date)

    def overdue(self, today: date) -> bool:
        started, ended = today >= self.building.start_date, today > self.building.end_date
        return (started and not self.before) or (ended and not self.after)


def surveys_needed(project: Project) -> list[Need]:
    """A survey counts as the one after only if the vibration had finished by then."""
    done = ConditionSurvey.objects.active().filter(project=project).order_by("surveyed_on", "id")
    earliest_before = {survey.receiver_id: survey for survey in reversed(done) if survey.stage == "before"}
    latest_after = {survey.receiver_id: survey for survey in done if survey.stage == "after"}
    needs = []
    for building in condition_surveys(project):
        after = latest_after.get(building.receiver)
        finished = after is not None and after.surveyed_on >= building.end_date
        needs.append(Need(building, earliest_before.get(building.receiver), after if finished else None))
    return needs
