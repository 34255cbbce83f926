from typing import Any

from django import forms

from assessments.issuing.models import Revision
from assessments.issuing.workflow import ISSUE, Move
from assessments.projects.models import Risk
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
        help_text="This is high-risk work. Give the name and firm of the specialist who did or checked the assessment.",
    )
    comment = forms.CharField(widget=forms.Textarea, max_length=10_000)

    def __init__(self, *args: Any, revision: Revision, step: Move) -> None:
        super().__init__(*args, initial={"version": revision.version, "specialist": revision.specialist})
        self.fields["comment"].label, self.fields["comment"].required = step.comment_label, step.needs_comment
        if step is not ISSUE or revision.project.risk != Risk.HIGH:
            del self.fields["specialist"]
