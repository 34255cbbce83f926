from assessments.registers.forms import RecordForm
from surfaces.surveys.models import NEEDED, SETTINGS, Kind, Survey

_COMMON = ("name", "kind", "surveyed_on")
_SETTINGS = [name for names in SETTINGS.values() for name in names]


class SurveyForm(RecordForm):
    """Shows only the settings of the survey's kind, which a new one takes from the page's address."""

    class Meta:
        model = Survey
        fields = [*_COMMON, *_SETTINGS, "notes"]

    def adjust(self) -> None:
        asked = self.initial.get("kind")
        self.instance.kind = self.instance.kind or (asked if asked in Kind.values else Kind.PASS_BY)
        for name in {"kind", *_SETTINGS} - set(SETTINGS[self.instance.kind]):
            del self.fields[name]
        for name in NEEDED.get(self.instance.kind, ()):
            self.fields[name].required = True
