from django import forms
from django.contrib.auth.password_validation import validate_password

from assessments.accounts.models import Token, User
from assessments.registers.forms import PlainForm


class NameForm(PlainForm):
    name = forms.CharField(label="Your name", max_length=150, widget=forms.TextInput({"autocomplete": "name"}))


class TokenForm(PlainForm, forms.ModelForm):
    class Meta:
        model = Token
        fields = ["name"]
        labels = {"name": "Name for a new token"}


class StaffForm(PlainForm):
    name = forms.CharField(max_length=150)
    email = forms.EmailField(label="Email address", help_text="For Microsoft sign-in, the address they use there.")
    is_administrator = forms.BooleanField(
        label="Administrator", required=False, help_text="Also manages people and reference data."
    )


class FirstAdministratorForm(PlainForm):
    name = forms.CharField(label="Your name", max_length=150, widget=forms.TextInput({"autocomplete": "name"}))
    email = forms.EmailField(label="Email address", widget=forms.EmailInput({"autocomplete": "email"}))
    password = forms.CharField(
        strip=False,
        help_text="12 characters or more.",
        validators=[validate_password],
        widget=forms.PasswordInput({"autocomplete": "new-password"}),
    )


class AccessForm(PlainForm, forms.ModelForm):
    class Meta:
        model = User
        fields = ["name", "is_agency", "is_administrator", "is_active"]
        help_texts = {
            "is_active": "Clear this when someone leaves. It ends their access at once, and keeps their work."
        }
