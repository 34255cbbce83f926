from typing import Any

from django import forms

from assessments.issuing.models import Revision
from assessments.issuing.placeholders import names_nobody
from assessments.issuing.services import SPECIALIST, checklist, why_a_specialist
from assessments.issuing.workflow import ISSUE, Move
from assessments.registers.forms import PlainForm, RecordForm


class RevisionForm(RecordForm):
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if self.instance.revision == 1:
            del self.fields["change_note"]
        for name in self.instance.text_fields():
            lines = sum(1 + len(line) // 80 for line in getattr(self.instance, name).splitlines())
            self.fields[name].widget.attrs["rows"] = str(min(18, max(4, lines + 1)))


class MoveForm(PlainForm):
    version = forms.IntegerField(widget=forms.HiddenInput, required=False)
    specialist = forms.CharField(
        label="Acoustics specialist",
        max_length=200,
        help_text="Give the name and firm of the specialist who did or checked the assessment.",
    )
    comment = forms.CharField(widget=forms.Textarea, max_length=10_000)

    def __init__(self, *args: Any, revision: Revision, step: Move) -> None:
        super().__init__(*args, initial={"version": revision.version, "specialist": revision.specialist})
        self.fields["comment"].label, self.fields["comment"].required = step.comment_label, step.needs_comment
        self._revision, self._step = revision, step
        reason = why_a_specialist(revision) if step is ISSUE else ""
        if step is not ISSUE or not (reason or _has_placeholder(revision)):
            del self.fields["specialist"]
        elif reason:
            self.fields["specialist"].help_text = f"{reason} {self.fields['specialist'].help_text}"
        else:
            self.fields["specialist"].help_text = "Give their name and firm, or have it removed from the draft."

    def clean_specialist(self) -> str:
        if names_nobody(name := self.cleaned_data["specialist"]):
            raise forms.ValidationError(f"“{name}” is not a name. Name the specialist who did or checked the work.")
        return str(name)

    def clean(self) -> None:
        for check in checklist(self._revision) if self._step is ISSUE else ():
            if check.insisted and not check.done and check.label != SPECIALIST:
                self.add_error(None, f"{check.label} is needed before this is issued. {check.advice}")


def _has_placeholder(revision: Revision) -> bool:
    return bool(revision.specialist) and names_nobody(revision.specialist)
