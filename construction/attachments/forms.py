from typing import Any

from django import forms

from assessments.errors import InputError
from assessments.registers.forms import PlainForm, RecordForm
from construction.attachments.checking import ACCEPT, MOST_MEGABYTES, CheckedFile, check_files
from construction.attachments.models import Attachment
from construction.attachments.services import attach


class _SeveralFiles(forms.FileInput):
    allow_multiple_selected = True


class FilesField(forms.FileField):
    def __init__(self, label: str = "Photos and documents", required: bool = False) -> None:
        hint = f"Pictures, PDF, Word or Excel, up to {MOST_MEGABYTES} MB each."
        super().__init__(label=label, required=required, help_text=hint, widget=_SeveralFiles({"accept": ACCEPT}))

    def clean(self, data: Any, initial: Any = None) -> list[CheckedFile]:
        if self.required and not data:
            raise forms.ValidationError("Choose at least one file.")
        try:
            return check_files(list(data or ()))
        except InputError as error:
            raise forms.ValidationError(error.errors["files"]) from None


class AttachingForm(RecordForm):
    """A record's form that also takes files to attach to it."""

    files = FilesField()  # type: ignore[assignment]

    def full_clean(self) -> None:
        super().full_clean()
        if self.errors and self.cleaned_data.get("files"):
            self.add_error("files", "Choose the files again: a browser forgets them when a form is sent back.")

    def save(self, commit: bool = True) -> Any:
        record = super().save(commit)
        attach(record, self.cleaned_data["files"])
        return record


class AttachForm(PlainForm):
    files = FilesField(required=True)  # type: ignore[assignment]
    caption = forms.CharField(max_length=200, required=False, help_text="What they show.")


class CaptionForm(RecordForm):
    class Meta:
        model = Attachment
        fields = ["caption"]
