from django import forms
from django.contrib.auth import password_validation

from assessments.projects.models import GUEST_ROLES, Condition, Contact, Project
from assessments.registers.forms import PlainForm, RecordForm

PROJECT_FIELDS = [
    "name",
    "kind",
    "region",
    "setting",
    "route_position",
    "start_date",
    "end_date",
    "description",
    "risk",
]


class ProjectForm(RecordForm):
    class Meta:
        model = Project
        fields = PROJECT_FIELDS


class NewProjectForm(RecordForm):
    """The screening sets the risk."""

    sections = {"If you know them yet": ("route_position", "start_date", "end_date", "description")}

    class Meta:
        model = Project
        fields = [name for name in PROJECT_FIELDS if name != "risk"]


class ContactForm(RecordForm):
    class Meta:
        model = Contact
        fields = ["name", "kind", "organisation", "phone", "email"]


class ConditionForm(RecordForm):
    class Meta:
        model = Condition
        fields = ["reference", "text"]


class InvitationForm(PlainForm):
    email = forms.EmailField(label="Email address", max_length=254)
    role = forms.ChoiceField(
        choices=GUEST_ROLES,
        widget=forms.RadioSelect,
        help_text="Contractors plan the work and draft schedules. Council officers only read what was issued.",
    )


class NewAccountForm(PlainForm):
    name = forms.CharField(label="Your name", max_length=150, widget=forms.TextInput({"autocomplete": "name"}))
    password = forms.CharField(
        label="Choose a password", strip=False, widget=forms.PasswordInput({"autocomplete": "new-password"})
    )

    def clean_password(self) -> str:
        password_validation.validate_password(self.cleaned_data["password"])
        return self.cleaned_data["password"]
