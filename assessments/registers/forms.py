"""Base forms: native date and time inputs, choices limited to the project, and edits that cannot be lost."""

from collections.abc import Callable, Iterable
from contextlib import nullcontext
from typing import Any, TypeVar

from django import forms
from django.db import transaction
from django.db.models.fields import BLANK_CHOICE_DASH
from django.forms.renderers import TemplatesSetting
from django.urls import reverse

from assessments.errors import InputError
from assessments.projects.models import Project
from assessments.records.dates import check_year
from assessments.records.history import changes_since
from assessments.records.models import Conflict, EditConflict
from assessments.records.ordering import alphabetical
from assessments.registers.choices import in_project
from assessments.registers.searched_choices import make_searchable

Result = TypeVar("Result")

_DASHES = BLANK_CHOICE_DASH[0][1]
_NATIVE_INPUTS = {forms.DateInput: "date", forms.TimeInput: "time", forms.DateTimeInput: "datetime-local"}


class Renderer(TemplatesSetting):
    form_template_name = "forms/form.html"
    field_template_name = "forms/field.html"


def _name_the_blank_choice(field: forms.ChoiceField) -> None:
    """Django's own is a row of dashes, which a screen reader spells out."""
    words = "Choose one" if field.required else "Not chosen"
    if isinstance(field, forms.ModelChoiceField):
        field.empty_label = words if field.empty_label == _DASHES else field.empty_label
    elif isinstance(field.choices, Iterable) and (choices := list(field.choices))[:1] == BLANK_CHOICE_DASH:
        field.choices = [("", words), *choices[1:]]


class PlainForm(forms.Form):
    """The base of every form. With a `project`, choices of record are limited to it."""

    # The server's messages name the field and keep what was typed; the browser's do neither consistently.
    use_required_attribute = False
    sections: dict[str, tuple[str, ...]] = {}
    """Optional headings, each with the fields that go under it. Other fields come first."""
    checks_years = True

    def __init__(self, *args: Any, project: Project | None = None, **kwargs: Any) -> None:
        kwargs.setdefault("label_suffix", "")
        super().__init__(*args, **kwargs)
        self.project = project
        for name, field in self.fields.items():
            self._fit(name, field)
        self._fit_instance()
        self.adjust()

    def adjust(self) -> None:
        """Override this, rather than `__init__`, to change fields or initial values for a project or a record."""

    def _fit_instance(self) -> None:
        pass

    def _fit(self, name: str, field: forms.Field) -> None:
        widget = field.widget
        if type(widget) in _NATIVE_INPUTS:
            widget.input_type = _NATIVE_INPUTS[type(widget)]
        if isinstance(widget, forms.Textarea) and widget.attrs["rows"] == "10":
            widget.attrs["rows"] = "4"
        if isinstance(field, forms.ChoiceField):
            _name_the_blank_choice(field)
        if self.checks_years and isinstance(field, forms.DateField | forms.DateTimeField) and not field.validators:
            field.validators.append(check_year)
        if not isinstance(field, forms.ModelChoiceField) or field.queryset is None:
            return
        field.queryset = alphabetical(field.queryset)
        if self.project:
            field.queryset = in_project(field.queryset, self.project, getattr(self, "instance", None), name)
            if route := getattr(field.queryset.model, "options_route", ""):
                make_searchable(field, reverse(route, args=[self.project.pk]))

    def grouped_fields(self) -> list[tuple[str, list[forms.BoundField]]]:
        placed = {name for names in self.sections.values() for name in names}
        groups = [("", [field for field in self.visible_fields() if field.name not in placed])]
        groups += [(title, [self[n] for n in names if n in self.fields]) for title, names in self.sections.items()]
        return [(title, fields) for title, fields in groups if fields]

    def attempt(self, action: Callable[[], Result], *, atomic: bool = True) -> Result | None:
        """Run `action` in a transaction if the form is valid. If it refuses, show why on the form and return None."""
        if not self.is_valid():
            return None
        try:
            with transaction.atomic() if atomic else nullcontext():
                return action()
        except InputError as error:
            for field, messages in error.errors.items():
                self.add_error(field if field in self.fields else None, messages)
        except Conflict as conflict:
            self.show_conflict(conflict)
        return None

    def show_conflict(self, conflict: Conflict) -> None:
        self.add_error(None, str(conflict))


class RecordForm(PlainForm, forms.ModelForm):
    """Edits a `Record`. If someone else saved first, it says what they changed and keeps what was typed."""

    version = forms.IntegerField(widget=forms.HiddenInput, required=False, min_value=1, max_value=2**31 - 2)

    def _fit_instance(self) -> None:
        self.initial["version"] = self.instance.version
        if self.project and hasattr(self.instance, "project_id"):
            self.instance.project = self.project

    def _clean_fields(self) -> None:
        """A browser's line endings would make every untouched text look edited, in the history and in a conflict."""
        super()._clean_fields()  # type: ignore[misc]
        for name, value in self.cleaned_data.items():
            if isinstance(value, str):
                stored, typed = self.initial.get(name), value.replace("\r\n", "\n")
                untouched = isinstance(stored, str) and stored.replace("\r\n", "\n") == typed
                self.cleaned_data[name] = stored if untouched else typed

    def save(self, commit: bool = True) -> Any:
        self.instance.version = self.cleaned_data["version"] or self.instance.version
        return super().save(commit)

    def show_conflict(self, conflict: Conflict) -> None:
        super().show_conflict(conflict)
        if not isinstance(conflict, EditConflict):
            return
        for change in changes_since(self.instance, self.instance.version):
            self.add_error(None, f"They changed {change.label.lower()} to: {change.after or '(blank)'}")
        self.add_error(None, "What you typed is still here. Save again to replace their version with it.")
        self.data = self.data.copy()  # type: ignore[attr-defined]
        self.data[self.add_prefix("version")] = type(self.instance).objects.get(pk=self.instance.pk).version
